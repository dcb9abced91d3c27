#include "tools/changes/form_changes.hpp"

#include <algorithm>

#include "planner/core/ids.hpp"
#include "planner/core/words.hpp"
#include "scenarios/document/dates.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/today.hpp"
#include "tools/changes/edit_words.hpp"

namespace shoptwin::changes {
namespace {

std::string section_of(const Json& change) {
  return change.at("kind") == "person" ? "crews" : change.at("kind") == "fixture" ? "fixtures" : "machines";
}

bool sets_a_count(const Json& change) { return change.contains("count"); }
bool adds_hours(const Json& change) { return change.contains("machines"); }

const Node& thing_in(const Node& shop, const std::string& section, const std::string& name, const char* field) {
  if (const Node* thing = value_at(shop, {section, name})) return *thing;
  std::vector<std::string_view> names;
  for (const Node& other : entries_at(shop, {section})) names.push_back(other.key);
  const std::optional<std::string> hint = near_miss(name, names);
  throw Misfit(fmt::format("The shop has no {} {}{}", noun_for(section), in_quotes(name), hint ? "; " + *hint : "."),
               field);
}

std::string count_in(const Node& thing) {
  return thing.find("count") != nullptr ? plainly(thing.find("count")->text) : "1";
}

/// The most machines that the group ever has; nothing for a supplier.
std::optional<double> most_machines(const Node& machine) {
  std::optional<double> most = parse_number(count_in(machine)).value;
  for (const Node& later : entries_at(machine, {"count_from"})) most = std::max(most, parse_number(later.text).value);
  return most;
}

bool names_any(const Node& machine, const char* key) {
  return machine.find(key) != nullptr && !machine.find(key)->items().empty();
}

std::string unused_name(const Json& change, const Node& shop) {
  std::string name =
      fmt::format("{} {}", change.at("kind") == "shift" ? "added shift" : "overtime", change.at("number").get<int>());
  while (value_at(shop, {"calendars", name}) != nullptr || value_at(shop, {"crews", name}) != nullptr) name += "+";
  return name;
}

/// Opens the chosen machines in the hours of a new calendar too. The people who come for those are a crew of their own,
/// so that nobody else's hours change.
Json hours_overlay(const Json& change, const Node& shop) {
  const std::string calendar = unused_name(change, shop);
  Json hours{{"from", change.at("from")}, {"to", change.at("to")}};
  if (change.contains("days")) hours["days"] = change.at("days");
  Json overlay;
  overlay["calendars"][calendar][change.contains("days") ? "shifts" : "extra"] = Json::array({hours});
  const bool has_people = change.at("people") > 0;
  bool needs_people = false;
  for (const std::string name : change.at("machines")) {
    const Node& machine = thing_in(shop, "machines", name, "machine");
    Json entry = Json::object();
    if (names_any(machine, "calendar")) entry["calendar"] = addition_of(calendar);
    if (has_people && names_any(machine, "crew")) entry["crew"] = addition_of(calendar);
    if (has_people && names_any(machine, "setup_crew") && change.at("can_set_up") == true)
      entry["setup_crew"] = addition_of(calendar);
    if (entry.empty())
      throw Misfit(fmt::format("{} is always open, so this would change nothing there.", name), "machine");
    needs_people = needs_people || names_any(machine, "crew") || names_any(machine, "setup_crew");
    overlay["machines"][name] = std::move(entry);
  }
  if (!has_people || !needs_people) return overlay;
  Json& crew = overlay["crews"][calendar] = {{"count", change.at("people")}, {"calendar", calendar}};
  if (change.contains("wage")) crew["hourly_rate"] = change.at("wage");
  return overlay;
}

/// Whether some step on one of these machines names a crew of its own.
bool has_step_with_own_crew(const Node& node, const std::vector<std::string>& machines) {
  const Node* candidates = node.find("machines");
  if (candidates != nullptr && (node.find("crew") != nullptr || node.find("setup_crew") != nullptr)) {
    const bool is_map = candidates->is(Node::Kind::map);
    return std::ranges::any_of(is_map ? candidates->entries() : candidates->items(),
                               [&](const Node& one) { return contains(machines, is_map ? one.key : one.text); });
  }
  return std::ranges::any_of(node.entries(),
                             [&](const Node& child) { return has_step_with_own_crew(child, machines); });
}

Wording hours_wording(const Json& change, const Node& shop) {
  constexpr std::size_t kMostNamed = 3;
  const std::vector<std::string> machines = change.at("machines");
  const std::string from = change.at("from");
  const std::string span = fmt::format("{} to {}", from, change.at("to").get<std::string>());
  Wording wording = change.contains("days")
                        ? Wording{"shift " + span, fmt::format("A shift {}, {},", span, listed(change.at("days")))}
                        : Wording{"overtime " + from.substr(0, from.find(' ')), "Overtime from " + span};
  wording.name += " on " + listed(machines, "and", kMostNamed);
  wording.words += " on " + listed(machines, "and", machines.size());
  // The people who come are added to the machines' crews, for which a step's own crew stands in.
  if (has_step_with_own_crew(shop.without({"machines"}), machines))
    wording.words += " (steps that name their own crew still need that crew)";
  const auto any_has = [&](const char* key) {
    return std::ranges::any_of(machines, [&](const std::string& name) {
      return names_any(*value_at(shop, {"machines", name}), key);
    });
  };
  if (!any_has("crew") && !any_has("setup_crew")) return wording;
  const int people = change.at("people");
  wording.words += people == 0 ? ", with nobody coming in for it"
                               : fmt::format(", with {} more {}", people, people == 1 ? "person" : "people");
  if (people > 0 && any_has("setup_crew"))
    wording.words += change.at("can_set_up") == true ? " who can also set up" : " who cannot stand in for setters";
  return wording;
}

/// Each rush order goes ahead of those before it.
int next_rush_priority(const Node& shop) {
  double highest = limits::kRushPriority - 1;
  for (const Node& order : entries_at(shop, {"orders"})) {
    if (const Node* priority = order.find("priority"))
      highest = std::max(highest, parse_number(priority->text).value.value_or(0));
  }
  return static_cast<int>(std::min<double>(highest, std::numeric_limits<int>::max() - 1)) + 1;
}

/// A date alone is its beginning, or with `end_of_day` its end.
std::optional<LocalTime> local_time_of(const std::string& text, bool end_of_day) {
  const std::optional<WrittenDate> written = parse_date(text);
  const std::optional<LocalDate> date = written ? written->date(DateOrder::unknown).value : std::nullopt;
  if (!written || !date) return std::nullopt;
  return LocalTime(*date) + written->time.value_or(std::chrono::hours(end_of_day ? 24 : 0)).count();
}

std::string start_of(const Node& shop) { return text_at(with_today_as_date(shop), {"start"}); }

bool is_before_start(const std::string& moment, const Node& shop) {
  return local_time_of(moment, true) <= local_time_of(start_of(shop), false);
}

}  // namespace

bool is_from_form(const Json& change) {
  return !is_among(change.at("kind").get<std::string>(), "booking edit plans option");
}

Json overlay_of_form(const Json& change, const Node& shop) {
  if (adds_hours(change)) return hours_overlay(change, shop);
  Json overlay;
  if (change.at("kind") == "order") {
    Json& order = overlay["orders"][change.at("name").get<std::string>()];
    for (const char* key : {"part", "quantity", "due"}) order[key] = change.at(key);
    if (change.at("first") == true) order["priority"] = next_rush_priority(shop);
    return overlay;
  }
  Json& thing = overlay[section_of(change)][thing_in(shop, section_of(change), change.at("which"), "which").key];
  if (sets_a_count(change)) {
    thing["count"] = change.at("count");
    return overlay;
  }
  // A machine that is known to be down is the scenario's `maintenance`; its `failures` are random.
  Json period{{"from", change.at("from")}, {"to", change.at("to")}};
  if (change.contains("member")) period["member"] = change.at("member");
  thing["maintenance"] = addition_of(period);
  return overlay;
}

Wording wording_of_form(const Json& change, const Node& shop) {
  if (adds_hours(change)) return hours_wording(change, shop);
  const auto text = [&](const char* key) { return change.at(key).get<std::string>(); };
  if (change.at("kind") == "order") {
    return {"rush order " + text("name"),
            fmt::format("Order {}: {} of {}, due {}{}", text("name"), counted(change.at("quantity"), "piece"),
                        text("part"), text("due"), change.at("first") == true ? ", ahead of all others" : "")};
  }
  const std::string name = text("which");
  const std::string before = count_in(thing_in(shop, section_of(change), name, "which"));
  if (sets_a_count(change))
    return {fmt::format("{} {}", text("count"), name),
            fmt::format("{}: {} in place of {}", name, text("count"), before)};
  const std::string which = !change.contains("member") ? "all of " + name
                            : before == "1"            ? name
                                                       : fmt::format("{} {}", name, change.at("member").get<int>());
  return {which + " down", fmt::format("Down from {} to {}: {}", text("from"), text("to"), which)};
}

void refuse_idle_change(const Json& change, const Node& shop) {
  if (is_over(change, shop))
    throw Misfit(fmt::format("That period is over before the forecast starts, on {}.", start_of(shop)), "to");
  if (change.contains("due") && is_before_start(change.at("due"), shop))
    throw Misfit(fmt::format("The due date is before the forecast starts, on {}. Check its year.", start_of(shop)),
                 "due");
  if (!sets_a_count(change)) return;
  const std::string name = change.at("which");
  const std::string now = count_in(thing_in(shop, section_of(change), name, "which"));
  if (change.at("count") == now)
    throw Misfit(fmt::format("{} has {} already. Give the number that it should have in all.", name, now), "count");
}

void check_in_whole_shop(const Json& change, const Node& overlay, const Node& whole_shop) {
  if (change.contains("member")) {
    const std::string name = change.at("which");
    const Node* machine = value_at(whole_shop, {"machines", name});
    if (machine == nullptr) return;
    const std::optional<double> most = most_machines(*machine);
    if (!most)
      throw Misfit(fmt::format("{} is a supplier, which closes as a whole, and has no single machines.", name),
                   "member");
    if (change.at("member") > *most)
      throw Misfit(fmt::format("{} has only {}, so it has no machine number {}.", name,
                               counted(std::llround(*most), "machine"), change.at("member").get<int>()),
                   "member");
  }
  if (!adds_an_order(change)) return;
  const Node* order = value_at(overlay, {"orders", change.at("name")});
  if (order == nullptr || order->find("part") == nullptr || order->find("routing") != nullptr ||
      value_at(whole_shop, {"orders", order->key}) == nullptr)
    return;
  const std::string part = order->find("part")->text;
  if (std::ranges::none_of(entries_at(whole_shop, {"parts"}), [&](const Node& one) {
        return !one.is(Node::Kind::null) && narrowed(one.key) == narrowed(part);
      }))
    throw Misfit(fmt::format("The shop has no routing for the part {}.", in_quotes(part)), "part");
}

bool is_over(const Json& change, const Node& shop) {
  return (change.at("kind") == "overtime" || change.at("kind") == "breakdown") &&
         is_before_start(change.at("to"), shop);
}

}  // namespace shoptwin::changes
