#pragma once

#include "sim/engine/queues.hpp"

namespace shoptwin {

/// Looks ahead through the work that a machine is known to have coming, to find when it next needs its tools.
class ComingWork {
 public:
  ComingWork(const FloorState& floor, Queues& queues, const Sequences& sequences)
      : floor_(floor), queues_(queues), sequences_(sequences) {}

  /// For each of these tools, the place of the first setup that needs it, or Magazine::kNotNeeded. The table says
  /// nothing of other tools, and holds until the next call.
  const Table<ToolId, int>& next_uses(const Machine& machine, const std::vector<ToolId>& tools);

 private:
  /// Takes the setup as the next in line.
  void add(const SetupSheet& sheet);

  const FloorState& floor_;
  Queues& queues_;
  const Sequences& sequences_;
  Table<ToolId, int> next_use_;
  int place_ = 0;
  int still_sought_ = 0;
  std::vector<const Lot*> queued_;
};

}  // namespace shoptwin
