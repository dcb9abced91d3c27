#include "scenarios/import/settings.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

/// The field that an entry of `columns`, `values` or `units` is about; null and an error if there is none.
const Field* field_of_entry(TableKind kind, const Value& entry) {
  std::vector<std::string_view> keys;
  for (const Field& field : fields_of(kind)) {
    if (field.key == entry.key()) return &field;
    keys.push_back(field.key);
  }
  entry.problems().error(entry.node().key_origin(), "this table has no column {}; {}", in_quotes(entry.key()),
                         suggestion(entry.key(), keys));
  return nullptr;
}

/// Whether the value is the second of two words; nothing if it is absent or wrong.
std::optional<bool> is_second(const Value& value, std::string_view first, std::string_view second) {
  const auto place = value.word(std::array{first, second});
  return place ? std::optional(*place == 1) : std::nullopt;
}

void read_by_key(const Value& written, TableSettings& settings) {
  for (const Value& entry : written["columns"].entries()) {
    if (const Field* field = field_of_entry(settings.kind, entry))
      settings.columns[field->key] = entry.text().value_or("");
  }
  for (const Value& entry : written["values"].entries()) {
    const Field* field = field_of_entry(settings.kind, entry);
    for (const Value& word : field != nullptr ? entry.entries() : std::vector<Value>())
      settings.values[field->key][folded(word.key())] = word.text().value_or("");
  }
  for (const Value& entry : written["units"].entries()) {
    const Field* field = field_of_entry(settings.kind, entry);
    const auto text = entry.text();
    if (field == nullptr || !text) continue;
    const std::optional<TimeUnit> unit = time_unit_of(words_of(*text));
    using enum Field::Type;
    if (!contains(std::array{duration, rate, instant, time_of_day}, field->type)) {
      entry.refuse("is for a column of times, which this is not; remove it");
    } else if (!unit) {
      entry.refuse("is not a unit; use s, min, h or d, or one like h/100 or pcs/h");
    } else {
      settings.units[field->key] = *unit;
    }
  }
}

}  // namespace

TableSettings::TableSettings(TableKind of, const Value& written) : kind(of), problems(written.problems()) {
  if (!written.is(Node::Kind::map)) return;
  written.with_keys("table");
  sheet = written["sheet"].text().value_or("");
  encoding = written["encoding"].text().value_or("");
  for (const Value& name : written["header"].items()) header.push_back(name.text().value_or(""));
  read_by_key(written, *this);
  for (const bool keeps : {true, false}) {
    for (const Value& column : written[keeps ? "only" : "except"].entries()) {
      Filter& filter = filters.emplace_back(Filter{keeps, column, {}});
      for (const Value& value : column.items()) filter.values.push_back(value.text().value_or(""));
      if (filter.values.empty())
        column.refuse("has no values; list them like [Closed, Cancelled], with \"\" for an empty cell");
    }
  }
  ignored = written["ignore"].items();
  if (const auto month_first = is_second(written["dates"], "day-first", "month-first"))
    dates = *month_first ? DateOrder::month_first : DateOrder::day_first;
  if (const auto comma = is_second(written["decimal"], "point", "comma")) decimal = *comma ? ',' : '.';
  language = written["language"].word(kDateLanguages);
  if (const auto in_turn = is_second(written["same_step"], "candidates", "in-turn"))
    same_step = *in_turn ? SameStep::in_turn : SameStep::candidates;
  any_tool = written["any_tool"].flag().value_or(false);
  for (const char* key : {"same_step", "any_tool"}) {
    if (written[key] && kind != TableKind::routings)
      written[key].refuse("belongs to the table of routings; move it there");
  }
  skips_hidden = is_second(written["hidden_rows"], "read", "skip");
  replaces = written["replaces"].flag();
  is_confirmed = written["confirmed"].flag().value_or(false);
  fills_down = written["fill_down"].flag().value_or(false);
  low_first = is_second(written["priorities"], "high-first", "low-first").value_or(false);
  skips_unknown_parts = is_second(written["unknown_parts"], "error", "skip").value_or(false);
  if (kind != TableKind::orders) written["priorities"].refuse("belongs to the table of orders; move it there");
  if (kind != TableKind::orders && kind != TableKind::demand)
    written["unknown_parts"].refuse("belongs to the table of orders or of demand; move it there");
  if (written["done_at"].text()) done_at = written["done_at"].node();
  if (done_at && kind != TableKind::actuals)
    written["done_at"].refuse("belongs to the table of actuals; move it there");
}

bool TableSettings::ignores(const Heading& heading) const {
  return std::ranges::any_of(
      ignored, [&](const Value& name) { return name.is(Node::Kind::text) && heading.is_called(name.node().text); });
}

const std::string* TableSettings::value_for(std::string_view key, std::string_view cell) const {
  const auto words = values.find(key);
  if (words == values.end()) return nullptr;
  const auto word = words->second.find(folded(cell));
  return word == words->second.end() ? nullptr : &word->second;
}

}  // namespace shoptwin
