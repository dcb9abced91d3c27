#include "tools/changes/guesses.hpp"

#include <algorithm>
#include <fstream>

#include "scenarios/document/spelling.hpp"
#include "scenarios/import/questions.hpp"

namespace shoptwin::changes {
namespace {

/// A setting with only one of its innermost values each.
std::vector<Node> single_settings(const Node& setting) {
  if (!setting.is(Node::Kind::map)) return {setting};
  std::vector<Node> all;
  for (const Node& entry : setting.entries()) {
    for (Node& inner : single_settings(entry)) all.push_back(setting.with_entries({std::move(inner)}));
  }
  return all;
}

bool is_answered(const Node& setting, const Node& answers) {
  const auto answer = std::ranges::find(answers.entries(), setting.key, &Node::key);
  return answer != answers.entries().end() &&
         (!setting.is(Node::Kind::map) || is_answered(setting.entries().front(), *answer));
}

std::string guess_in_words(const Node& setting, const TableAccount& table) {
  if (setting.key == "dates")
    return fmt::format("the dates do not show whether the day or the month is first, and Shoptwin has guessed {}",
                       setting.text);
  if (setting.key == "decimal")
    return fmt::format("the numbers could have a decimal point or comma, and Shoptwin has guessed a {}", setting.text);
  const Node& inner = setting.entries().front();
  if (setting.key == "columns")
    return fmt::format("Shoptwin has guessed that {} is the {}", in_quotes(inner.text), inner.key);
  const auto column = std::ranges::find_if(
      table.columns, [&](const TableAccount::Column& one) { return contains(one.keys, inner.key); });
  return fmt::format("the column {} does not say its unit, and Shoptwin has guessed {}",
                     in_quotes(column != table.columns.end() ? column->header : inner.key), inner.text);
}

}  // namespace

Guesses::Guesses(const std::string& scenario_file) : source_(std::make_unique<Source>(Source{scenario_file, {}})) {
  std::ifstream file(scenario_file);
  std::string text;
  int number = 0;
  for (std::string line; std::getline(file, line); text.append(line).append("\n")) {
    ++number;
    if (line.find("# a guess") != std::string::npos) marked_lines_.insert(number);
    if (trimmed(line).starts_with("# A guess:")) comments_.insert(number);
  }
  try {
    Problems unheard;
    if (!comments_.empty()) file_ = read_yaml(text, *source_, unheard);
  } catch (const InputError&) {
    // The scenario's own errors say what is wrong with it.
  }
}

Json Guesses::open_in(const Node& shop) const {
  Json open = Json::array();
  const auto note = [&](const Node* value, const Path& path) {
    if (value != nullptr && value->origin.source != nullptr && value->origin.source->name == source_->name &&
        marked_lines_.contains(value->origin.line))
      open.push_back({{"path", path}, {"value", value->text}});
  };
  note(shop.find("timezone"), {"timezone"});
  for (const auto& [section, key] :
       {std::pair{"calendars", "shifts"}, {"machines", "count"}, {"crews", "count"}, {"fixtures", "count"}}) {
    for (const Node& thing : entries_at(shop, {section})) note(thing.find(key), {section, thing.key, key});
  }
  return open;
}

std::vector<TableAccount::Question> Guesses::about(const TableAccount& table, const Json& reading) const {
  const std::string kind(table_name(table.kind));
  const Node* settings = value_at(file_, {"tables", kind});
  if (settings == nullptr || settings->find("file") == nullptr) return {};
  const auto comment = comments_.lower_bound(settings->key_line);
  const Node amendments = node_of(reading);
  const Node* answers = value_at(amendments, {"amend_tables", kind, settings->find("file")->text});
  std::vector<TableAccount::Question> questions;
  for (const Node& guess : settings->entries()) {
    if (comment == comments_.end() || guess.key_line < *comment ||
        !is_among(guess.key, "dates decimal units columns values"))
      continue;
    for (const Node& setting : single_settings(guess)) {
      const bool has_its_shape = setting.is(Node::Kind::map) == is_among(setting.key, "units columns values") &&
                                 (setting.key != "values" || setting.entries().front().is(Node::Kind::map));
      if (has_its_shape && (answers == nullptr || !is_answered(setting, *answers)))
        questions.push_back(
            question_for(setting, setting.key == "values" ? "" : guess_in_words(setting, table), table));
    }
  }
  return questions;
}

}  // namespace shoptwin::changes
