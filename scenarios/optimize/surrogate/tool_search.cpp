#include "scenarios/optimize/surrogate/tool_search.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "planner/core/sorting.hpp"
#include "scenarios/optimize/dates.hpp"
#include "scenarios/optimize/surrogate/changeovers_in_turn.hpp"
#include "scenarios/optimize/surrogate/placements.hpp"
#include "scenarios/optimize/surrogate/run_energy.hpp"
#include "scenarios/optimize/tuning.hpp"

namespace shoptwin {
namespace {

/// The setups are numbered as choices. Their dates are the starts in the run, in whole seconds and all different.
Decisions decisions_in(const Surrogate& surrogate, const Schedule& schedule, const Replication& run, bool is_strict) {
  const Shop& shop = surrogate.problem.shop;
  Decisions decisions{Table<OrderId, int>(shop.orders.size()), std::vector<int>(surrogate.choices), {}, is_strict};
  for (const std::vector<Instant>& own : starts_in(shop, schedule, run))
    std::ranges::copy(own, std::back_inserter(decisions.date));
  // Lots that began at one instant keep the order in which they did.
  std::vector<int> first_visit(surrogate.choices, -1);
  for (int number = count_of(run.visits) - 1; number >= 0; --number) {
    const Visit& visit = run.visits[number];
    first_visit[surrogate.plan_options[visit.order].front().first_choice + visit.setup] = number;
  }
  std::vector<int> by_start(surrogate.choices);
  std::iota(by_start.begin(), by_start.end(), 0);
  sort_stably(by_start, {}, [&](int choice) { return std::pair(decisions.date[choice], first_visit[choice]); });
  Instant last = -kLongestRun;
  for (const int choice : by_start) {
    Instant& date = decisions.date[choice];
    last = date = std::max<Instant>(last + std::chrono::seconds(1), std::chrono::floor<std::chrono::seconds>(date));
  }
  // A sequence keeps each lot on its planned group, so the plans follow the lots that went to alternates.
  for (const Surrogate::Step& step : surrogate.steps) {
    if (!is_strict || !step.may_move || first_visit[step.choice] < 0) continue;
    const std::span<const Surrogate::Assignment> assignments = surrogate.assignments_of(step);
    const GroupId visited = run.visits[first_visit[step.choice]].machine;
    const auto there = std::ranges::find(assignments, visited, &Surrogate::Assignment::group);
    if (there != assignments.end()) decisions.option[step.choice] = static_cast<int>(there - assignments.begin());
  }
  return decisions;
}

class ToolSearch {
 public:
  ToolSearch(const Surrogate& surrogate, Decisions first, const Outcome& on_floor, Meter& meter, RandomStream& random)
      : surrogate_(surrogate),
        meter_(meter),
        random_(random),
        present_(std::move(first)),
        best_(present_),
        tried_(present_),
        run_(played(surrogate, present_)),
        energy_(surrogate, run_, on_floor),
        present_energy_(energy_.of(run_)),
        step_of_(surrogate.choices, -1),
        line_of_(surrogate.assignments.size()) {
    make_lines();
    fill_lines();
  }

  /// Gives the best decisions that it met.
  Decisions run() {
    if (choices_.empty() || !std::isfinite(present_energy_)) return best_;
    const double hot = usual_rise() * tuning::kToolsHottest * std::pow(tuning::kToolsCoolestShare, random_.share());
    double least = present_energy_;
    for (double spent = meter_.spent(); spent < 1; spent = meter_.spent()) {
      const double temperature = hot * std::pow(tuning::kToolsCooling, spent);
      for (int move = 0; move < tuning::kMovesAtOneTemperature; ++move) {
        const double tolerance = temperature * random_.tolerance();
        const double energy = try_move(tolerance);
        if (energy > present_energy_ + tolerance) continue;
        std::swap(present_, tried_);
        present_energy_ = energy;
        fill_lines();
        if (energy < least) std::tie(best_, least) = std::tie(present_, energy);
      }
    }
    return best_;
  }

 private:
  /// The setups that rank among each other by their dates: those on one group with one rank class.
  struct Line {
    std::vector<int> choices{};  ///< By their dates.
    /// Only where one machine does nothing else, and its tools depend on the order.
    std::optional<ChangeoversInTurn> changeovers{};
  };

