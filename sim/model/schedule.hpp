#pragma once

#include <array>
#include <string_view>

#include "sim/model/routes.hpp"

namespace shoptwin {

enum class DispatchRule { fifo, spt, edd, critical_ratio, most_work, same_setup, operation_due, atc, least_changeover };
inline constexpr std::array<std::string_view, 9> kDispatchNames{
    "fifo", "spt", "edd", "critical-ratio", "most-work", "same-setup", "operation-due", "atc", "least-changeover"};

constexpr bool goes_by_dates(DispatchRule rule) {
  return rule == DispatchRule::edd || rule == DispatchRule::critical_ratio || rule == DispatchRule::operation_due ||
         rule == DispatchRule::atc;
}

/// One of an order's setups, from 0, as a sequence or a preference lists it. Where a split order's setup is listed
/// several times, the entries go to its lots in their order.
struct OrderSetup {
  OrderId order;
  int setup = 0;

  auto operator<=>(const OrderSetup&) const = default;
  template <class Archive>
  void serialize(Archive& archive) {
    archive(order, setup);
  }
};

/// In which order waiting lots are taken.
struct Dispatching {
  DispatchRule rule = DispatchRule::fifo;
  /// For each machine group, or empty: it takes exactly these first, waiting if it must.
  Table<GroupId, std::vector<OrderSetup>> sequence;
  /// Among waiting lots of one priority, these go first and in this order. No machine waits for them.
  std::vector<OrderSetup> preference;
  /// For each order, or empty: under `operation-due`, its setups' dates in place of those that the rule works out.
  Table<OrderId, std::vector<Instant>> dates{};
};

/// What is decided about a run, as against what the Shop gives.
struct Schedule {
  Table<OrderId, const Route*> routes;
  Table<PartId, const Route*> arrival_routes;  ///< Null for a part that never arrives.
  Dispatching dispatching;
  /// If set, no other order is in the shop and there is no horizon. The one route is then this order's.
  OrderId alone{};
  Instant alone_from{};  ///< It enters then, whatever it waits for.

  const Route* route_of(OrderId order) const { return alone ? routes.front() : routes[order]; }
  IdRange<OrderId> orders() const { return alone ? IdRange<OrderId>{alone.index() + 1, alone.index()} : routes.ids(); }
};

}  // namespace shoptwin
