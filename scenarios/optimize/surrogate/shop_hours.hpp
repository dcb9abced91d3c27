#pragma once

#include <deque>
#include <map>
#include <tuple>

#include "planner/core/working_time.hpp"
#include "planner/model/compiled_setup.hpp"
#include "sim/model/shop.hpp"

namespace shoptwin {

/// When each machine can work: it is open, not in maintenance, and somebody is on shift who can do what it needs.
class ShopHours {
 public:
  struct OfMachine {
    const WorkingTime* changing_over;
    const WorkingTime* working;
    const WorkingTime* loading;  ///< At a pool's station.
  };

  ShopHours(const Shop& shop, Instant until);

  /// When the group's lots can start.
  const WorkingTime& open(GroupId group) const { return *open_[group]; }
  /// A supplier has one member.
  const OfMachine& of(GroupId group, int member) const {
    return members_[group][std::min<std::size_t>(member, members_[group].size() - 1)];
  }
  /// The same for a setup, which may name people of its own.
  const OfMachine& of(const CompiledSetup& setup, int member) const {
    const std::vector<OfMachine>& members = setup.staffing.is_skill() ? with_skills(setup) : members_[setup.machine];
    return members[std::min<std::size_t>(member, members.size() - 1)];
  }
  /// When the people who prepare a setup are on shift. The machine need not be open.
  const WorkingTime& preparing(const CompiledSetup& setup) const;
  /// The instant itself if the group has the machine with this number then, or else when it next has it.
  Instant next_there(GroupId group, int member, Instant from) const;
  /// When any machine can do anything.
  const WorkingTime& of_shop() const { return *any_; }

 private:
  using Crews = std::vector<CrewId>;

  /// Equal hours are kept once, so that they can be told by their address.
  const WorkingTime* kept(std::vector<Period> open) const;
  /// The part of the periods in which one of the crews is on shift; all of them if there are no crews.
  std::vector<Period> manned(const std::vector<Period>& periods, const Crews& crews) const;
  std::vector<OfMachine> members_of(const MachineGroup& group, const Crews& crew, const Crews& setup_crew) const;
  const std::vector<OfMachine>& with_skills(const CompiledSetup& setup) const;

  const Shop& shop_;
  Instant until_;
  Table<CalendarId, std::vector<Period>> calendars_;
  bool fixtures_are_loaded_;
  // Which people a setup needs depends on the plan, so their hours are laid out when they are first asked for.
  mutable std::deque<WorkingTime> store_;
  mutable std::map<std::vector<Period>, const WorkingTime*> known_;
  mutable std::map<std::tuple<GroupId, Crews, Crews>, std::vector<OfMachine>, std::less<>> with_skills_;
  mutable std::map<Crews, const WorkingTime*> on_shift_;
  Table<GroupId, const WorkingTime*> open_;
  Table<GroupId, std::vector<OfMachine>> members_;  ///< Just one where they are alike.
  const WorkingTime* any_ = nullptr;
};

}  // namespace shoptwin
