#include "scenarios/decide/standing.hpp"

#include <algorithm>

#include "scenarios/experiment/planning.hpp"
#include "scenarios/experiment/worker_pool.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {

void Standing::extend_to(int replication, const Execution& execution) {
  if (before_ == nullptr) return;
  const Scenario& scenario = before_->scenario();
  std::vector<int> wanted;
  std::vector<std::string> requests;
  for (int number = count_of(known_) + 1; number <= (scenario.has_chance ? replication : 1); ++number) {
    const auto own = before_->results.outcomes.find(number);
    const bool is_known = own != before_->results.outcomes.end() && own->second.orders_open == 0;
    known_.push_back(is_known ? Deliveries::of(own->second) : Deliveries());
    if (is_known) continue;
    wanted.push_back(number);
    requests.push_back(packed(number));
  }
  if (wanted.empty()) return;
  RouteBook book(scenario.shop, RouteBook::Alternates::always);
  const Schedule schedule = schedule_of(*before_, book);
  WorkerPool pool(std::min(execution.jobs, count_of(wanted)), [&](const std::string& request) {
    int number = 0;
    unpack(request, number);
    const Replication run = simulate(book, schedule, {scenario.seed, number}, {}, Until::all_done);
    return packed(run.ending == Replication::Ending::finished ? Deliveries::of(run.outcome) : Deliveries());
  });
  double finished = 0;
  pool.run(requests, [&](std::size_t i, std::string answer) {
    unpack(std::move(answer), known_[wanted[i] - 1]);
    execution.progress("Simulating", ++finished / count_of(wanted));
  });
}

const Deliveries& Standing::in(int replication) const {
  static const Deliveries no_work{true};
  return before_ == nullptr ? no_work : known_.at(before_->scenario().has_chance ? replication - 1 : 0);
}

}  // namespace shoptwin