  static SurrogateRun played(const Surrogate& surrogate, const Decisions& decisions) {
    SurrogateRun run(surrogate);
    run.play(decisions, 0);
    return run;
  }

  const Surrogate::Step& step_of(int choice) const { return surrogate_.steps[step_of_[choice]]; }
  int planned(int choice) const { return step_of(choice).first_assignment + present_.option[choice]; }
  const Surrogate::Assignment& assignment_of(int choice) const { return surrogate_.assignments[planned(choice)]; }

  void make_lines() {
    std::map<std::pair<GroupId, int>, int> numbers;
    Table<GroupId, int> lines_on(surrogate_.groups.size());
    for (int number = 0; number < count_of(surrogate_.steps); ++number) {
      const Surrogate::Step& step = surrogate_.steps[number];
      if (step.is_resumed || step_of_[step.choice] >= 0) continue;
      step_of_[step.choice] = number;
      choices_.push_back(step.choice);
      for (int one = step.first_assignment; one < step.first_assignment + step.assignments; ++one) {
        const GroupId group = surrogate_.assignments[one].group;
        const auto [entry, is_new] = numbers.try_emplace({group, step.rank_class}, count_of(numbers));
        line_of_[one] = entry->second;
        lines_on[group] += is_new ? 1 : 0;
      }
      if (std::ranges::any_of(surrogate_.assignments_of(step), [](const auto& one) { return one.tools != nullptr; }))
        with_tools_.push_back(step.choice);
    }
    lines_.resize(numbers.size());
    for (const auto& [key, number] : numbers) {
      const Surrogate::Group& group = surrogate_.groups[key.first];
      if (group.magazine != nullptr && group.members == 1 && lines_on[key.first] == 1)
        lines_[number].changeovers.emplace(*group.magazine);
    }
  }

  void fill_lines() {
    for (Line& line : lines_) line.choices.clear();
    // They are nearly in order already, which insertion sort is quick for.
    const auto is_earlier = [&](int a, int b) {
      return std::pair(present_.date[a], a) < std::pair(present_.date[b], b);
    };
    for (auto next = choices_.begin(); next != choices_.end(); ++next) {
      if (next != choices_.begin() && is_earlier(*next, next[-1]))
        std::rotate(std::upper_bound(choices_.begin(), next, *next, is_earlier), next, next + 1);
    }
    for (const int choice : choices_) lines_[line_of_[planned(choice)]].choices.push_back(choice);
    for (Line& line : lines_) {
      if (!line.changeovers) continue;
      set_turns(line.choices);
      if (turns_ != line.changeovers->turns()) line.changeovers->set(turns_);
    }
    meter_.count(tuning::kFillingSetupNs * count_of(choices_));
  }

  void set_turns(const std::vector<int>& choices) {
    turns_.clear();
    for (const int choice : choices) turns_.push_back(&assignment_of(choice));
  }

  /// The median of what a move that makes things worse adds to the energy. Temperatures are measured in it.
  double usual_rise() {
    std::vector<double> rises;
    for (int move = 0; move < tuning::kMovesToMeasure && meter_.spent() < tuning::kShareToMeasure; ++move) {
      const double rise = try_move(HUGE_VAL) - present_energy_;
      if (rise > 0 && std::isfinite(rise)) rises.push_back(rise);
    }
    std::ranges::sort(rises);
    return rises.empty() ? 0 : rises[rises.size() / 2];
  }

  /// Puts a neighbour of the present decisions into `tried_`, and gives its energy. That is infinite if the move came
  /// to nothing, or if it seemed to add more than `tolerance` and was not played.
  double try_move(double tolerance) {
    meter_.count(tuning::kToolMoveNs);
    const bool is_for_tools = !with_tools_.empty() && random_.chance(tuning::kAimAtTools);
    const int choice = random_.pick(is_for_tools ? with_tools_ : choices_);
    const bool may_change_group = step_of(choice).may_move && step_of(choice).assignments > 1;
    const bool has_moved =
        may_change_group && random_.chance(tuning::kToOtherGroup) ? change_group(choice) : reorder(choice, tolerance);
    if (!has_moved) return HUGE_VAL;
    const std::int64_t looks = run_.looks();
    run_.play(tried_, 0);
    meter_.count(
        static_cast<std::int64_t>(tuning::kSurrogateStepNs + tuning::kSurrogateSetupNs * count_of(surrogate_.steps)) +
        tuning::kLookNs * (run_.looks() - looks));
    return energy_.of(run_);
  }

