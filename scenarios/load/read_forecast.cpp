// The key `demand`: from pieces for each period to forecast orders.
#include <algorithm>
#include <cmath>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

constexpr Duration kDefaultLeadTime = 14 * kDay;

/// One entry under a part's `pieces`.
struct WantedPieces {
  ForecastTotal total;
  Period span;
  Origin origin;
};

/// What a part's forecast orders have in common.
struct ForecastTerms {
  std::optional<int> lot_size;
  Duration lead_time{};
  double late_cost = 0;
};

/// A firm order, as far as it takes the place of forecast pieces.
struct FirmPieces {
  Instant due;
  int ordered = 0;
  int left = 0;  ///< Without those that are `finished`.
};

/// A forecast may have fractions, but 1.200 is more often twelve hundred.
std::optional<double> read_pieces(const Value& value) {
  const std::optional<double> pieces = value.number(0, limits::kQuantity);
  const std::string_view typed = pieces ? trimmed(value.node().text) : "";
  const std::size_t point = typed.find('.');
  if (point < 1 || point > 3 || typed.size() != point + 4 || typed[0] == '0') return pieces;
  value.refuse("could have a decimal point or a thousands mark; write the whole number without either");
  return std::nullopt;
}

/// Halves go up, also where the product falls just short of one, as 50 times 115% does in binary.
double scaled_and_rounded(double pieces, double scale) {
  constexpr double kRoundingError = 1e-12;
  return std::round(pieces * scale * (1 + kRoundingError));
}

class ForecastReader {
 public:
  ForecastReader(Reading& reading, const std::vector<Value>& firm_entries)
      : reading_(reading), shop_(reading.shop), demand_(reading.root["demand"]), firm_(shop_.parts.size()) {
    if (problems().errors() == 0) gather_firm_orders(firm_entries);
  }

  std::vector<ForecastOrder> read() && {
    scale_ = demand_.with_keys("demand")["scale"].share(0, limits::kMostScale).value_or(1);
    const std::vector<Value> parts = demand_["parts"].entries();
    if (parts.empty()) demand_["scale"].warn_of_no_effect("while `demand` has no `parts`; add them, or a table");
    std::set<PartId> seen;
    for (const Value& entry : parts) {
      const PartId part = part_of(entry);
      if (part && !seen.insert(part).second)
        problems().error(entry.node().key_origin(), "{} is under `demand` twice; keep one", in_quotes(entry.key()));
      read_part(entry.with_keys("demanded_part"), part);
    }
    warn_of_the_start();
    // Orders that are released at the same instant queue in this order.
    sort_stably(orders_, {}, [](const ForecastOrder& one) { return one.order.due; });
    return std::move(orders_);
  }

 private:
  Problems& problems() const { return reading_.problems(); }

  void gather_firm_orders(const std::vector<Value>& entries) {
    for (const OrderId id : shop_.orders.ids()) {
      const Order& order = shop_.orders[id];
      // An order's own routing goes by the name of its part.
      const std::optional<std::size_t> part = reading_.parts.lookup(shop_.parts[order.part].name);
      if (!part || order.due == kNever) continue;
      const int ordered = entries[id.index()]["quantity"].whole(1, limits::kQuantity).value_or(1);
      firm_[PartId(*part)].push_back({order.due, ordered, order.quantity});
    }
  }

  PartId part_of(const Value& entry) const {
    if (reading_.parts.lookup(entry.key())) return entry.key_id<PartId>(reading_.parts);
    const bool has_only_own_routings =
        !problems().full() && std::ranges::count(shop_.parts, entry.key(), &Product::name) > 0;
    if (!has_only_own_routings && !entry.is_recorded()) return entry.key_id<PartId>(reading_.parts);
    const std::optional<std::string> question = problems().full() ? "" : reading_.parts.near_miss(entry.key());
    const std::string fault =
        has_only_own_routings
            ? fmt::format("{} has only the routings of single orders, and a forecast needs one for the part; add that",
                          in_quotes(entry.key()))
            : fmt::format("there is no part {}; {}", in_quotes(entry.key()), question.value_or("give it a routing"));
    const char* leave_out = fault.ends_with('?') ? " Or leave" : ", or leave";
    Diagnostic error(
        Severity::error, entry.node().key_origin(),
        entry.is_recorded() ? fmt::format("{}{} such rows out with `unknown_parts: skip`", fault, leave_out) : fault);
    error.unknown = {"part", entry.key()};
    problems().add(error);
    return {};
  }

  void read_part(const Value& entry, PartId part) {
    const ForecastTerms terms{entry["lot_size"].whole(1, limits::kQuantity),
                              entry["lead_time"].duration().value_or(kDefaultLeadTime), read_money(entry["late_cost"])};
    // An overlay may keep a part's lot size from one sheet to the next, though the new sheet lacks the part.
    if (!entry["pieces"] && part && !entry.is(Node::Kind::text)) {
      problems().warning(entry.node().key_origin(), "{} has no `pieces`, so it gets no forecast orders; add them",
                         in_quotes(entry.key()));
    }
    std::vector<WantedPieces> periods = read_periods(entry["pieces"], part);
    if (problems().errors() > 0) return;
    drop_past(periods);
    take_off(firm_[part], periods);
    for (WantedPieces& wanted : periods) add_orders(terms, wanted);
  }

