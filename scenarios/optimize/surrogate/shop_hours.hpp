#pragma once

#include <deque>

#include "planner/core/working_time.hpp"
#include "sim/model/shop.hpp"

namespace shoptwin {

/// When each machine can work: it is open, not in maintenance, and somebody is on shift who can do what it needs.
class ShopHours {
 public:
  struct OfMachine {
    const WorkingTime* changing_over;
    const WorkingTime* working;
  };

  ShopHours(const Shop& shop, Instant until);

  /// When the group's lots can start.
  const WorkingTime& open(GroupId group) const { return *open_[group]; }
  /// A supplier has one member.
  const OfMachine& of(GroupId group, int member) const {
    return members_[group][std::min<std::size_t>(member, members_[group].size() - 1)];
  }
  /// When any machine can do anything.
  const WorkingTime& of_shop() const { return *any_; }

 private:
  /// Equal hours are kept once, so that they can be told by their address.
  const WorkingTime* kept(std::vector<Period> open);

  Instant until_;
  std::deque<WorkingTime> store_;
  std::map<std::vector<Period>, const WorkingTime*> known_;
  Table<GroupId, const WorkingTime*> open_;
  Table<GroupId, std::vector<OfMachine>> members_;  ///< Just one where they are alike.
  const WorkingTime* any_ = nullptr;
};

}  // namespace shoptwin
