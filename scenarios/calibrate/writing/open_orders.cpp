#include "scenarios/calibrate/writing/open_orders.hpp"

#include <algorithm>

namespace shoptwin::calibration {
namespace {

/// A learned step on its machine, and on the others on which its part has had it.
RouteStep with_candidates(const Twin& twin, StepId id) {
  RouteStep step{{}, {id}};
  for (const StepId other : twin.times.named(twin.steps()[id].part, twin.steps()[id].name)) {
    if (other != id) step.on.push_back(other);
  }
  return step;
}

class OrderOpener {
 public:
  OrderOpener(Twin& twin, LogOrderId id, const Outlook* outlook)
      : twin_(twin),
        course_(twin.evidence.courses[id]),
        part_(twin.log().orders[id].part),
        outlook_(outlook),
        routing_(order_.routing) {
    order_.id = id;
    order_.quantity = course_.has_begun() ? course_.quantity : outlook->quantity;
    order_.release = course_.has_begun() ? course_.span.from : outlook->first_start;
  }

  OpenOrder open() && {
    if (const Route* route = twin_.standards().route(order_.id)) {
      follow_standard(*route);
    } else {
      follow_log();
    }
    if (course_.has_begun()) find_progress();
    return std::move(order_);
  }

 private:
  void follow_standard(const Route& route) {
    routing_ = routing_of(route);
    for (const Passage& passage : course_.passages) {
      if (passage.standard) routing_[passage.standard.setup].passage = &passage;
    }
    const Product& part = twin_.standards().shop().parts[route.part];
    order_.has_own_routing = static_cast<bool>(part.owner);
    if (outlook_ != nullptr && part.routed) follow_outlook();
  }

  /// Gives a standard routing the machines, and the further steps, that the order is known to have had.
  void follow_outlook() {
    for (RouteStep& step : routing_) {
      if (step.passage == nullptr || step.passage->is_over) continue;
      for (const int job : step.passage->jobs) take_machine(step, twin_.evidence.jobs[job].step);
    }
    auto latest = std::ranges::find_if(routing_.rbegin(), routing_.rend(), [](const RouteStep& step) {
                    return step.passage;
                  }).base();
    for (const auto& [id, standard] : outlook_->steps) {
      if (standard) {
        latest = std::ranges::find_if(routing_, [&, setup = standard.setup](const RouteStep& step) {
          return step.standard && step.standard.setup == setup;
        });
        take_machine(*latest, id);
      } else {
        latest = routing_.insert(std::min(latest, routing_.end() - 1), RouteStep{{}, {id}});
        order_.has_own_routing = true;
      }
      ++latest;
    }
    const auto done = std::ranges::find_if(
        routing_, [&](const RouteStep& step) { return step.standard && twin_.steps().is_done_at(step.standard); });
    if (routing_.end() - done > 1) {
      routing_.erase(done + 1, routing_.end());
      order_.has_own_routing = true;
    }
  }

  void take_machine(RouteStep& step, StepId id) {
    const GroupId group = twin_.standards().group(twin_.steps()[id].machine);
    const bool is_candidate = step.standard.sheet_on(group) != nullptr;
    if (contains(step.on, id) || (!is_candidate && !step.standard.could_be_done_on(twin_.standards().shop(), group)))
      return;
    step.on.push_back(id);
    if (group != step.standard.planned().machine || !step.standard.sheet().alternates.empty())
      order_.has_own_routing = true;
  }

  void follow_log() {
    for (const Passage& passage : course_.passages) routing_.push_back({{}, {passage.step}, 1, &passage});
    for (const Steps::Found& found : outlook_ != nullptr ? outlook_->steps : std::vector<Steps::Found>())
      routing_.push_back({{}, {found.step}});
    std::ranges::stable_partition(routing_,
                                  [&](const RouteStep& step) { return !twin_.steps()[step.on[0]].is_done_at; });
    std::map<ActivityId, int> machines;
    std::vector<StepId> so_far;
    for (const RouteStep& step : routing_) ++machines[twin_.steps()[so_far.emplace_back(step.on[0])].activity];
    for (RouteStep& step : routing_)
      step.share = twin_.routings.share_of_pieces(step.on[0], machines[twin_.steps()[step.on[0]].activity]);
    for (const StepId id : twin_.routings.tail(part_, so_far)) routing_.push_back(with_candidates(twin_, id));
    const auto is_same = [](const RouteStep& own, StepId usual) { return own.on[0] == usual && own.share == 1; };
    order_.has_own_routing = !std::ranges::equal(routing_, twin_.routings.usual(part_), is_same);
  }

