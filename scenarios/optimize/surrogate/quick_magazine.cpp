#include "scenarios/optimize/surrogate/quick_magazine.hpp"

#include <limits>

namespace shoptwin {

bool tools_depend_on_order(const MachineGroup& group) {
  const bool loading_takes_time = group.tool_load_time && !group.tool_load_time->always_zero();
  // A supplier gives each lot an empty machine.
  return !group.unlimited && (loading_takes_time || (group.pool > 1 && group.magazine));
}

Duration mean_tool_load(const MachineGroup& group) {
  return group.tool_load_time ? group.paced(group.tool_load_time->mean()) : kNoTime;
}

Duration extra_time_with_tools_in(const CompiledSetup& setup, const CompiledSetup* before) {
  return setup.mean_extra_time(before != nullptr ? before->family : FamilyId(), [&](ResourceId resource) {
    return resource.kind == ResourceId::Kind::tool || (before != nullptr && before->leaves(resource));
  });
}

QuickMagazine::QuickMagazine(const Shop& shop, GroupId group)
    : pockets_(shop.pockets_left(group).value_or(std::numeric_limits<int>::max())), bit_of_(shop.tools.size(), -1) {
  const std::vector<ToolId>& loaded = shop.machines[group].loaded;
  for (const ToolId tool : loaded) number(shop, group, tool);
  for (const Product& part : shop.parts) {
    for (const Operation& operation : part.operations) {
      if (!operation.option_on(group)) continue;
      for (const ToolId tool : operation.tools) number(shop, group, tool);
      for (const SetTool& one : operation.tool_set) number(shop, group, one.tool);
    }
  }
  const std::size_t words = (copies_.size() + kBitsInWord - 1) / kBitsInWord;
  with_sisters_.resize(words);
  undecided_.resize(words);
  at_start_ = {std::vector<Word>(words), std::vector<int>(copies_.size())};
  for (int bit = 0; bit < count_of(copies_); ++bit) {
    if (copies_[bit] > 1) with_sisters_[bit / kBitsInWord] |= Word{1} << bit % kBitsInWord;
  }
  for (const ToolId tool : loaded) {
    const int bit = bit_of_[tool];
    if (bit < 0) continue;
    at_start_.tools[bit / kBitsInWord] |= Word{1} << bit % kBitsInWord;
    at_start_.last_use[bit] = ++at_start_.uses;
  }
}

void QuickMagazine::number(const Shop& shop, GroupId group, ToolId tool) {
  if (bit_of_[tool] >= 0 || shop.pockets_for(group, tool) == 0) return;
  bit_of_[tool] = count_of(copies_);
  copies_.push_back(shop.pockets_for(group, tool));
}

QuickMagazine::Needs QuickMagazine::needs_of(const CompiledSetup& setup) const {
  Needs needs{std::vector<Word>(with_sisters_.size()), {}};
  for (const ToolNeed& need : setup.tools) {
    const int bit = bit_of_[need.tool];
    if (bit < 0) continue;
    needs.tools[bit / kBitsInWord] |= Word{1} << bit % kBitsInWord;
    needs.in_order.push_back(bit);
  }
  return needs;
}

void QuickMagazine::take_out_undecided(std::span<Word> held, std::span<const int> last_use, int pockets) const {
  const auto next_to_go = [&] {
    int oldest = -1;
    for (std::size_t w = 0; w < held.size(); ++w) {
      for (Word rest = undecided_[w] & held[w]; rest != 0; rest &= rest - 1) {
        const int bit = lowest_bit(w, rest);
        if (last_use.empty()) return bit;
        if (oldest < 0 || last_use[bit] < last_use[oldest]) oldest = bit;
      }
    }
    return oldest;
  };
  while (pockets > 0) {
    const int bit = next_to_go();
    // Only a setup that does not fit the magazine can leave none.
    if (bit < 0) return;
    held[bit / kBitsInWord] &= ~(Word{1} << bit % kBitsInWord);
    pockets -= copies_[bit];
  }
}

}  // namespace shoptwin
