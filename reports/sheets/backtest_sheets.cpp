#include <algorithm>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "reports/explain/calibration_words.hpp"
#include "reports/sheets/calibration_sheets.hpp"

namespace shoptwin {
namespace {

using calibration::Accuracy;
using calibration::Backtest;
using calibration::OrderForecast;

Cell error_cell(std::optional<double> error_s, bool with_sign = false) {
  Cell cell = Cell::of(Cell::Type::duration, Estimate{error_s, {}});
  if (error_s) cell.text = (!with_sign || *error_s == 0 ? "" : *error_s < 0 ? "-" : "+") + date_error_text(*error_s);
  return cell;
}

Cell percent_cell(std::optional<double> share) {
  Cell cell = Cell::of(Cell::Type::share, Estimate{share, {}});
  if (share) cell.text = fmt::format("{:.0f}%", 100 * *share);
  return cell;
}

}  // namespace

Sheet scores_sheet(const Backtest& test) {
  const std::string busiest = fmt::format("Hours of the {} busiest", calibration::kBusiest);
  Sheet sheet{"Errors", {"Forecast", "Completion", "Too late by", "Machine hours", busiest, "Within 80% interval"}, {}};
  sheet.plain_headers = {{"Completion", "Error in dates"},
                         {"Too late by", "Forecast minus actual"},
                         {"Machine hours", "Error in machine hours"},
                         {busiest, fmt::format("On the {} busiest", calibration::kBusiest)},
                         {"Within 80% interval", "Done within 80% range"}};
  for (std::size_t method = 0; method < test.scores.size(); ++method) {
    const Accuracy& score = test.scores[method];
    sheet.rows.push_back({std::string(kMethodLabels[method]), error_cell(score.completion_error_s),
                          error_cell(score.bias_s, true), percent_cell(score.hours_error),
                          percent_cell(score.busiest_hours_error),
                          percent_cell(method == 0 ? test.coverage : std::nullopt)});
  }
  return test.machines.size() > calibration::kBusiest ? sheet : std::move(sheet).without(busiest);
}

Sheet forecast_orders_sheet(const Backtest& test, std::size_t most) {
  std::vector<const OrderForecast*> orders;
  for (const OrderForecast& order : test.orders) orders.push_back(&order);
  sort_stably(orders, std::greater(),
              [](const OrderForecast* one) { return std::chrono::abs(one->predicted[0] - one->actual); });
  orders.resize(std::min(most, orders.size()));
  Sheet sheet{"Orders",
              {"Order", "Part", "First start", "Predicted", "80% from", "80% to", "Actual", "Error"},
              {},
              test.orders.size() - orders.size()};
  sheet.plain_headers = {{"80% from", "80% range from"}, {"80% to", "80% range to"}};
  const auto date = [&](Instant at) {
    return Cell::at(test.clock, at < test.window ? at : kNever, "after the days tested");
  };
  for (const OrderForecast* one : orders) {
    sheet.rows.push_back({one->name, one->part, date(one->first_start), date(one->predicted[0]),
                          date(one->interval.from), date(one->interval.to), date(one->actual).alarm(!one->is_within()),
                          error_cell(seconds(one->predicted[0] - one->actual), true)});
  }
  return sheet;
}

Sheet forecast_hours_sheet(const Backtest& test) {
  Sheet sheet{"Hours by machine", {"Machine", "Actual"}, {}};
  sheet.headers.insert(sheet.headers.end(), kMethodLabels.begin(), kMethodLabels.end());
  for (const calibration::MachineForecast& one : test.machines) {
    std::vector<Cell>& row =
        sheet.rows.emplace_back(std::vector<Cell>{one.name, Cell::of(Cell::Type::hours, one.actual_s)});
    for (const double time_s : one.predicted_s) row.push_back(Cell::of(Cell::Type::hours, time_s));
  }
  return sheet;
}

}  // namespace shoptwin
