#pragma once

#include "scenarios/experiment/run.hpp"

namespace shoptwin {

/// A lot's turn at a work centre.
struct Dispatched {
  OrderId order;
  int lot = 0;
  int setup = 0;
  int member = 0;
  bool inspects = false;  ///< It is only the first piece, of a setup on another machine.
  int pieces = 0;
  Instant start{};
  Duration changeover{};  ///< In a pool, those of all its pallets, with their proving out.
  Duration running{};     ///< In a pool, the spindle's time,
  Duration loading{};     ///< and the station's. Elsewhere the loading is part of the running.
  bool is_late = false;   ///< Its order, in this run.
  int now_at_setup = 0;   ///< The first that the lot has yet to pass at the start,
  GroupId now_at{};       ///< and where that is done.
  GroupId next{};         ///< None after the last setup.
};

/// The loads of one lot that follow each other at a pool's loading station.
struct StationStay {
  Stretch lot;  ///< From the first one's start to the last one's end. Its state says nothing.
  Duration changeover{};
  Duration loading{};
};

/// Whether two stretches of a group are of the same setup of one lot, on the same machine.
inline bool is_same_lot(const Stretch& a, const Stretch& b) {
  return a.member == b.member && a.order == b.order && a.number == b.number && a.setup == b.setup;
}

struct DispatchList {
  GroupId machine;
  Instant until{};
  std::vector<Dispatched> turns;  ///< By their starts, which in a pool are at the loading station.
  // These also have the orders that keep arriving.
  std::vector<StationStay> station_stays{};  ///< By machine, and then by time.
  std::vector<ToolMove> tool_moves{};        ///< In their order.
};

inline constexpr int kDefaultPackDays = 2;

/// For each machine group, the named orders' lots that begin on it within so many of its working days. They come from
/// a run on mean times without breakdowns or scrap, since no list could foresee those. Empty if that run is stuck.
std::vector<DispatchList> dispatch_lists(const Run& run, int days);

}  // namespace shoptwin
