// The forms of the screen What if.
#include <algorithm>

#include "scenarios/document/dates.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "tools/server/decisions/variants.hpp"

namespace shoptwin::serve {
namespace {

Json period_from(const Form& form) {
  const std::string from = form.moment("from");
  const std::string to = form.moment("to");
  if (to <= from) throw Refusal::of_field("to", "The end must come after the beginning.");
  return {{"from", from}, {"to", to}};
}

Json shift_from(const Form& form) {
  const std::vector<std::string>& days = form.texts("day");
  if (days.empty() ||
      !std::ranges::all_of(days, [](const std::string& day) { return parse_weekdays(day).has_value(); }))
    throw Refusal::of_field("day", "Tick the days on which the shift begins.");
  return {{"days", days}, {"from", form.clock_time("from")}, {"to", form.clock_time("to")}};
}

Json hours_from(const Form& form, Json hours, int number) {
  if (!form.has("machine")) throw Refusal::of_field("machine", "Tick the work centres that work in these hours.");
  hours.update({{"machines", form.texts("machine")},
                {"people", form.whole("people", 0, limits::kCount)},
                {"can_set_up", form.has("can_set_up")},
                {"number", number}});
  if (form.has("wage")) hours["wage"] = form.money("wage");
  return hours;
}

Json order_from(const Form& form, const std::string& free_name) {
  const std::string name(trimmed(form.text_or("name", free_name)));
  if (name.size() > limits::kNameBytes) throw Refusal::of_field("name", "The order's name is too long.");
  return {{"name", name},
          {"part", form.text("part")},
          {"quantity", form.whole("quantity", 1, limits::kQuantity)},
          {"due", form.moment("due")},
          {"first", form.has("first")}};
}

Json details_from(const Form& form, const std::string& kind, int number, const std::string& free_name) {
  if (kind == "shift") return hours_from(form, shift_from(form), number);
  if (kind == "overtime") return hours_from(form, period_from(form), number);
  if (kind == "order") return order_from(form, free_name);
  Json details{{"which", form.text("which")}};
  if (kind == "breakdown") {
    details.update(period_from(form));
    if (form.has("member")) details["member"] = form.whole("member", 1, limits::kCount);
  } else {
    details["count"] = kind == "machine" && form.has("supplier")
                           ? "unlimited"
                           : std::to_string(form.whole("count", 1, limits::kCount));
  }
  return details;
}

}  // namespace

Json change_from(const Form& form, int number, const std::string& free_name) {
  const std::string kind =
      form.one_of("change", {"machine", "person", "shift", "overtime", "fixture", "order", "breakdown"});
  Json change{{"kind", kind}};
  change.update(details_from(form, kind, number, free_name));
  if (form.has("price")) change["price"] = form.money("price");
  return change;
}

}  // namespace shoptwin::serve