  /// In the order of time.
  std::vector<WantedPieces> read_periods(const Value& map, PartId part) const {
    std::vector<WantedPieces> periods;
    for (const Value& entry : map.entries()) {
      const Origin origin = entry.node().key_origin();
      const Parsed<DemandPeriod> period = parse_demand_period(entry.key());
      const double pieces = scaled_and_rounded(read_pieces(entry).value_or(0), scale_);
      if (!period.value) {
        problems().error(origin, "{} {}", in_quotes(entry.key()), period.fault);
        continue;
      }
      const Period span{shop_.clock.instant(LocalTime(period.value->first_day())),
                        shop_.clock.instant(LocalTime(period.value->end_day()))};
      if (std::chrono::abs(span.to) > kLongestRun) {
        problems().error(origin, "{} is more than 100 years from the start, the limit; correct its year",
                         in_quotes(entry.key()));
      } else if (pieces > limits::kQuantity) {
        entry.refuse(fmt::format("is more than {} pieces at this `scale`, the limit; lower it", limits::kQuantity));
      } else {
        periods.push_back({{part, *period.value, static_cast<int>(pieces)}, span, origin});
      }
    }
    sort_stably(periods, {}, [](const WantedPieces& one) { return std::pair(one.span.from, -one.span.to); });
    refuse_overlaps(periods);
    return periods;
  }

  void refuse_overlaps(const std::vector<WantedPieces>& periods) const {
    const WantedPieces* latest = nullptr;
    for (const WantedPieces& one : periods) {
      if (latest != nullptr && one.span.from < latest->span.to) {
        const Origin& other = latest->origin;
        const bool is_elsewhere = other.source != one.origin.source && other.source != nullptr;
        problems().error(one.origin, "{} overlaps {}{}, so its pieces would count twice; keep one of the two",
                         one.total.period.name(), latest->total.period.name(),
                         is_elsewhere ? " in " + other.source->name : "");
      }
      if (latest == nullptr || one.span.to > latest->span.to) latest = &one;
    }
  }

  void drop_past(std::vector<WantedPieces>& periods) {
    std::erase_if(periods, [&](const WantedPieces& one) {
      if (one.span.to > kNoTime) return false;
      past_.try_emplace(one.total.period, one.origin);
      return true;
    });
  }

  /// A due date alone is the end of its day, so a period has its last instant and not its first.
  static void take_off(const std::vector<FirmPieces>& orders, std::vector<WantedPieces>& periods) {
    for (const FirmPieces& order : orders) {
      const auto next = std::ranges::lower_bound(periods, order.due, {}, [](const auto& one) { return one.span.to; });
      if (next == periods.end()) continue;
      if (next->span.from < order.due) {
        next->total.firm += order.ordered;
      } else if (order.due <= kNoTime) {
        // What it has finished was made for an earlier period.
        next->total.firm += order.left;
      }
    }
  }

  void add_orders(const ForecastTerms& terms, WantedPieces& wanted) {
    ForecastTotal& total = wanted.total;
    const int rest = total.rest();
    const int lot_size = terms.lot_size.value_or(rest);
    total.orders = rest == 0 ? 0 : (rest - 1) / lot_size + 1;
    if (orders_.size() + static_cast<std::size_t>(total.orders) > limits::kForecastOrders) {
      if (problems().errors() > 0) return;
      return problems().error(wanted.origin,
                              "with {} in {}, `demand` makes more than {} orders, the limit; use a larger `lot_size`",
                              in_quotes(shop_.parts[total.part].name), total.period.name(), limits::kForecastOrders);
    }
    for (int number = 1; number <= total.orders; ++number) {
      Order order;
      order.name = forecast_order_name(shop_.parts[total.part].name, total.period, number);
      order.is_forecast = true;
      order.part = total.part;
      order.quantity = order.lot_size = std::min(lot_size, rest - (number - 1) * lot_size);
      order.due = wanted.span.from + (wanted.span.to - wanted.span.from) * number / total.orders;
      order.release = std::max(kNoTime, order.due - terms.lead_time);
      order.late_cost = terms.late_cost;
      order.remake = reading_.remake_all;
      orders_.push_back({std::move(order), wanted.origin});
    }
    reading_.scenario.forecast.push_back(total);
  }

  void warn_of_the_start() const {
    const std::string start = shop_.clock.date_text(0);
    if (!past_.empty()) {
      std::vector<std::string> names;
      for (const auto& [period, origin] : past_) names.push_back(period.name());
      problems().warning(past_.begin()->second, "the demand of {} is dropped, because {} over at the start on {}",
                         listed(names), names.size() == 1 ? "that period is" : "those periods are", start);
    }
    const auto is_overdue = [](const ForecastOrder& one) { return one.order.due <= kNoTime; };
    if (const auto first = std::ranges::find_if(orders_, is_overdue); first != orders_.end()) {
      problems().warning(first->origin,
                         "the start on {} lies within a period, which makes {} overdue already, such as {}; if those "
                         "pieces have been delivered, take them off that period",
                         start, counted(std::ranges::count_if(orders_, is_overdue), "forecast order"),
                         printable(first->order.name));
    }
    const auto is_far_off = [](const ForecastOrder& one) { return one.order.due > 366 * kDay; };
    if (!reading_.root["start"] && !orders_.empty() && std::ranges::all_of(orders_, is_far_off)) {
      problems().warning(demand_.node().key_origin(),
                         "without a `start` the simulation begins on {}, over a year before the forecast; add one",
                         start);
    }
  }

  Reading& reading_;
  const Shop& shop_;
  Value demand_;
  double scale_ = 1;
  Table<PartId, std::vector<FirmPieces>> firm_;
  std::map<DemandPeriod, Origin> past_;
  std::vector<ForecastOrder> orders_;
};

}  // namespace

std::vector<ForecastOrder> read_forecast(Reading& reading, const std::vector<Value>& firm_entries) {
  return reading.root["demand"] ? ForecastReader(reading, firm_entries).read() : std::vector<ForecastOrder>();
}

}  // namespace shoptwin