  void find_progress() {
    const Order* continued = twin_.evidence.continued(order_.id);
    const auto begun = std::ranges::find_if(routing_.rbegin(), routing_.rend(), [](const RouteStep& step) {
                         return step.passage;
                       }).base();
    // A step without rows behind the order was not booked, or came before the log.
    const auto is_open = [&](const RouteStep& step) {
      return step.passage != nullptr ? !step.passage->is_over : !step.standard;
    };
    const auto present = std::min(std::find_if(routing_.begin(), begun, is_open), routing_.end() - 1);
    order_.steps_over = static_cast<int>(present - routing_.begin());
    int alive = order_.quantity - (continued != nullptr ? continued->lost : 0);
    for (auto step = routing_.begin(); step != routing_.end(); ++step) {
      int pieces = continued != nullptr && step->standard ? continued->done(step->standard.setup) : 0;
      if (step->passage != nullptr) pieces = pieces_through(*step);
      if (step < present && step->passage != nullptr) alive = std::max(1, alive - step->passage->scrap);
      order_.through.push_back(step < present ? alive : std::min(pieces, alive - 1));
    }
    if (present->passage != nullptr && present->passage->is_running) find_return(*present);
    const bool is_under_way =
        present->passage != nullptr && (present->passage->is_running || is_recent(*present->passage));
    if (is_under_way || present == routing_.begin()) return;
    if (present->passage != nullptr && !twin_.steps()[present->passage->step].is_done_at) return;
    // A last step that has been put aside waits as one that has not begun.
    if (const Passage* last = (present - 1)->passage) {
      order_.wait_left = twin_.waits.left_after(*last, step_of(twin_, part_, *present));
      if (present->passage != nullptr) order_.through[order_.steps_over] = 0;
    }
  }

  bool is_recent(const Passage& passage) const {
    return !passage.is_over &&
           twin_.evidence.machine_of(passage.step).hours.open_time({passage.end, twin_.now()}) < kShift;
  }

  /// With those that rows which are still running have probably made.
  int pieces_through(const RouteStep& step) const {
    double pieces = step.passage->pieces;
    for (const int place : step.passage->jobs) {
      const Job& job = twin_.evidence.jobs[place];
      const Line run = twin_.times.of(job.step).run;
      const double unbooked_s = job.pieces() > 0 ? job.running_s : job.running_s + job.run_s;
      const double spent_s = unbooked_s * twin_.standards().spec(twin_.steps()[job.step].machine).efficiency;
      if (run.each_s > 0) pieces += std::max(0.0, spent_s - (job.pieces() > 0 ? 0 : run.fixed_s)) / run.each_s;
    }
    // One piece is what tells the floor that the machine is set up for it.
    const bool is_on_machine = step.passage->is_running || is_recent(*step.passage);
    return static_cast<int>(std::clamp<double>(pieces / step.share, is_on_machine ? 1 : 0, order_.quantity));
  }

  /// A count of pieces cannot say how far a lot has come at a supplier, in a furnace, or in a time for the whole lot.
  void find_return(const RouteStep& step) {
    const StepId id = step.passage->step;
    const MachineGroup& group = twin_.standards().spec(twin_.steps()[id].machine);
    const StepTimes times = twin_.times.of(id);
    if (!group.unlimited && !group.charge && times.run.each_s > 0) return;
    const WorkingTime& hours = twin_.evidence.machine_of(id).hours;
    const Instant start = twin_.evidence.jobs[step.passage->jobs.back()].start;
    const Duration length = from_seconds(times.run.at(order_.quantity) / group.efficiency);
    const Calendar calendar = twin_.standards().shop().calendars[group.calendar].reaching_back_to(start);
    order_.back =
        std::max(twin_.now(), times.lead_days ? calendar.end_of_lead(start, *times.lead_days, twin_.log().clock)
                                              : hours.first_at(hours.reading(start) + length));
    std::fill(order_.through.begin() + order_.steps_over, order_.through.end(), 0);
  }

  Twin& twin_;
  const Course& course_;
  NameId part_;
  const Outlook* outlook_;
  OpenOrder order_;
  Routing& routing_;
};

}  // namespace

StepId step_of(const Twin& twin, NameId part, const RouteStep& step) {
  return !step.on.empty() ? step.on.front() : twin.steps().planned(part, step.standard);
}

Routing routing_of(const Route& route) {
  Routing routing;
  for (int setup = 0; setup < count_of(route.plan); ++setup) routing.push_back({{&route, setup}, {}});
  return routing;
}

Routing routing_of(const Twin& twin, NameId part) {
  if (const Route* route = twin.standards().part_route(part)) return routing_of(*route);
  Routing routing;
  for (const StepId id : twin.routings.usual(part)) routing.push_back(with_candidates(twin, id));
  return routing;
}

OpenOrder open_order(Twin& twin, LogOrderId order, const Outlook* outlook) {
  return OrderOpener(twin, order, outlook).open();
}

}  // namespace shoptwin::calibration
