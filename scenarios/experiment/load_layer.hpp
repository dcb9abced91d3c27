#pragma once

#include "scenarios/experiment/usable_hours.hpp"

namespace shoptwin {

/// Lays orders' work on the usable hours of their planned machines, as if each had the shop to itself.
class LoadLayer {
 public:
  using DaySink = std::function<void(int day, double seconds)>;
  /// Gives the sink for one demand's hours.
  using Sinks = std::function<DaySink(const Demand&)>;

  explicit LoadLayer(const Run& run);
  /// For a run without results, with the hours of another that has the same machines and people.
  LoadLayer(const Run& run, UsableHours usable);

  /// Backwards from when it is due or needed by another order; without such a date, forwards.
  void lay(OrderId id, const Sinks& sinks) { lay_and_span(id, sinks); }
  /// Arrivals have no dates of their own, so their mean load is spread evenly over the usable hours of the span.
  void lay_arrivals(Period span, const Sinks& sinks);
  /// Hands the span's part within the window to the sink, day by day.
  void spread(Period span, double weight, const DaySink& sink);

  const Demands demands;
  const UsableHours hours;

 private:
  void find_room_in_assemblies();
  /// From the beginning of its work to the end.
  Period lay_and_span(OrderId id, const Sinks& sinks);
  /// Within `room`, at whose beginning lands all that it has no hours for.
  Instant lay_backwards(const Demand& demand, Period room, Duration work, const DaySink& sink);
  Instant lay_forwards(const Demand& demand, Instant from, Duration work, const DaySink& sink);
  void spread_open_time(const Calendar& calendar, Period span, const DaySink& sink);

  const Shop& shop_;
  /// For the orders of assemblies: when those that it waits for end, and when those that wait for it begin.
  std::map<OrderId, Period> room_;
  std::vector<Instant> day_ends_;
};

}  // namespace shoptwin
