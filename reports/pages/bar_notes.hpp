#pragma once

#include "reports/pages/chart_data.hpp"

namespace shoptwin {

/// What the bars of the Gantt chart do not show by themselves. Orders and remarks are numbered as they come up.
class BarNotes {
 public:
  explicit BarNotes(const Run& run);

  /// -1 for a bar without a lot.
  int order_of(const Stretch& bar);
  /// 0, which says nothing, for most.
  int remark_on(const Stretch& bar, bool is_at_station);
  /// Adds the lists that those numbers are places in.
  void add_to(Json& gantt) &&;

 private:
  /// A place in gantt.js's `incumbent`.
  int standing_of(OrderId order) const;
  std::string about_lot(const Stretch& bar) const;
  std::string about_state(const Stretch& bar, bool is_at_station) const;
  /// The lots that are in the furnace during the bar; none on any other machine.
  std::span<const ChargedLot> charge_of(const Stretch& bar) const;
  std::string about_charge(const Stretch& bar, std::span<const ChargedLot> lots) const;

  const Run& run_;
  std::vector<ChargedLot> charged_;  ///< By machine and then by time.
  std::map<std::pair<int, int>, int> order_numbers_;
  std::map<std::array<std::string, 3>, int> remark_numbers_;
  Json orders_ = Json::array();
  Json customers_ = Json::array();
  Json awaited_ = Json::array();
  Json dues_ = Json::array();
  Json incumbent_ = Json::array();
  Json remarks_ = Json::array();
};

}  // namespace shoptwin
