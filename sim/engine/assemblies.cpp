#include "sim/engine/assemblies.hpp"

#include <algorithm>

namespace shoptwin {

bool Assemblies::hold(OpenOrder& order) {
  if (order.terms->after.empty() || floor_.schedule.alone) return false;
  Wait& wait = waits_[order.named];
  if (wait.complete < order.terms->after.size()) wait.held = &order;
  return wait.held != nullptr;
}

void Assemblies::complete(OrderId order, int last_visit) {
  for (const OrderId later : floor_.shop.orders[order].awaited_by) {
    Wait& wait = waits_[later];
    if (++wait.complete == floor_.shop.orders[later].after.size() && wait.held != nullptr)
      freed_.push_back({std::exchange(wait.held, nullptr), order, last_visit});
  }
}

std::optional<Assemblies::Freed> Assemblies::next_freed() {
  if (freed_.empty()) return std::nullopt;
  const Freed next = freed_.back();
  freed_.pop_back();
  return next;
}

OrderId Assemblies::still_awaited(OrderId order) const {
  const auto wait = waits_.find(order);
  if (wait == waits_.end() || wait->second.held == nullptr) return {};
  const std::vector<OrderId>& after = floor_.shop.orders[order].after;
  return *std::find_if(after.rbegin(), after.rend(),
                       [&](OrderId id) { return floor_.result.outcome.orders[id].completion == kNever; });
}

}  // namespace shoptwin
