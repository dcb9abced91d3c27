#pragma once

#include <vector>

#include "scenarios/optimize/surrogate/surrogate.hpp"

namespace shoptwin {

/// The changeovers of one machine that does some setups in a fixed order, with the loading of their tools. It says what
/// another order would add to them, and for that looks only at the setups which the difference can reach.
class ChangeoversInTurn {
 public:
  /// All are on one group, whose tools depend on the order.
  using Turns = std::vector<const Surrogate::Assignment*>;

  explicit ChangeoversInTurn(const QuickMagazine& magazine) : magazine_(magazine) {}

  void set(const Turns& turns);
  const Turns& turns() const { return turns_; }
  Duration total() const { return after_.back().time; }
  /// What they would take more in another order, which differs only from the place `first` to the place `last`. Once it
  /// is clear that this is more than `most`, it stops, and gives some time that is.
  Duration added_by(const Turns& other, int first, int last, Duration most);
  /// The setups that it has looked at so far, which is a measure of its work.
  std::int64_t looks() const { return looks_; }

 private:
  /// Where things stand after some of the turns.
  struct Standing {
    Duration time{};
    int reach = -1;  ///< The furthest place that was looked at to choose the tools that go.
  };

  std::span<const QuickMagazine::Word> held_after(int turns) const {
    return std::span(all_held_).subspan(turns * held_.size(), held_.size());
  }
  /// Changes `held_` over for the setup at that place.
  void take_turn(const Turns& turns, int place, Standing& standing);

  const QuickMagazine& magazine_;
  Turns turns_;
  std::vector<Standing> after_;                ///< No turn, one turn, and so on.
  std::vector<QuickMagazine::Word> all_held_;  ///< The magazine's contents at those points, one after the other.
  std::vector<QuickMagazine::Word> held_;
  std::int64_t looks_ = 0;
};

}  // namespace shoptwin
