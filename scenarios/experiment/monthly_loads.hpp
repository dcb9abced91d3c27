#pragma once

#include <deque>
#include <vector>

#include "scenarios/experiment/monthly_supply.hpp"

namespace shoptwin {

struct MonthlyLoads {
  std::vector<ResourceMonths> resources;      ///< As in Outlook.
  Table<ToolId, std::vector<double>> wear_s;  ///< By month: the life that the work uses up.
};

/// A shop's work, laid on the calendar months in which its due dates require it. The people, fixtures and tools of a
/// setup are needed in the months of its machine hours.
class LaidWork {
 public:
  /// The layer is the shop's, and must outlive this.
  LaidWork(const Shop& shop, LoadLayer& layer);

  /// The last that has any work; the start's if none has.
  cctz::civil_month last_month() const { return first_month_ + last_month_; }
  MonthlyLoads loads(const MonthlySupply& supply) const;

 private:
  /// A demand without its runs, and the member of MonthLoad that it counts in.
  struct Source {
    Demand demand;
    double MonthLoad::*kind;
  };
  /// So many of its machine hours lie in one month, which is counted from the start's.
  struct Part {
    const Source* source;
    int month;
    double time_s;
  };

  LoadLayer::DaySink sink_for(const Demand& demand, double MonthLoad::*kind);

  const Shop& shop_;
  cctz::civil_month first_month_;
  int last_month_ = 0;
  std::vector<int> month_of_day_;
  std::deque<Source> sources_;
  std::vector<Part> parts_;
};

}  // namespace shoptwin
