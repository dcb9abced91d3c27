#include "scenarios/decide/places.hpp"

#include <algorithm>

#include "scenarios/document/limits.hpp"
#include "scenarios/experiment/planning.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin {
namespace {

/// Those of the other orders and streams that a new order may pass, and the default.
std::set<int> priorities_in(const Run& booked) {
  std::set<int> levels{0};
  for (const Order& order : booked.shop().orders) levels.insert(order.ranking_priority());
  for (const Arrivals& stream : booked.shop().arrivals) levels.insert(stream.pattern.priority);
  // The new order may get one more than the highest of these, and must still come behind every rush order.
  levels.erase(levels.lower_bound(limits::kRushPriority - 1), levels.end());
  return levels;
}

/// Sorted, each once, and as a scenario can name them.
std::vector<Instant> tidied(const WallClock& clock, std::vector<Instant> instants) {
  for (Instant& instant : instants) instant = writable(clock, instant);
  std::ranges::sort(instants);
  instants.erase(std::unique(instants.begin(), instants.end()), instants.end());
  return instants;
}

/// The releases with which the order would reach one of its machines just as another lot takes or leaves that.
std::vector<Instant> releases_to_try(const Run& booked, const Run& before, Instant earliest) {
  RouteBook own_book(booked.shop());
  const OrderId id = new_order(booked.shop());
  const Schedule alone{{schedule_of(booked, own_book).routes[id]}, {}, {}, id, earliest};
  std::multimap<GroupId, Duration> ways;
  for (const Visit& visit : simulate(own_book, alone, {.means = true}, {.visits = true}).visits) {
    if (visit.lot == 0 && !booked.shop().machines[visit.machine].unlimited)
      ways.emplace(visit.machine, visit.queued - earliest);
  }
  RouteBook book(before.shop());
  const Replication others =
      simulate(book, schedule_of(before, book), typical_sampling(before.scenario()), {.visits = true});
  std::vector<Instant> releases{earliest};
  for (const Visit& visit : others.visits) {
    for (auto [way, end] = ways.equal_range(visit.machine); way != end; ++way) {
      releases.push_back(visit.start - way->second);
      if (visit.end != kNever) releases.push_back(visit.end - way->second);
    }
    // A fixture, tool or person can be in the way too, wherever it is.
    if (visit.end != kNever) releases.push_back(visit.end);
  }
  Instant last = std::max(earliest, others.outcome.end);
  constexpr int kEvenSteps = 64;
  for (int step = 1; step <= kEvenSteps; ++step) releases.push_back(earliest + (last - earliest) * step / kEvenSteps);
  // Once all else is done, it can harm nobody.
  for (const auto& [number, outcome] : before.results.outcomes) last = std::max(last, outcome.end);
  releases.push_back(last);
  // Under chance the minute hardly matters, and nobody releases an order on a Sunday.
  if (booked.scenario().has_chance) {
    const Shop& shop = booked.shop();
    const Calendar& calendar = shop.calendars[shop.machines[booked.plans.of(shop, id).front().machine].calendar];
    for (Instant& release : releases) {
      if (release > earliest) release = calendar.next_open(release, last);
    }
  }
  std::erase_if(releases, [&](Instant release) {
    return release != earliest && (release < earliest || release >= before.shop().horizon);
  });
  return tidied(booked.shop().clock, std::move(releases));
}

/// The dates at which the order would pass another in rank. Under the rules with a date for each setup that happens in
/// between too.
std::vector<Instant> rank_dates_to_try(const Run& booked, Instant earliest) {
  std::vector<Instant> dates{earliest};
  for (const Order& order : booked.shop().orders) {
    if (order.ranking_due() != kNever) dates.push_back(order.ranking_due());
  }
  for (const Arrivals& stream : booked.shop().arrivals) dates.push_back(earliest + stream.due_after.value_or(kNoTime));
  const auto [low, high] = std::ranges::minmax(dates);
  const int steps = booked.scenario().dispatching.rule == DispatchRule::edd ? 0 : 128;
  for (int step = 1; step < steps; ++step) dates.push_back(low + (high - low) * step / steps);
  // It loses a tie, having come last.
  dates.push_back(low - std::chrono::seconds(1));
  return tidied(booked.shop().clock, std::move(dates));
}

}  // namespace

