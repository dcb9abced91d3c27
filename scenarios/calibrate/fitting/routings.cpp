#include "scenarios/calibrate/fitting/routings.hpp"

#include <algorithm>
#include <span>

#include "planner/core/sorting.hpp"

namespace shoptwin::calibration {
namespace {

/// An order whose first row comes sooner after the log's may have had steps before it.
constexpr Duration kHeadMayBeMissing = 7 * kDay;
/// Of a part's ways, only so many of the commonest are compared, and of each only so many steps.
constexpr std::size_t kMostVariants = 30;
constexpr std::size_t kMostStepsCompared = 60;

/// A step is taken to follow if it did in this share of orders. Less than half, because some take another in its place.
constexpr double kUsualFollower = 0.4;

StepId commonest(const std::map<StepId, int>& counts) {
  return std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
}

}  // namespace

Routings::Routings(Evidence& evidence) : evidence_(evidence) {
  const Steps& steps = evidence.steps;
  std::map<NameId, std::map<std::tuple<std::vector<ActivityId>, bool, bool>, RouteVariant>> variants;
  std::map<std::pair<NameId, ActivityId>, std::map<StepId, int>> machines;
  for (const LogOrderId id : evidence.courses.ids()) {
    const Course& course = evidence.courses[id];
    if (!course.has_begun() || evidence.standards.route(id) != nullptr) continue;
    RouteVariant variant{{},
                         0,
                         course.span.from - evidence.log.span.from >= kHeadMayBeMissing,
                         evidence.log.done_at ? steps[course.passages.back().step].is_done_at
                                              : evidence.log.span.to - course.span.to >= kSilence};
    std::vector<ActivityId> activities;
    std::set<std::string_view> names;
    for (const Passage& passage : course.passages) {
      const Step& step = steps[passage.step];
      ++machines[{step.part, step.activity}][passage.step];
      // A further machine is a further step only if it has the pieces again.
      const bool is_helping = contains(activities, step.activity) && 2 * passage.pieces <= passage.coming;
      if (is_helping || !names.insert(step.name).second) continue;
      variant.steps.push_back(passage.step);
      activities.push_back(step.activity);
    }
    ++variants[evidence.log.orders[id].part]
          .try_emplace({activities, variant.has_beginning, variant.has_end}, variant)
          .first->second.orders;
    note_sequels(course);
    note_repeats(course);
  }
  for (const auto& [part, by_activities] : variants) {
    std::vector<RouteVariant> all;
    for (const auto& [activities, variant] : by_activities) all.push_back(variant);
    std::vector<StepId>& usual = usual_[part] = most_typical(std::move(all));
    for (StepId& step : usual) {
      const ActivityId activity = steps[step].activity;
      if (std::ranges::count(usual, activity, [&](StepId id) { return steps[id].activity; }) == 1)
        step = commonest(machines.at({part, activity}));
    }
    add_shops_tail(part, usual);
  }
  for (const LogOrderId id : evidence.courses.ids()) evidence.courses[id].is_complete = is_complete(id);
}

void Routings::note_sequels(const Course& course) {
  const Steps& steps = evidence_.steps;
  const std::span<const Passage> all =
      std::span(course.passages).last(std::min(kMostStepsCompared, course.passages.size()));
  if (!steps[all.back().step].is_done_at) return;
  ++done_steps_[all.back().step];
  for (std::size_t from = 0; from + 1 < all.size(); ++from) {
    Sequel& sequel = sequels_[steps[all[from].step].trade];
    ++sequel.orders;
    std::set<ActivityId> seen;
    for (std::size_t next = from + 1; next + 1 < all.size(); ++next) {
      if (!seen.insert(steps[all[next].step].trade).second) continue;
      Sequel::Follower& follower = sequel.followers[steps[all[next].step].trade];
      ++follower.orders;
      follower.places += static_cast<double>(next - from) / static_cast<double>(all.size() - from);
      ++follower.steps[all[next].step];
    }
  }
}

void Routings::note_repeats(const Course& course) {
  std::map<ActivityId, std::vector<const Passage*>> by_activity;
  for (const Passage& passage : course.passages)
    by_activity[evidence_.steps[passage.step].activity].push_back(&passage);
  for (const auto& [activity, passages] : by_activity) {
    if (passages.size() < 2 || !std::ranges::all_of(passages, &Passage::is_over)) continue;
    double times = 0;
    for (const Passage* passage : passages)
      times += std::min(1.0, static_cast<double>(passage->pieces) / passage->coming);
    for (Repeats* repeats : {&all_repeats_, &repeats_[evidence_.steps[passages.front()->step].trade]}) {
      repeats->sum += std::max(0.0, times - 1) / (count_of(passages) - 1);
      ++repeats->cases;
    }
  }
}

double Routings::share_of_pieces(StepId step, int machines) const {
  // Each mean leans on the wider one as on a further case.
  double repeats = (all_repeats_.sum + 0.5) / (all_repeats_.cases + 1);
  if (const auto own = repeats_.find(evidence_.steps[step].trade); own != repeats_.end())
    repeats = (own->second.sum + repeats) / (own->second.cases + 1);
  return (1 + repeats * (machines - 1)) / machines;
}

// Steps that the candidate has beyond the ends of an order that the log cuts off do not count against it.
int Routings::likeness(const RouteVariant& candidate, const RouteVariant& other) const {
  std::multiset<ActivityId> unmatched;
  for (std::size_t i = 0; i < std::min(kMostStepsCompared, other.steps.size()); ++i)
    unmatched.insert(evidence_.steps[other.steps[i]].activity);
  const int length = static_cast<int>(std::min(kMostStepsCompared, candidate.steps.size()));
  std::vector<int> matched;
  for (int i = 0; i < length; ++i) {
    if (unmatched.extract(evidence_.steps[candidate.steps[i]].activity)) matched.push_back(i);
  }
  const int first = other.has_beginning || matched.empty() ? 0 : matched.front();
  const int end = other.has_end || matched.empty() ? length : matched.back() + 1;
  return -count_of(unmatched) - (end - first - count_of(matched));
}

std::vector<StepId> Routings::most_typical(std::vector<RouteVariant> variants) const {
  sort_stably(variants, std::greater(), [](const RouteVariant& variant) {
    return std::tuple(variant.orders, variant.has_end, variant.has_beginning);
  });
  variants.resize(std::min(kMostVariants, variants.size()));
  std::vector<std::int64_t> scores;
  for (const RouteVariant& candidate : variants) {
    std::int64_t& score = scores.emplace_back();
    for (const RouteVariant& other : variants) score += std::int64_t{other.orders} * likeness(candidate, other);
  }
  std::vector<StepId> steps = variants[std::ranges::max_element(scores) - scores.begin()].steps;
  put_in_usual_order(steps, variants);
  return steps;
}

// Steps that overlap begin in either order, so the typical order's own may not be the usual one.
void Routings::put_in_usual_order(std::vector<StepId>& steps, const std::vector<RouteVariant>& variants) const {
  const auto activity_of = [&](StepId id) { return evidence_.steps[id].activity; };
  const auto goes_first = [&](StepId one, StepId other) {
    std::int64_t votes = 0;
    for (const RouteVariant& variant : variants) {
      const auto mine = std::ranges::find(variant.steps, activity_of(one), activity_of);
      const auto theirs = std::ranges::find(variant.steps, activity_of(other), activity_of);
      if (mine != theirs && std::max(mine, theirs) != variant.steps.end())
        votes += mine < theirs ? variant.orders : -variant.orders;
    }
    return votes > 0;
  };
  for (std::size_t next = 1; next < std::min(kMostStepsCompared, steps.size()); ++next) {
    for (std::size_t i = next; i > 0 && goes_first(steps[i], steps[i - 1]); --i) std::swap(steps[i], steps[i - 1]);
  }
}

void Routings::add_shops_tail(NameId part, std::vector<StepId>& steps) const {
  Steps& known = evidence_.steps;
  if (done_steps_.empty() || known[steps.back()].is_done_at) return;
  std::vector<std::pair<double, StepId>> tail;
  if (const auto sequel = sequels_.find(known[steps.back()].trade); sequel != sequels_.end()) {
    for (const auto& [trade, follower] : sequel->second.followers) {
      const auto is_it = [&, wanted = trade](StepId id) { return known[id].trade == wanted; };
      if (follower.orders > kUsualFollower * sequel->second.orders && std::ranges::none_of(steps, is_it))
        tail.emplace_back(follower.places / follower.orders, commonest(follower.steps));
    }
  }
  std::ranges::sort(tail);
  tail.emplace_back(1, commonest(done_steps_));
  for (const auto& [place, step] : tail) steps.push_back(known.for_part(part, step));
}

std::span<const StepId> Routings::usual(NameId part) const {
  const auto found = usual_.find(part);
  return found != usual_.end() ? found->second : std::span<const StepId>();
}

std::vector<StepId> Routings::tail(NameId part, std::span<const StepId> so_far) const {
  const Steps& steps = evidence_.steps;
  if (steps[so_far.back()].is_done_at) return {};
  const auto activity_of = [&](StepId id) { return steps[id].activity; };
  const std::span<const StepId> variant = usual(part);
  auto reached = variant.end();
  for (auto step = so_far.rbegin(); step != so_far.rend() && reached == variant.end(); ++step)
    reached = std::ranges::find(variant, activity_of(*step), activity_of);
  std::vector<StepId> whole(so_far.begin(), so_far.end());
  for (const StepId step : std::span(reached == variant.end() ? reached : reached + 1, variant.end())) {
    if (std::ranges::count(so_far, activity_of(step), activity_of) == 0) whole.push_back(step);
  }
  add_shops_tail(part, whole);
  return {whole.begin() + std::ssize(so_far), whole.end()};
}

bool Routings::is_complete(LogOrderId id) const {
  const std::vector<Passage>& passages = evidence_.courses[id].passages;
  const Route* route = evidence_.standards.route(id);
  return std::ranges::any_of(passages, [&](const Passage& passage) {
    const Step& step = evidence_.steps[passage.step];
    if (!passage.is_over) return false;
    if (step.is_done_at) return true;
    if (route != nullptr) {
      // A routing that lacks the step `done_at` ends with its own last.
      return passage.standard && passage.standard.setup + 1 == count_of(route->plan);
    }
    return !evidence_.log.done_at && step.activity == evidence_.steps[usual(step.part).back()].activity;
  });
}

}  // namespace shoptwin::calibration
