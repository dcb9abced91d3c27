#include <algorithm>

#include "scenarios/import/column_roles.hpp"

namespace shoptwin {
namespace {

/// Whether the column is one of units by its header, and holds units of time.
bool holds_time_units(const OpenTable& table, std::size_t place) {
  const Heading& heading = table.header.headings[place];
  if (table.header.is_taken(place) || table.settings.ignores(heading)) return false;
  // Spreadsheet programs number a header that is repeated, and SAP's lists shorten it.
  const bool by_header = heading.text.empty() || heading.has_word("unit units uom um un me ze method format") ||
                         heading.has_syllable("einh unit vge") || heading.text.find("(=") != std::string::npos;
  for (std::size_t row = table.header.first_row; by_header && row < table.grid.rows(); ++row) {
    const std::string_view text = table.grid.cell(row, place).text;
    if (text.empty() || text.size() >= 30) continue;
    if (time_unit_of(words_of(text)) || epicor_unit_of(text)) return true;
    // A life in pieces must get its error, and not be taken for a time.
    if (table.settings.kind == TableKind::tools && heading.has_syllable("life stand") && pieces_in(words_of(text)))
      return true;
  }
  return false;
}

}  // namespace

void find_unit_columns(OpenTable& table) {
  Header& header = table.header;
  const auto is_time = [](const Column& column) {
    return column.field->type == Field::Type::duration || column.field->type == Field::Type::rate;
  };
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < header.headings.size() && std::ranges::any_of(header.columns, is_time); ++place) {
    if (holds_time_units(table, place)) places.push_back(place);
  }
  const auto is_general = [&](std::size_t place, const Column& column) {
    const Heading& units = header.headings[place];
    // A plain Unit speaks only for the times before it.
    return (place > column.place || units.has_syllable("time zeit")) &&
           std::ranges::all_of(units.words, [](const std::string& word) {
             return all_digits(word) ||
                    is_among(word,
                             "time unit units of meas measure code uom um un me ze einheit zeiteinheit einheitencode");
           });
  };
  for (Column& column : header.columns) {
    if (!is_time(column)) continue;
    const Heading& time = header.heading(column);
    const auto is_its_own = [&](std::size_t place) {
      const Heading& units = header.headings[place];
      if (units.name == "stdformat") return column.field->key == "time";
      const bool same_code = units.text.find("(=") != std::string::npos && units.unit == time.unit;
      return same_code || (!time.words.empty() && time.words[0] != "time" && units.name.starts_with(time.words[0])) ||
             (!time.unit.empty() && units.name == time.unit[0]);
    };
    const auto is_anothers = [&](std::size_t place) {
      return header.headings[place].has_word("wait move queue") || header.headings[place].name == "stdformat";
    };
    if (const auto own = std::ranges::find_if(places, is_its_own); own != places.end()) {
      column.unit_place = *own;
    } else if (contains(places, column.place + 1) && !is_anothers(column.place + 1)) {
      column.unit_place = column.place + 1;
    } else if (places.size() == 1 && is_general(places[0], column) && !time_unit_of(time.unit) &&
               !table.settings.units.contains(column.field->key)) {
      column.unit_place = places[0];
    }
  }
}

}  // namespace shoptwin
