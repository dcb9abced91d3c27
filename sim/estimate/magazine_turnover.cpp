#include "sim/estimate/magazine_turnover.hpp"

#include <algorithm>
#include <cmath>

namespace shoptwin {
namespace {

/// The chance that something which is in this share of all setups is in at least one of so many.
double in_any_of(double setups, double share) { return 1 - std::pow(1 - std::clamp(share, 0.0, 1.0), setups); }

}  // namespace

// This is Che's approximation for a cache: it holds what the last so many requests asked for.
MagazineTurnover::MagazineTurnover(const Shop& shop, GroupId group, double setups,
                                   const std::map<ToolId, double>& setups_with)
    : group_(&shop.machines[group]) {
  const std::optional<int> pockets = shop.pockets_left(group);
  const auto pockets_for = [&](double in_a_row) {
    double sum = 0;
    for (const auto& [tool, users] : setups_with)
      sum += shop.pockets_for(group, tool) * in_any_of(in_a_row, users / setups);
    return sum;
  };
  if (!pockets || setups <= 0 || pockets_for(HUGE_VAL) <= *pockets) return;
  // Each round takes the square root of the ratio between the two, which leaves far less than a thousandth.
  constexpr int kRounds = 20;
  constexpr double kMoreThanAnyRunHas = 1e12;
  double too_many = kMoreThanAnyRunHas;
  setups_that_fit_ = 1;
  for (int round = 0; round < kRounds; ++round) {
    const double middle = std::sqrt(setups_that_fit_ * too_many);
    (pockets_for(middle) <= *pockets ? setups_that_fit_ : too_many) = middle;
  }
}

double MagazineTurnover::chance_of_finding(ToolId tool, double others, double others_with_it) const {
  const double machines = group_->count;
  const double is_recent = others_with_it > 0 ? in_any_of(setups_that_fit_, others_with_it / others) : 0;
  if (contains(group_->loaded, tool)) {
    const double is_early = std::min(1.0, setups_that_fit_ / (others / machines + 1));
    return is_early + (1 - is_early) * is_recent;
  }
  // Each machine that ever needs the tool has to load it a first time.
  const double users = others_with_it + 1;
  return std::min(is_recent, 1 - machines * in_any_of(users, 1 / machines) / users);
}

}  // namespace shoptwin
