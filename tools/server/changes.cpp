#include "tools/server/changes.hpp"

#include <algorithm>

#include "planner/core/ids.hpp"
#include "planner/core/words.hpp"
#include "scenarios/document/dates.hpp"
#include "scenarios/document/limits.hpp"
#include "tools/server/yaml_values.hpp"

namespace shoptwin::serve {
namespace {

/// For the section `machines`, `crews` or `fixtures`.
Change count_change(const Form& form, const Json& facts, const std::string& section, std::string_view noun) {
  const std::string name = thing_named(facts.at(section), form.text("which"), noun).at("name");
  const Json& old = thing_named(facts.at(section), name, noun).at("count");
  const std::string before = old.is_string() ? old.get<std::string>() : old.dump();
  const std::string count = section == "machines" && form.has("supplier")
                                ? "unlimited"
                                : std::to_string(form.whole("count", 1, limits::kCount));
  if (count == before)
    throw Refusal(fmt::format("{} has {} already. Give the number that it should have in all.", name, count));
  Change change{fmt::format("{} {}", count, name), fmt::format("{}: {} in place of {}", name, count, before), {}};
  change.overlay[section][name]["count"] = count;
  return change;
}

Json period_from(const Form& form, const Json& facts) {
  const std::string from = form.moment("from");
  const std::string to = form.moment("to");
  if (to <= from) throw Refusal("The end must come after the beginning.");
  if (to <= facts.at("start").get<std::string>())
    throw Refusal(fmt::format("That period is over before the forecast starts, on {}.",
                              facts.at("start_text").get<std::string>()));
  return {{"from", from}, {"to", to}};
}

std::string unused_name(const Json& facts, std::string_view noun, int number) {
  std::string name = fmt::format("{} {}", noun, number);
  const auto is_taken = [&] {
    return contains(facts.at("calendars"), Json(name)) ||
           std::ranges::any_of(facts.at("crews"), [&](const Json& crew) { return crew.at("name") == name; });
  };
  while (is_taken()) name += "+";
  return name;
}

/// Opens the chosen machines in the hours of a new calendar too. The people who come for those are a crew of their own,
/// so that nobody else's hours change.
Change hours_change(const Form& form, const Json& facts, const std::string& calendar, const Json& hours,
                    Change change) {
  constexpr std::size_t kMostNamed = 3;
  const std::vector<std::string>& machines = form.texts("machine");
  if (machines.empty()) throw Refusal("Tick the work centres that work in these hours.");
  const int people = form.whole("people", 0, limits::kCount);
  change.overlay["calendars"][calendar] = hours;
  bool needs_people = false;
  bool needs_setters = false;
  bool has_skills = false;
  for (const std::string& name : machines) {
    const Json& machine = thing_named(facts.at("machines"), name, "work centre");
    const bool gets_crew = people > 0 && machine.at("has_crew") == true;
    const bool gets_setters = people > 0 && machine.at("has_setters") == true && form.has("can_set_up");
    if (machine.at("has_calendar") != true && !gets_crew && !gets_setters)
      throw Refusal(fmt::format("{} is always open, so this would change nothing there.", name));
    Json& entry = change.overlay["machines"][name];
    if (machine.at("has_calendar") == true) entry["calendar"] = addition_of(calendar);
    if (gets_crew) entry["crew"] = addition_of(calendar);
    if (gets_setters) entry["setup_crew"] = addition_of(calendar);
    has_skills = has_skills || machine.at("has_skills") == true;
    needs_setters = needs_setters || machine.at("has_setters") == true;
    needs_people = needs_people || needs_setters || machine.at("has_crew") == true;
  }
  change.name += " on " + listed(machines, "and", kMostNamed);
  change.words += " on " + listed(machines, "and", machines.size());
  // The people who come are added to the machines' crews, for which a step's own crew stands in.
  if (has_skills) change.words += " (steps that name their own crew still need that crew)";
  if (!needs_people) return change;
  change.words += people == 0 ? ", with nobody coming in for it"
                              : fmt::format(", with {} more {}", people, people == 1 ? "person" : "people");
  if (people == 0) return change;
  Json& crew = change.overlay["crews"][calendar] = {{"count", people}, {"calendar", calendar}};
  if (form.has("wage")) crew["hourly_rate"] = form.money("wage");
  if (needs_setters)
    change.words += form.has("can_set_up") ? " who can also set up" : " who cannot stand in for setters";
  return change;
}

Change shift_change(const Form& form, const Json& facts, int number) {
  const std::vector<std::string>& days = form.texts("day");
  if (days.empty() ||
      !std::ranges::all_of(days, [](const std::string& day) { return parse_weekdays(day).has_value(); }))
    throw Refusal("Tick the days on which the shift begins.");
  const Json shift{{"days", days}, {"from", form.clock_time("from")}, {"to", form.clock_time("to")}};
  const std::string name = fmt::format("shift {} to {}", form.text("from"), form.text("to"));
  return hours_change(form, facts, unused_name(facts, "added shift", number), {{"shifts", Json::array({shift})}},
                      {name, fmt::format("A {}, {},", name, listed(days)), {}});
}

Change overtime_change(const Form& form, const Json& facts, int number) {
  const Json period = period_from(form, facts);
  const std::string from = period.at("from");
  return hours_change(form, facts, unused_name(facts, "overtime", number), {{"extra", Json::array({period})}},
                      {"overtime " + from.substr(0, from.find(' ')),
                       fmt::format("Overtime from {} to {}", from, form.moment("to")),
                       {}});
}

Change order_change(const Form& form, const Json& facts) {
  const std::string name = form.text("name");
  if (name.size() > limits::kNameBytes) throw Refusal("The order's name is too long.");
  if (contains(facts.at("orders"), Json(name)))
    throw Refusal(fmt::format("There is an order {} already. Give another name.", in_quotes(name)));
  const Json& part = thing_named(facts.at("parts"), form.text("part"), "part");
  if (part.at("is_own") == true)
    throw Refusal(
        "This part has no routing of its own; only some of its orders have one. Use the screen Promise, which can copy "
        "such a routing.");
  const int quantity = form.whole("quantity", 1, limits::kQuantity);
  Change change{"rush order " + name,
                fmt::format("Order {}: {} of {}, due {}", name, counted(quantity, "piece"), form.text("part"),
                            form.moment("due")),
                {}};
  Json& order =
      change.overlay["orders"][name] = {{"part", part.at("name")}, {"quantity", quantity}, {"due", form.moment("due")}};
  if (!form.has("first")) return change;
  order["priority"] = facts.at("top_priority").get<int>() + 1;
  change.words += ", ahead of all others";
  return change;
}

/// A machine that is known to be down is the scenario's `maintenance`; its `failures` are random.
Change breakdown_change(const Form& form, const Json& facts) {
  const Json& machine = thing_named(facts.at("machines"), form.text("which"), "work centre");
  const std::string name = machine.at("name");
  Json period = period_from(form, facts);
  std::string which = "all of " + name;
  if (form.has("member")) {
    if (!machine.at("count").is_number())
      throw Refusal(fmt::format("{} is a supplier, which closes as a whole. Leave the number empty.", name));
    period["member"] = form.whole("member", 1, machine.at("count"));
    which = machine.at("count") == 1 ? name : fmt::format("{} {}", name, form.text("member"));
  }
  Change change{
      which + " down", fmt::format("Down from {} to {}: {}", form.moment("from"), form.moment("to"), which), {}};
  change.overlay["machines"][name]["maintenance"] = addition_of(period);
  return change;
}

}  // namespace

Change change_from(const Form& form, const Json& facts, int number) {
  const std::string kind =
      form.one_of("change", {"machine", "person", "shift", "overtime", "fixture", "order", "breakdown"});
  if (kind == "machine") return count_change(form, facts, "machines", "work centre");
  if (kind == "person") return count_change(form, facts, "crews", "crew");
  if (kind == "fixture") return count_change(form, facts, "fixtures", "fixture");
  if (kind == "shift") return shift_change(form, facts, number);
  if (kind == "overtime") return overtime_change(form, facts, number);
  return kind == "order" ? order_change(form, facts) : breakdown_change(form, facts);
}

}  // namespace shoptwin::serve