OrderId new_order(const Shop& shop) {
  return OrderId(shop.orders.size() - 1 -
                 static_cast<std::size_t>(std::ranges::count_if(shop.orders, &Order::is_forecast)));
}

Instant writable(const WallClock& clock, Instant instant) {
  Instant whole = std::chrono::ceil<std::chrono::seconds>(instant);
  while (clock.instant(clock.local(whole)) != whole) whole += std::chrono::minutes(1);
  return whole;
}

Place first_place(const Run& booked, Instant earliest) {
  return {*priorities_in(booked).rbegin() + 1, earliest, earliest};
}

std::vector<Place> places_one_behind(const Place& place, const Shop& shop, const std::vector<Visit>& visits) {
  const OrderId id = new_order(shop);
  std::vector<Place> places;
  for (auto own = visits.begin(); own != visits.end(); ++own) {
    if (own->order != id || own->lot != 0 || shop.machines[own->machine].unlimited) continue;
    Instant next_comes = kNever;
    for (const Visit& later : std::span(own, visits.end())) {
      if (later.order != id && later.machine == own->machine) next_comes = std::min(next_comes, later.queued);
    }
    if (next_comes == kNever) continue;
    // By then the other has taken the machine.
    const Instant until = writable(shop.clock, std::max(next_comes, own->start) + Duration(1));
    Place& behind = places.emplace_back(place);
    (own->setup == 0 ? behind.release : behind.not_before[own->setup]) = until;
    // Holds that the order no longer reaches in time say nothing.
    std::erase_if(behind.not_before, [&](const auto& hold) { return hold.first > own->setup && hold.second <= until; });
  }
  return places;
}

Ladders places_to_try(const Run& booked, const Run* before, Instant earliest) {
  if (before == nullptr) return {{Ladder{Place{0, earliest, earliest}}}};
  const std::vector<Instant> releases = releases_to_try(booked, *before, earliest);
  const std::set<int> levels = priorities_in(booked);
  std::vector<int> priorities{0};
  // Some exports give each order a priority of its own.
  constexpr std::size_t kMostLevels = 12;
  std::size_t passed = 0;
  for (const int level : levels) {
    if (level != 0 && passed++ % (1 + levels.size() / kMostLevels) == 0) priorities.push_back(level);
  }
  priorities.insert(priorities.end(), {*levels.begin() - 1, *levels.rbegin() + 1});
  std::vector<Ladder> ladders;
  for (const int priority : priorities) {
    Ladder& ladder = ladders.emplace_back();
    if (goes_by_dates(booked.scenario().dispatching.rule) && levels.contains(priority)) {
      for (const Instant date : rank_dates_to_try(booked, earliest)) ladder.push_back({priority, earliest, date});
    } else {
      for (const Instant release : releases) ladder.push_back({priority, release, release});
    }
  }
  // Under a rule that goes by dates, the first ladder passes the orders one by one. Otherwise only the release can.
  const std::size_t main =
      goes_by_dates(booked.scenario().dispatching.rule) && levels.size() == 1 ? 0 : ladders.size() - 1;
  return {std::move(ladders), main};
}

Ladder thinned(const Ladder& ladder, int rungs) {
  if (ladder.size() < 2) return ladder;
  const Instant first = ladder.front().rank_date;
  const Duration length = ladder[ladder.size() - 2].rank_date - first;
  Ladder few;
  for (int rung = 0; rung < rungs; ++rung) {
    const Place& place = *std::ranges::lower_bound(ladder, first + length / rungs * rung, {}, &Place::rank_date);
    if (few.empty() || few.back() != place) few.push_back(place);
  }
  return few;
}

}  // namespace shoptwin