  /// Some place of the line other than `from`, mostly a near one. Of a few, it takes the one whose setup has the
  /// shortest changeover beside the neighbour that it would get at `from`.
  int partner_for(const Line& line, int from) {
    const int places = count_of(line.choices);
    const int furthest = random_.chance(tuning::kAnywhereInLine) ? places : tuning::kFurthestLot;
    const int low = std::max(0, from - furthest);
    const int high = std::min(places - 1, from + furthest);
    int best = from;
    Duration least = kNever;
    for (int draw = random_.below(tuning::kPartnersCompared); draw >= 0; --draw) {
      int place = low + random_.below(high - low);
      place += place >= from ? 1 : 0;
      const int beside = place > from ? from - 1 : from + 1;
      const Duration time = beside < 0 || beside == places
                                ? least - Duration(1)
                                : distance(assignment_of(line.choices[beside]), assignment_of(line.choices[place]));
      if (time < least) std::tie(best, least) = std::pair(place, time);
    }
    return best;
  }

  /// The changeovers from each to the other, if a magazine kept only the tools of its last setup.
  static Duration distance(const Surrogate::Assignment& a, const Surrogate::Assignment& b) {
    const auto one_way = [](const Surrogate::Assignment& from, const Surrogate::Assignment& to) {
      const int loads =
          to.tools == nullptr ? 0 : to.tools->magazine->copies_beyond(to.tools->needs.tools, from.tools->needs.tools);
      // In a pool, even tools that take no time to load keep the lots apart.
      return Surrogate::setting_up(&from, to, loads) + Duration(loads);
    };
    return one_way(a, b) + one_way(b, a);
  }

  /// Brings the setup at `to` to the place `from`, in `order_`. Gives the furthest place that changed.
  int bring(int from, int to) {
    const auto forwards = [&](auto first, int distance, int left) {
      const double kind = random_.share();
      if (kind < tuning::kTurnRound) {
        std::reverse(first, first + distance + 1);
      } else if (kind < tuning::kTurnRound + tuning::kChangePlaces) {
        std::iter_swap(first, first + distance);
      } else {
        // The setups behind it may share its tools, so some come along.
        const int along = static_cast<int>(std::pow(left - distance, random_.share() * random_.share())) - 1;
        std::rotate(first, first + distance, first + distance + along + 1);
        return distance + along;
      }
      return distance;
    };
    return to > from ? from + forwards(order_.begin() + from, to - from, count_of(order_) - from)
                     : from - forwards(order_.rend() - 1 - from, from - to, from + 1);
  }

  bool reorder(int choice, double tolerance) {
    Line& line = lines_[line_of_[planned(choice)]];
    if (line.choices.size() < 2) return false;
    const int from = static_cast<int>(std::ranges::find(line.choices, choice) - line.choices.begin());
    order_ = line.choices;
    const auto [first, last] = std::minmax({from, bring(from, partner_for(line, from))});
    // Most orders only add tool loads, and counting those is far quicker than playing the shop through.
    if (line.changeovers && std::isfinite(tolerance) && !random_.chance(tuning::kPlayAnyway)) {
      const Duration most = from_seconds(tolerance / energy_.for_changeover());
      const std::int64_t looks = line.changeovers->looks();
      set_turns(order_);
      const Duration added = line.changeovers->added_by(turns_, first, last, most);
      meter_.count(tuning::kLookNs * (line.changeovers->looks() - looks));
      if (added > most) return false;
    }
    tried_ = present_;
    const Company company = any_company();
    for (int place = first; place <= last; ++place)
      set_date(order_[place], present_.date[line.choices[place]], company);
    return true;
  }

  /// Which of an order's other setups move as far in time as the one that is moved. Without them, its lot may not be
  /// there when its turn comes.
  enum class Company { none, without_tools, all };

  Company any_company() {
    const double draw = random_.share();
    return draw < tuning::kMovesAlone         ? Company::none
           : draw < 1 - tuning::kMovesWithAll ? Company::without_tools
                                              : Company::all;
  }

