#pragma once

#include <deque>

#include "scenarios/optimize/surrogate/hours.hpp"
#include "sim/model/shop.hpp"

namespace shoptwin {

/// When each machine can work: it is open, not in maintenance, and somebody is on shift who can do what it needs.
class ShopHours {
 public:
  struct OfMachine {
    const Hours* changing_over;
    const Hours* working;
  };

  ShopHours(const Shop& shop, Instant until);

  /// When the group's lots can start.
  const Hours& open(GroupId group) const { return *open_[group]; }
  /// A supplier has one member.
  const OfMachine& of(GroupId group, int member) const {
    return members_[group][std::min<std::size_t>(member, members_[group].size() - 1)];
  }
  /// When any machine can do anything.
  const Hours& of_shop() const { return *any_; }

 private:
  /// Equal hours are kept once, so that they can be told by their address.
  const Hours* kept(std::vector<Period> open);

  Instant until_;
  std::deque<Hours> store_;
  std::map<std::vector<Period>, const Hours*> known_;
  Table<GroupId, const Hours*> open_;
  Table<GroupId, std::vector<OfMachine>> members_;  ///< Just one where they are alike.
  const Hours* any_ = nullptr;
};

}  // namespace shoptwin
