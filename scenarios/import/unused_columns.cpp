// A column that is not used, but looks as if it changes the meaning, gets a warning with the setting that settles it.
#include "planner/core/words.hpp"
#include "scenarios/import/column_cells.hpp"
#include "scenarios/import/column_topics.hpp"
#include "scenarios/import/routing_steps.hpp"

namespace shoptwin {
namespace {

/// The setting that would put a column to use.
struct UseFor {
  std::string verb;  ///< Leads to the setting in a message.
  TableAccount::Choice choice;
};

/// Empty if there is none.
UseFor use_for(const OpenTable& table, Topic topic, const Heading& heading, const std::vector<std::string>& values) {
  const TableKind kind = table.settings.kind;
  const auto as = [&](std::string_view key, std::string_view meaning) {
    // Advice that could only lead to an error is none.
    const Field::Type type = table.field(key).type;
    if (std::ranges::none_of(values, [&](const std::string& value) { return could_be(type, value); })) return UseFor();
    return UseFor{fmt::format("if it is {}, set", meaning),
                  {fmt::format("It is {}", meaning), column_choice(key, heading.text).setting}};
  };
  const bool by_order = kind == TableKind::routings && table.header.find("order") != nullptr;
  const bool says_done = heading.has_syllable("complete done finish receiv deliver ship produced confirm fertig gut");
  if (topic == Topic::quantity && kind == TableKind::actuals) {
    const bool says_scrap = heading.has_syllable("scrap reject ausschuss");
    if (table.header.find(says_scrap ? "scrap" : "good") != nullptr) return {};
    return says_scrap ? as("scrap", "the pieces lost in this row") : as("good", "the good pieces made in this row");
  }
  if (topic == Topic::status && by_order)
    return {"if it is whether the step is over, set",
            {"It is whether the step is over", column_choice("closed", heading.text).setting}};
  if (topic == Topic::flag && kind == TableKind::routings && table.header.find("time") != nullptr &&
      heading.has_syllable("fix fest lot batch"))
    return as("fixed_time", "whether the row's time is for the whole lot");
  const auto tick = std::ranges::find(values, true, tick_of);
  const auto is_tick_or_not = [](const std::string& value) { return tick_of(value).has_value(); };
  const bool is_status_box =
      topic == Topic::status && !heading.has_word("status state stat") && std::ranges::all_of(values, is_tick_or_not);
  if (tick != values.end() && (topic == Topic::flag || is_status_box)) {
    // It is the header that says which rows are not to be made.
    return heading.has_word("open released active firm default enabled valid")
               ? UseFor{"to take only the ticked rows, set", only_choice(heading.text, *tick)}
               : UseFor{"to leave the ticked rows out, set", except_choice(heading.text, {*tick})};
  }
  if (topic == Topic::priority) return {"to rank the orders by it, set", column_choice("priority", heading.text)};
  if (topic == Topic::status) {
    std::vector<std::string> closed;
    for (const std::string& value : values) {
      if (is_closed_status(value) || ((says_done || heading.has_word("closed")) && flag_of(value) == true))
        closed.push_back(value);
    }
    if (closed.empty()) closed.emplace_back("Closed");
    return {"to leave rows out, set", except_choice(heading.text, closed)};
  }
  if (topic == Topic::revision) {
    // The last revision is the likeliest to hold, and the first sequence is the standard one.
    return {"to take only one, set",
            only_choice(heading.text, is_sequence(heading) ? std::ranges::min(values) : values.back())};
  }
  if (topic == Topic::kind) return as("kind", "that");
  if (topic == Topic::base_quantity) return as("per", "that");
  if (topic == Topic::current_step) return as("at_step", "the step that it is at");
  if (topic == Topic::quantity && kind == TableKind::orders)
    return says_done ? as("finished", "the pieces through the whole routing") : as("quantity", "the quantity to make");
  if (topic == Topic::quantity && by_order && says_done) return as("done", "the pieces through the step");
  if (topic == Topic::date && kind == TableKind::orders)
    return heading.has_syllable("start release") ? as("release", "the earliest start") : as("due", "the due date");
  if (topic == Topic::efficiency && kind == TableKind::machines)
    return as("efficiency", "what every time is divided by");
  if (kind == TableKind::tools) {
    if (topic == Topic::price) return as("price", "what one replacement costs");
    if (topic == Topic::quantity && heading.has_syllable("stock hand bestand"))
      return as("on_hand", "the new tools in stock");
    if (topic == Topic::time && table.header.find("life") == nullptr && heading.has_syllable("life standzeit"))
      return as("life", "the time of cutting that a new tool lasts");
    if (topic == Topic::time && heading.has_syllable("change replace wechsel"))
      return as("replace_time", "the time to replace a worn tool");
  }
  // Queues are what the simulation finds out.
  if (topic != Topic::time || kind != TableKind::routings || heading.has_syllable("queue warte")) return {};
  if (heading.has_syllable("wait lag liege cool dry cure")) return as("wait_time", "a wait after the step");
  if (heading.has_syllable("move transport")) return as("move_time", "the move after the step");
  if (heading.has_syllable("lead")) return as("lead_days", "a supplier's working days");
  if (heading.has_syllable("set ruest")) return as("setup_time", "the setup time");
  if (heading.has_word("rate")) return as("rate", "the pieces made in some time");
  return table.header.find("time") != nullptr && heading.name == "duration" ? as("lot_time", "a time for each lot")
                                                                            : as("time", "the time for each piece");
}

/// A log's column of dates adds nothing where its times have their own.
bool is_spare_date(const OpenTable& table, std::size_t place) {
  const Header& header = table.header;
  if (!contains(header.places_for("start_day"), place) && !contains(header.places_for("end_day"), place)) return false;
  return any_cell(table, header.find("start")->place,
                  [](std::string_view cell) { return parse_date(cell).has_value(); });
}

}  // namespace

void ask_about_unused(OpenTable& table, std::size_t place) {
  const Heading& heading = table.header.headings[place];
  const std::vector<std::string> values = some_values(table, place);
  const std::optional<Topic> topic = values.empty() ? std::nullopt : topic_of(table, place, values);
  if (!topic || is_spare_date(table, place)) return;
  // A row's length says nothing that its start and end do not.
  if (table.settings.kind == TableKind::actuals && topic == Topic::time) return;
  std::vector<std::string> quoted;
  std::ranges::transform(values, std::back_inserter(quoted), in_quotes);
  const bool lists = topic == Topic::status || topic == Topic::revision || topic == Topic::unit || topic == Topic::flag;
  const std::string what = fmt::format("the column {} looks like {}{}, but is not used", in_quotes(heading.text),
                                       topic_words(*topic), lists ? " (" + listed(quoted, "and", 5) + ")" : "");
  const TableAccount::Choice ignore = ignore_choice(heading.text);
  const auto [verb, use] = use_for(table, *topic, heading, values);
  if (use.setting.empty())
    return table.ask(table.origin(place), what, "if it does not matter, set", ignore.setting, {ignore});
  std::vector<TableAccount::Choice> choices{use, ignore};
  // The message's Closed is only an example where the column has no such word.
  if (use.setting == except_choice(heading.text, {"Closed"}).setting && !contains(values, "Closed"))
    choices.erase(choices.begin());
  for (const std::string& value : values) {
    if (topic != Topic::status && topic != Topic::revision) break;
    const auto other = topic == Topic::status ? except_choice(heading.text, {value}) : only_choice(heading.text, value);
    if (other.setting != use.setting) choices.push_back(other);
  }
  table.ask(table.origin(place), what, fmt::format("if it does not matter, set `{}`; {}", ignore.setting, verb),
            use.setting, std::move(choices));
}

}  // namespace shoptwin
