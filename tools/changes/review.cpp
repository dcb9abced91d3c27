#include "tools/changes/review.hpp"

#include <algorithm>
#include <set>

#include "planner/core/words.hpp"
#include "reports/pages/shop_facts.hpp"
#include "reports/text/inspection.hpp"
#include "scenarios/import/export_doubts.hpp"
#include "scenarios/import/questions.hpp"
#include "scenarios/load/starter/starter.hpp"
#include "tools/changes/edit_words.hpp"

namespace shoptwin::changes {
namespace {

using Questions = std::vector<TableAccount::Question>;

const TableAccount* table_in(const LoadedShop& shop, const Json& kind, const Json& file) {
  if (!shop.document || !shop.has_values) return nullptr;
  for (const TableAccount& table : shop.document->tables()) {
    if (kind == table_name(table.kind) && file == table.source->name) return &table;
  }
  return nullptr;
}

/// The words in each filtered column, added to those that are known.
Json with_words_of(const TableAccount* table, Json known) {
  for (const TableAccount::FilteredColumn& column :
       table != nullptr ? std::span(table->filtered) : std::span<const TableAccount::FilteredColumn>()) {
    Json& words = known[column.header];
    if (words.is_null()) words = Json::array();
    for (const std::string& word : column.others) {
      if (!contains(words, Json(folded(word)))) words.push_back(folded(word));
    }
  }
  return known;
}

/// A filter lists only the words that somebody has seen, so it cannot know what a new one means.
void doubt_new_words(const TableAccount& fresh, const Json& known, Questions& doubts) {
  for (const TableAccount::FilteredColumn& column : fresh.filtered) {
    for (const std::string& word : column.others) {
      if (!known.contains(column.header) || contains(known.at(column.header), Json(folded(word)))) continue;
      const TableAccount::Choice add = choice_for_word(column, word);
      const auto asked = std::ranges::find(fresh.open_points, add.setting, &TableAccount::OpenPoint::setting);
      if (asked != fresh.open_points.end()) {
        doubts.push_back(asked->question);
        continue;
      }
      // A choice without a setting only takes the doubt away.
      doubts.push_back({fmt::format("the column {} has a word that is new, {}, and its rows are {}",
                                    in_quotes(column.header), in_quotes(word), column.keeps ? "left out" : "read"),
                        {add, {column.keeps ? "Leave those rows out" : "Keep those rows", ""}}});
    }
  }
}

/// A list of staff or of suppliers may have the headers of a list of work centres, but not its names.
void doubt_unknown_names(const TableAccount& fresh, const Node& shop, Questions& doubts) {
  if (fresh.kind != TableKind::machines && fresh.kind != TableKind::tools) return;
  const std::string section(table_name(fresh.kind));
  const std::vector<std::string> names = names_given_by(fresh);
  const auto is_known = [&](const std::string& name) { return value_at(shop, {section, name}) != nullptr; };
  if (entries_at(shop, {section}).empty() || std::ranges::any_of(names, is_known)) return;
  constexpr std::size_t kMostNamed = 3;
  doubts.push_back({fmt::format("no row is a {} that the shop has; it lists {}", noun_for(section),
                                names.empty() ? "none" : listed(names, "and", kMostNamed)),
                    {}});
}

std::vector<std::string> names_only_in(const TableAccount& table, const TableAccount& other) {
  const std::vector<std::string> others = names_given_by(other);
  const std::set<std::string_view> known(others.begin(), others.end());
  std::vector<std::string> names = names_given_by(table);
  std::erase_if(names, [&](const std::string& name) { return known.contains(name); });
  return names;
}

Json review_of_table(const TableAccount& fresh, const TableAccount* earlier, const Node& shop, const Json& known) {
  Questions doubts = earlier != nullptr ? doubts_about(fresh, *earlier) : Questions();
  if (earlier == nullptr) doubt_unknown_names(fresh, shop, doubts);
  if (fresh.is_cut_off) doubts.push_back({kCutOff, {}});
  const auto gives_quantity = [](const TableAccount::Column& column) { return contains(column.keys, "quantity"); };
  if (earlier == nullptr && fresh.kind == TableKind::orders && std::ranges::none_of(fresh.columns, gives_quantity))
    doubts.push_back({"no column gives the quantity, so every order is for 1 piece", {}});
  const Json known_before = with_words_of(earlier, known);
  doubt_new_words(fresh, known_before, doubts);

  Questions questions;
  for (const TableAccount::OpenPoint& point : fresh.open_points) {
    const bool was_open =
        earlier != nullptr && std::ranges::count(earlier->open_points, point.what, &TableAccount::OpenPoint::what) > 0;
    if (!was_open && std::ranges::count(doubts, point.question.what, &TableAccount::Question::what) == 0)
      questions.push_back(point.question);
  }
  Json review{{"summary", rows_text(fresh)},
              {"doubts", questions_json(doubts)},
              {"questions", questions_json(questions)},
              {"words", with_words_of(&fresh, known_before)}};
  if (earlier == nullptr) return review;
  const std::vector<std::string> gone = names_only_in(*earlier, fresh);
  review.update({{"new", names_only_in(fresh, *earlier).size()}, {"gone", gone.size()}});
  if (fresh.kind == TableKind::orders) review["departed"] = gone;
  return review;
}

}  // namespace

Json review_of(const Json& dropped, const LoadedShop& proposed, const LoadedShop& in_use, const Json& known_words) {
  const Node shop = in_use.document ? in_use.document->root() : Node();
  Json all = Json::array();
  for (const Json& table : dropped) {
    const TableAccount* fresh = table_in(proposed, table.at("kind"), table.at("file"));
    if (fresh == nullptr) continue;
    all.push_back(review_of_table(*fresh, table_in(in_use, table.at("kind"), table.at("replaces")), shop,
                                  known_words.value(table.at("kind").get<std::string>(), Json::object())));
    all.back().update({{"kind", table.at("kind")}, {"file", table.at("file")}});
  }
  return all;
}

Json review_of_first_exports(const std::vector<std::filesystem::path>& files) {
  try {
    const Starter starter = starter_for(files, ".");
    Json review = Json::array();
    for (const TableAccount& table : starter.document.tables())
      review.push_back({{"kind", table_name(table.kind)}, {"file", table.source->name}, {"summary", rows_text(table)}});
    return {{"ok", starter.obstacles.empty()},
            {"review", std::move(review)},
            {"messages", messages_json(starter.obstacles)}};
  } catch (const InputError& error) {
    return {{"ok", false}, {"review", Json::array()}, {"messages", messages_json(error.diagnostics)}};
  }
}

}  // namespace shoptwin::changes
