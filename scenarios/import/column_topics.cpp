#include "scenarios/import/column_topics.hpp"

#include "scenarios/document/text_file.hpp"
#include "scenarios/import/column_cells.hpp"
#include "scenarios/import/routing_steps.hpp"

namespace shoptwin {
namespace {

/// The words that give a topic away, and the syllables of German ones. The first that applies counts.
struct Clue {
  Topic topic;
  std::string_view looks_like;
  std::string_view words;
  std::string_view syllables;
};
constexpr std::array<Clue, 14> kClues{{
    {Topic::status, "a status", "status state stat", "status zustand"},
    {Topic::efficiency, "an efficiency",
     "efficiency eff effectiveness oee utilization utilisation performance factor ngrad",
     "nutzungsgrad effektivit effizienz leistungsgrad zeitgrad"},
    {Topic::base_quantity, "the number of pieces that the times are for", "base basis bmsch", "basismenge"},
    {Topic::revision, "a revision or an alternative",
     "rev revision version alt alternate alternative variant counter plnal plnfl assembly asm",
     "version alternativ variante zaehler revision"},
    {Topic::unit, "a unit", "unit uom um me method format meins gmein meinh", "einheit"},
    {Topic::quantity, "a quantity",
     "qty quantity pieces pcs units parts yield scrap scrapped remaining balance size capacity capacities",
     "menge stueck anzahl ausschuss losgroesse"},
    {Topic::date, "a date", "date due deadline start starting end ending finish promised", "datum termin frist"},
    {Topic::current_step, "the operation that the work has reached", "current curr next op oper opr operation step",
     "vorgang arbeitsgang"},
    {Topic::time, "a time",
     "time times hours hrs hr min mins minutes sec seconds days duration setup run cycle wait move queue lag lead "
     "posttime",
     "zeit dauer vorgabewert vgw"},
    {Topic::status, "a status",
     "closed complete completed finished done cancelled canceled hold open released active inactive firm deleted "
     "obsolete blocked",
     "erledigt abgeschlossen gesperrt storniert"},
    {Topic::kind, "the kind of booking", "", ""},
    {Topic::flag, "a tick box", "", ""},
    {Topic::priority, "a priority in words", "", ""},
    {Topic::price, "a price", "", ""},
}};

bool is_about_money_or_words(const Heading& heading) {
  return !heading.name.starts_with("standardvalue") &&
         (heading.has_word("price cost value amount revenue description desc text note notes comment") ||
          heading.has_syllable("preis kosten"));
}

/// A box that is 0 on every row, or 1, says nothing, and may as well be a number.
bool is_tick_box(const OpenTable& table, std::size_t place, std::optional<Topic> by_header) {
  const std::optional<Ticks> ticks = ticks_in(table, place);
  if (!ticks || ticks->ticked == 0 || by_header == Topic::status || by_header == Topic::revision) return false;
  if (!ticks->are_digits) return table.rows.size() > 1;
  return ticks->ticked < table.rows.size() && by_header != Topic::quantity &&
         !table.header.headings[place].has_time_unit();
}

}  // namespace

std::string_view topic_words(Topic topic) { return std::ranges::find(kClues, topic, &Clue::topic)->looks_like; }

/// The first few different values of a column.
std::vector<std::string> some_values(const OpenTable& table, std::size_t place) {
  constexpr std::size_t kEnough = 20;
  std::vector<std::string> values;
  for (std::size_t row = table.header.first_row; row < table.grid.rows() && values.size() < kEnough; ++row) {
    const std::string_view text = table.grid.cell(row, place).as_shown();
    if (!text.empty() && text != table.header.headings[place].text && !contains(values, text))
      values.emplace_back(text);
  }
  for (std::string& value : values) value = without_controls(std::move(value));
  return values;
}

std::optional<Topic> topic_by_header(const OpenTable& table, const Heading& heading) {
  const bool is_routing = table.settings.kind == TableKind::routings;
  if (heading.name.starts_with("standardvalue")) return Topic::time;
  if (is_about_money_or_words(heading)) return std::nullopt;
  // Business Central's lot size divides the run time.
  if (is_routing && is_among(heading.name, "lotsize batchsize losgroesse timeper runper")) return Topic::base_quantity;
  if (heading.text.find("(=") != std::string::npos || heading.name == "uperm") return Topic::unit;
  if (is_routing && heading.has_word("routing route bom arbeitsplan plan")) return Topic::revision;
  if (heading.has_time_unit() || (is_routing && heading.name == "rate")) return Topic::time;
  // In "Time per Unit" and "Base Time", the other words only say which time it is.
  const bool says_time = heading.has_word("time duration") || heading.has_syllable("zeit dauer");
  if (says_time && (heading.pieces || heading.has_word("base"))) return Topic::time;
  for (const Clue& clue : kClues) {
    const bool applies = clue.topic == Topic::base_quantity
                             ? is_routing
                             : clue.topic != Topic::current_step || table.settings.kind == TableKind::orders;
    if (applies && (heading.has_word(clue.words) || heading.has_syllable(clue.syllables))) return clue.topic;
  }
  return std::nullopt;
}

std::optional<Topic> topic_of(const OpenTable& table, std::size_t place, const std::vector<std::string>& values) {
  const Heading& heading = table.header.headings[place];
  const auto is_setup = [](const std::string& value) { return booking_kind_of(value) == BookingKind::setup; };
  if (table.settings.kind == TableKind::actuals && table.header.find("kind") == nullptr &&
      std::ranges::any_of(values, is_setup))
    return Topic::kind;
  const auto is_urgency = [](const std::string& value) { return urgency_of(value).has_value(); };
  if (table.settings.kind == TableKind::orders && table.header.find("priority") == nullptr &&
      heading.has_syllable("prio urgen dringlich") && std::ranges::any_of(values, is_urgency))
    return Topic::priority;
  const bool has_only_numbers = std::ranges::all_of(values, looks_like_number);
  if (table.settings.kind == TableKind::tools) {
    if (table.header.find("price") == nullptr && heading.has_syllable("price cost preis kosten")) return Topic::price;
    if (heading.has_syllable("life standzeit standmenge standweg") && has_only_numbers) return Topic::time;
  }
  if (table.settings.kind == TableKind::routings && has_only_numbers) {
    // Beside the step, SAP's sequence is a branch of the routing.
    if (is_sequence(heading) && values.size() > 1 && table.header.find("step") != nullptr &&
        std::ranges::any_of(values, [](const std::string& value) { return parse_number(value).value == 0; }))
      return Topic::revision;
    if (is_among(heading.name, "machine maschine labor labour")) return Topic::time;
  }
  const std::optional<Topic> by_header = topic_by_header(table, heading);
  if (is_tick_box(table, place, by_header)) return Topic::flag;
  const auto is_date = [](const std::string& value) { return !all_digits(value) && parse_date(value); };
  if (!is_about_money_or_words(heading) && std::ranges::all_of(values, is_date)) return Topic::date;
  if (by_header || table.settings.kind != TableKind::routings || !has_only_numbers || is_about_money_or_words(heading))
    return by_header;
  // Numbers for each piece, as under "Labour per Piece", are likelier to be times than anything else that matters.
  return heading.pieces ? std::optional(Topic::time) : std::nullopt;
}

}  // namespace shoptwin