  void set_date(int choice, Instant date, Company company) {
    tried_.date[choice] = date;
    if (company == Company::none) return;
    const Surrogate::PlanOption& plan = surrogate_.plan_options[step_of(choice).order].front();
    for (int other = plan.first_choice; other < plan.first_choice + plan.setups(); ++other) {
      if (step_of_[other] < 0 || assignment_of(other).group == assignment_of(choice).group) continue;
      if (company == Company::all || assignment_of(other).tools == nullptr)
        tried_.date[other] =
            std::clamp(present_.date[other] + date - present_.date[choice], -kLongestRun / 2, kLongestRun / 2);
    }
  }

  /// Moves the setup to another group, beside one that is like it and about as urgent. That one may go the other way.
  bool change_group(int choice) {
    const Surrogate::Step& step = step_of(choice);
    const int option = (present_.option[choice] + 1 + random_.below(step.assignments - 1)) % step.assignments;
    const Surrogate::Assignment& there = surrogate_.assignments[step.first_assignment + option];
    const std::vector<int>& line = lines_[line_of_[step.first_assignment + option]].choices;
    tried_ = present_;
    tried_.option[choice] = option;
    if (line.empty()) return true;
    const auto same_time = static_cast<int>(
        std::ranges::lower_bound(line, present_.date[choice], {}, [&](int one) { return present_.date[one]; }) -
        line.begin());
    const int furthest = random_.chance(tuning::kAnywhereInLine) ? count_of(line) : tuning::kFurthestLot;
    const int low = std::max(0, same_time - furthest);
    const int places = std::min(count_of(line), same_time + furthest) - low;
    int partner = line[low + random_.below(places)];
    for (int draw = random_.below(tuning::kPartnersCompared); draw > 0; --draw) {
      const int other = line[low + random_.below(places)];
      if (distance(assignment_of(other), there) < distance(assignment_of(partner), there)) partner = other;
    }
    const Company company = any_company();
    const std::chrono::seconds beside(random_.chance(tuning::kEitherWay) ? 1 : -1);
    set_date(choice, present_.date[partner] + beside, company);
    const std::span<const Surrogate::Assignment> partners = surrogate_.assignments_of(step_of(partner));
    const auto back = std::ranges::find(partners, assignment_of(choice).group, &Surrogate::Assignment::group);
    if (back != partners.end() && step_of(partner).may_move && random_.chance(tuning::kExchangeGroups)) {
      tried_.option[partner] = static_cast<int>(back - partners.begin());
      set_date(partner, present_.date[choice], company);
    }
    return true;
  }

  const Surrogate& surrogate_;
  Meter& meter_;
  RandomStream& random_;
  Decisions present_;
  Decisions best_;
  Decisions tried_;
  SurrogateRun run_;
  RunEnergy energy_;
  double present_energy_;
  std::vector<int> step_of_;     ///< For each choice, the step of its first lot that has yet to begin; -1 if none.
  std::vector<int> line_of_;     ///< For each assignment of those steps.
  std::vector<int> choices_;     ///< Those that have such a step, by their dates.
  std::vector<int> with_tools_;  ///< Those of them that can be on a group whose tools depend on the order.
  std::vector<Line> lines_;
  // For one move.
  std::vector<int> order_;
  ChangeoversInTurn::Turns turns_;
};

}  // namespace

Candidate keep_tools_in(const Surrogate& surrogate, Candidate present, const Schedule& schedule, const Replication& run,
                        bool is_strict, Meter& meter, RandomStream& random) {
  const Decisions best =
      ToolSearch(surrogate, decisions_in(surrogate, schedule, run, is_strict), run.outcome, meter, random).run();
  if (!is_strict) {
    Candidate candidate = candidate_on_groups(surrogate, std::move(present), best.option);
    add_dates(surrogate, best.date, candidate);
    return candidate;
  }
  SurrogateRun last(surrogate);
  last.play(best, 0);
  if (last.begun().size() < surrogate.steps.size()) return present;
  std::vector<Placement> placements;
  for (const int step : last.begun())
    placements.push_back({step, last.played(step).assignment, last.played(step).start});
  sort_stably(placements, {}, &Placement::start);
  return candidate_of(surrogate, std::move(present), placements);
}

}  // namespace shoptwin
