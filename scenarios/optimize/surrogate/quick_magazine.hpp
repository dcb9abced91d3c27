#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "planner/model/compiled_setup.hpp"
#include "sim/model/shop.hpp"

namespace shoptwin {

/// Whether the order of a group's work decides how long its machines spend on loading tools, or how many pallets of a
/// pool can be loaded at once.
bool tools_depend_on_order(const MachineGroup& group);

/// What it takes on average to put one copy of a tool into one of the group's magazines.
Duration mean_tool_load(const MachineGroup& group);

/// What `mean_extra_time_after` would be if all the setup's tools were in the magazine.
Duration extra_time_with_tools_in(const CompiledSetup& setup, const CompiledSetup* before);

/// The rule of `Magazine` for one machine group, on sets of bits, for searches that apply it millions of times.
///
/// `Magazine` asks for each tool when it is needed next. This looks at the coming setups in turn, and stops as soon as
/// it is clear which tools are needed last. A test holds the two to the same contents. Unlike the simulation, it takes
/// each counted tool to be there with all its sisters, and never to be fetched away by another machine.
class QuickMagazine {
 public:
  /// Part of a set of tools. Each tool that the group can ever load has a bit; resident tools have none.
  using Word = std::uint64_t;

  /// The tools that a setup needs.
  struct Needs {
    std::vector<Word> tools;
    std::vector<int> in_order;  ///< Their bits, in the order of their first cuts.
  };
  /// What one machine's magazine holds.
  struct Contents {
    std::vector<Word> tools;
    std::vector<int> last_use;  ///< For each bit.
    int uses = 0;
  };

  QuickMagazine(const Shop& shop, GroupId group);

  Needs needs_of(const CompiledSetup& setup) const;
  const Contents& at_start() const { return at_start_; }
  /// The copies of the tools that are in one set and not in the other.
  int copies_beyond(std::span<const Word> tools, std::span<const Word> others) const {
    return copies_in([&](std::size_t w) { return tools[w] & ~others[w]; });
  }
  bool fit_together(const Needs& one, const Needs& other) const {
    return copies_in([&](std::size_t w) { return one.tools[w] | other.tools[w]; }) <= pockets_;
  }

  /// Changes the magazine over for a setup, and gives the copies that were put in. Each call of `next` gives the needs
  /// of one more setup of the coming work, or null at its end.
  template <class Next>
  int load(Contents& contents, const Needs& needs, Next next) const {
    const int loads = load(contents.tools, contents.last_use, needs, next);
    for (const int bit : needs.in_order) contents.last_use[bit] = ++contents.uses;
    return loads;
  }
  /// The same, but it breaks ties in any way, which is quicker. That gives the same loads on one machine that knows all
  /// its coming work, unless some tool has sisters.
  template <class Next>
  int load_without_history(std::span<Word> held, const Needs& needs, Next next) const {
    return load(held, {}, needs, next);
  }

 private:
  static constexpr int kBitsInWord = 64;

  static int lowest_bit(std::size_t w, Word word) { return static_cast<int>(w) * kBitsInWord + std::countr_zero(word); }
  /// The build assumes no instruction for this, so `std::popcount` would be a call into a shared library.
  static int bits_in(Word word) {
    word -= word >> 1 & 0x5555555555555555;
    word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
    return static_cast<int>(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
  }
  int copies_in_word(std::size_t w, Word word) const {
    int copies = bits_in(word);
    for (Word rest = word & with_sisters_[w]; rest != 0; rest &= rest - 1) copies += copies_[lowest_bit(w, rest)] - 1;
    return copies;
  }
  /// `word_at` gives each word of a set.
  template <class WordAt>
  int copies_in(WordAt word_at) const {
    int copies = 0;
    for (std::size_t w = 0; w < with_sisters_.size(); ++w) copies += copies_in_word(w, word_at(w));
    return copies;
  }

  template <class Next>
  int load(std::span<Word> held, std::span<const int> last_use, const Needs& needs, Next next) const {
    const int loads = copies_beyond(needs.tools, held);
    if (loads == 0) return 0;
    for (std::size_t w = 0; w < held.size(); ++w) {
      undecided_[w] = held[w] & ~needs.tools[w];
      held[w] |= needs.tools[w];
    }
    int lacking = copies_in([&](std::size_t w) { return held[w]; }) - pockets_;
    if (lacking <= 0) return loads;
    for (const Needs* coming = next(); coming != nullptr; coming = next()) {
      const int needed_later = copies_beyond(undecided_, coming->tools);
      if (needed_later > lacking) {
        // Enough others are needed later, so this setup's tools stay.
        for (std::size_t w = 0; w < held.size(); ++w) undecided_[w] &= ~coming->tools[w];
        continue;
      }
      // All those go, and the rest of the room is made among this setup's tools.
      for (std::size_t w = 0; w < held.size(); ++w) {
        held[w] &= ~undecided_[w] | coming->tools[w];
        undecided_[w] &= coming->tools[w];
      }
      lacking -= needed_later;
      break;
    }
    if (lacking > 0) take_out_undecided(held, last_use, lacking);
    return loads;
  }
  /// Frees so many pockets. The tools that have been unused longest go first, if `last_use` is not empty.
  void take_out_undecided(std::span<Word> held, std::span<const int> last_use, int pockets) const;
  void number(const Shop& shop, GroupId group, ToolId tool);

  int pockets_;                     ///< That the resident tools leave.
  Table<ToolId, int> bit_of_;       ///< -1: none.
  std::vector<int> copies_;         ///< For each bit: the tool and its sisters.
  std::vector<Word> with_sisters_;  ///< The bits that stand for several copies.
  Contents at_start_;
  mutable std::vector<Word> undecided_;  ///< While room is made: the tools that may yet go or stay.
};

}  // namespace shoptwin
