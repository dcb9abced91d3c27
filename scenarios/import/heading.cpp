#include "scenarios/import/heading.hpp"

#include <algorithm>

#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"

namespace shoptwin {
namespace {

/// Epicor and Odoo put the name of a table before that of its field.
std::string_view without_table(std::string_view header) {
  constexpr std::string_view kTables =
      "jobhead joboper jobopdtl jobasmbl workorders workorderids operations operationids vorgaenge arbeitsauftraege "
      "arbeitsgaenge";
  // The table's own name may have one of the marks in it, as operation_ids/name has.
  for (const std::size_t end : {header.find('/'), header.find_first_of("_.")}) {
    if (end < header.size() - 1 && is_among(run_together(words_of(header.substr(0, end))), kTables))
      return header.substr(end + 1);
  }
  return header;
}

/// Odoo names a field of a linked record by its path. "Work Center/Name" is the work centre, and "bom_id/product_id"
/// is the product.
std::string_view without_path(std::string_view header) {
  const std::size_t first = header.find('/');
  if (first == std::string_view::npos) return header;
  const std::string_view link = header.substr(0, first);
  const std::string_view field = header.substr(first + 1);
  const std::string word = run_together(words_of(field));
  if (is_among(word, "id name displayname externalid databaseid anzeigename externeid datenbankid")) return link;
  const bool is_product = word.starts_with("product") || word.starts_with("produkt");
  return is_product && is_among(run_together(words_of(link)), "bom bomid billofmaterial billofmaterials stueckliste")
             ? without_path(field)
             : header;
}

/// Moves a unit at the end of the name, as in "Setup Hrs" or "Run min/pc", to the heading.
void take_trailing_unit(std::vector<std::string>& name, Heading& heading, bool german) {
  constexpr std::size_t kLongestUnit = 5;
  for (std::size_t from = name.size() - std::min(name.size(), kLongestUnit); from < name.size(); ++from) {
    const std::span<const std::string> tail = std::span(name).subspan(from);
    const std::optional<TimeUnit> unit = time_unit_of(tail);
    const bool share = tail.size() == 1 && is_among(tail[0], "% percent pct prozent");
    const bool whole_header = from == 0 && (!unit || unit->scope == TimeUnit::Scope::unsaid);
    // In English, Std is a standard.
    if ((!unit && !share) || whole_header || (tail[0] == "std" && !german)) continue;
    heading.unit.assign(tail.begin(), tail.end());
    name.resize(from);
    if (name.size() > 1 && name.back() == "in") name.pop_back();
    if (name.empty())
      name = {unit->scope == TimeUnit::Scope::rate ? "rate" : unit->scope == TimeUnit::Scope::lot ? "lottime" : "time"};
    return;
  }
  for (const std::string_view ending : {"hours", "hrs", "minutes", "mins", "seconds", "secs"}) {
    if (name.empty() || name.back().size() <= ending.size() || !name.back().ends_with(ending)) continue;
    name.back().resize(name.back().size() - ending.size());
    heading.unit = {std::string(ending)};
    return;
  }
}

}  // namespace

Heading::Heading(std::string_view written) : text(without_controls(std::string(written))) {
  constexpr std::size_t kLongestHeader = 200;
  if (written.empty() || written.size() > kLongestHeader) return;
  const std::string narrow = narrowed(without_path(without_table(written)));
  const std::size_t bracket = std::min(narrow.size(), narrow.find_first_of("(["));
  words = words_of(narrow.substr(0, bracket));
  unit = words_of(narrow.substr(bracket));
  // ERPNext adds the name of a child table in brackets.
  if (!unit.empty() && unit.back() == "operations") unit.pop_back();
  if (unit.size() > 1 && unit[0] == "in") unit.erase(unit.begin());
  const bool german = has_syllable("zeit ruest dauer") || has_word("te tr");
  if (!unit.empty() && unit[0] == "std" && !german) unit[0] = "standard";
  const auto take_pieces = [&](std::vector<std::string>& from) {
    const auto per = std::ranges::find_if(from, [](const std::string& word) { return is_among(word, "per pro je"); });
    const std::optional<double> count = per == from.end() ? std::nullopt : pieces_in(std::span(per + 1, from.end()));
    if (count) pieces = count;
    if (count) from.erase(per, from.end());
  };
  std::vector<std::string> rest = words;
  if (unit.empty() || !time_unit_of(unit)) take_pieces(unit);
  if (unit.empty()) take_trailing_unit(rest, *this, german);
  if (rest.size() > 2) take_pieces(rest);
  if (unit.size() == 1 && is_among(unit[0], "percent pct prozent")) unit = {"%"};
  if (!rest.empty() && is_among(rest.back(), rest.size() > 1 ? "number num nr nbr id" : "nr")) rest.back() = "no";
  name = run_together(rest);
  for (const std::string_view ending : {"nummer", "nr"}) {
    if (name.ends_with(ending) && !is_among(name, "aufnr matnr vornr"))
      name.replace(name.size() - ending.size(), ending.size(), "no");
  }
}

bool Heading::is_called(std::string_view typed) const {
  return !text.empty() && (text == typed || run_together(words_of(typed)) == run_together(words_of(text)));
}

bool Heading::has_word(std::string_view list) const {
  return std::ranges::any_of(words, [&](const std::string& word) { return is_among(word, list); });
}

bool Heading::has_syllable(std::string_view list) const {
  const std::string whole = run_together(words, " ");
  return std::ranges::any_of(split_list(list, " "),
                             [&](const std::string& part) { return whole.find(part) != std::string::npos; });
}

}  // namespace shoptwin
