#include "sim/model/outcome.hpp"

#include <algorithm>

namespace shoptwin {

Duration GroupOutcome::busy() const {
  return in(MachineState::setup) + in(MachineState::load) + in(MachineState::tool_change) + in(MachineState::run);
}

Duration GroupOutcome::available() const {
  Duration total{};
  for (const Duration time : states) total += time;
  return total - in(MachineState::closed)-in(MachineState::maintenance);
}

std::string subject_name(const Shop& shop, Cause cause, int subject) {
  const std::string_view kind = kind_of(cause).subject;
  if (kind == "machine") return shop.machines[GroupId(subject)].name;
  if (kind == "fixture") return shop.fixtures[FixtureId(subject)].name;
  if (kind == "tool") return shop.tools[ToolId(subject)].name;
  if (kind == "order") return shop.orders[OrderId(subject)].name;
  return kind == "crew" && subject != kNobodyOnShift ? shop.crews[CrewId(subject)].name : "";
}

std::vector<Stretch> unfolded(const std::vector<Stretch>& timeline) {
  std::vector<Stretch> all;
  for (Stretch one : timeline) {
    const Duration every = std::exchange(one.every, kNoTime);
    for (int left = std::exchange(one.times, 1); left > 0; --left, one.start += every, one.end += every)
      all.push_back(one);
  }
  std::ranges::sort(all, {}, [](const Stretch& one) { return std::tuple(+one.machine, one.member, one.start); });
  return all;
}

std::string order_name(const Shop& shop, const Stretch& stretch) {
  if (stretch.order < 0) return "";
  if (stretch.order < count_of(shop.orders)) return shop.orders[OrderId(stretch.order)].name;
  return shop.arrivals[stretch.order - shop.orders.size()].pattern.name + "#" + std::to_string(stretch.number + 1);
}

}  // namespace shoptwin
