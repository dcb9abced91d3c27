#pragma once

#include "sim/model/shop.hpp"

namespace shoptwin {

struct SideTask;

/// How long one copy of a tool has cut since it was last replaced.
class Wear {
 public:
  Duration used() const { return used_; }
  bool is_too_worn_for(Duration cut, const Tool& tool) const {
    return used_ > kNoTime && cut > kNoTime && used_ + cut > tool.life.value_or(kNever);
  }
  /// Adds a cut. True if it would have passed the tool's life, so that it is the first on a new edge.
  bool needs_new_edge_for(Duration cut, const Tool& tool) {
    const bool worn = is_too_worn_for(cut, tool);
    used_ = (worn ? kNoTime : used_) + cut;
    return worn;
  }

  SideTask* replacement = nullptr;  ///< While it is a sister that is worn out.

 private:
  Duration used_{};
};

struct Machine;

/// A physical fixture or counted tool.
struct Copy {
  int pool = 0;
  Machine* on = nullptr;  ///< Null: in the store.
  bool held = false;
  bool was_fetched = false;  ///< It came to its machine for the lot that holds it.
  Instant since{};           ///< When it was last taken or freed.
  Wear wear{};
  int last_visit = -1;
};

/// The fixture and tools that are on one machine, but for those on a pool's pallets or in MachineTools. Only CopyPools
/// moves them.
class Rack {
 public:
  bool has(int pool) const {
    return std::ranges::any_of(copies_, [&](const Copy* copy) { return copy->pool == pool; });
  }
  /// Whether it had a copy from the pool even before its present lot came.
  bool already_had(int pool) const {
    return std::ranges::any_of(copies_, [&](const Copy* copy) { return copy->pool == pool && !copy->was_fetched; });
  }
  /// Of the counted copy from that pool, or else of the machine's own.
  Wear& wear_of(ToolId tool, int pool) {
    for (Copy* copy : copies_) {
      if (copy->pool == pool) return copy->wear;
    }
    for (auto& [own, wear] : own_tools_) {
      if (own == tool) return wear;
    }
    return own_tools_.emplace_back(tool, Wear()).second;
  }

 private:
  friend class CopyPools;

  std::vector<Copy*> copies_;
  std::vector<std::pair<ToolId, Wear>> own_tools_;
};

}  // namespace shoptwin
