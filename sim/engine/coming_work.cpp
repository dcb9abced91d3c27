#include "sim/engine/coming_work.hpp"

#include <algorithm>

#include "sim/engine/pools/pallet_pool.hpp"

namespace shoptwin {

void ComingWork::add(const SetupSheet& sheet) {
  for (const ToolNeed& need : sheet.tools) {
    if (next_use_[need.tool] != Magazine::kNotNeeded) continue;
    next_use_[need.tool] = place_;
    --still_sought_;
  }
  ++place_;
}

const Table<ToolId, int>& ComingWork::next_uses(const Machine& machine, const std::vector<ToolId>& tools) {
  next_use_.assign(floor_.shop.tools.size(), 0);
  for (const ToolId tool : tools) next_use_[tool] = Magazine::kNotNeeded;
  still_sought_ = count_of(tools);
  place_ = 0;
  if (machine.pool != nullptr) {
    for (const BegunLot& begun : machine.pool->begun) {
      if (begun.has_more_to_load()) add(*begun.lot->sheet);
    }
  }
  const std::span<const Sequences::Entry> listed = sequences_.rest(machine.group->id);
  for (auto entry = listed.rbegin(); entry != listed.rend() && still_sought_ > 0; ++entry) {
    if (!entry->struck) add(floor_.schedule.route_of(entry->listed_setup.order)->sheets[entry->listed_setup.setup]);
  }
  if (still_sought_ == 0) return next_use_;
  // The lots of one line have the same setup here, so only the first of each can be a tool's next use. They are put
  // in a heap, because in a long queue all the tools are found long before its end.
  queued_.clear();
  queues_.for_first_of_each_line(*machine.group, [&](const Lot& lot) { queued_.push_back(&lot); });
  const auto behind = [&](const Lot* a, const Lot* b) { return goes_before(b->rank, a->rank, floor_.now); };
  for (std::ranges::make_heap(queued_, behind); still_sought_ > 0 && !queued_.empty(); queued_.pop_back()) {
    std::ranges::pop_heap(queued_, behind);
    add(*queued_.back()->sheet);
  }
  return next_use_;
}

}  // namespace shoptwin
