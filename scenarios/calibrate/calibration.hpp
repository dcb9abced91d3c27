#pragma once

#include "scenarios/calibrate/fitting/losses.hpp"
#include "scenarios/calibrate/fitting/time_factors.hpp"

namespace shoptwin::calibration {

/// What has been learned of a step on one machine, beside its standard.
struct StepFigures {
  std::string part;
  std::string step;
  std::string machine;
  std::optional<OwnTimes> standard;
  StepTimes times;
  double scrap = 0;  ///< These two are the step's, on all its machines.
  std::optional<double> wait_s;
  bool is_estimated = false;  ///< Its standard is, wholly or in part.

  double excess_s() const { return times.booked_s - times.standard_s; }
};

struct MachineFigures {
  std::string name;
  int rows = 0;
  double work_s = 0;
  std::optional<int> count;  ///< None for a supplier.
  std::string shifts;        ///< Empty unless they are learned.
  double worked_share = 1;
  std::optional<MachineFailures> failures;
  std::optional<TimeFactor> time_factor;
};

/// A row whose times were not learned from.
struct SkippedRow {
  std::string file;
  int line = 0;
  std::string_view reason;
  // Where it could be read.
  std::string order;
  std::string step;
  std::string machine;
  std::optional<Period> period;
};

/// What `calibrate` has to tell. If its findings have an error, nothing is learned.
struct Calibration {
  std::string name;
  WallClock clock;
  Period span;
  std::size_t rows = 0;
  std::size_t filtered = 0;  ///< By the tables' settings; they are among those skipped, but not listed.
  std::size_t later = 0;
  std::vector<SkippedRow> skipped;
  int jobs = 0;
  bool is_thin = false;
  std::vector<StepFigures> steps;  ///< By part, in the order of its routing; a step's busiest machine first.
  std::vector<MachineFigures> machines;
  int orders_complete = 0;
  std::optional<int> orders_open;  ///< None where progress is not asked for.
  Findings findings;
  std::string overlay;

  std::size_t rows_skipped() const { return skipped.size() + filtered; }
};

struct CalibrationRequest {
  std::optional<Node> until;  ///< As typed.
  bool with_progress = true;
};

/// Learns from the document's table of actuals. Throws an InputError if the input is wrong.
Calibration calibrate(const Document& document, const CalibrationRequest& request, const Execution& execution,
                      Problems& problems);

/// How well some way of forecasting did.
struct Accuracy {
  std::optional<double> completion_error_s;  ///< The mean absolute one.
  std::optional<double> hours_error;         ///< The machines' summed absolute one, over their actual hours.
  std::optional<double> busiest_hours_error;
  std::optional<double> bias_s;  ///< The mean of predicted less actual.
};
/// `busiest_hours_error` is of so many machines.
inline constexpr std::size_t kBusiest = 12;

enum class Method { twin, history, lag };
inline constexpr std::array<std::string_view, 3> kMethodNames{"twin", "history", "lag"};
template <class Value>
using ByMethod = std::array<Value, kMethodNames.size()>;

/// Instants count from the cut, and are no later than the window's end.
struct OrderForecast {
  std::string name;
  std::string part;
  Instant first_start{};
  Instant actual{};
  ByMethod<Instant> predicted{};
  Period interval{};  ///< The twin's, in which 80% of its replications end.

  bool is_within() const;
};

struct MachineForecast {
  std::string name;
  double actual_s = 0;
  ByMethod<double> predicted_s{};
};

/// What `backtest` has to tell. If the calibration's findings have an error, there is no forecast.
struct Backtest {
  Calibration calibration;
  WallClock clock;  ///< It starts at the cut.
  Duration window{};
  int replications = 0;
  std::vector<OrderForecast> orders;
  std::vector<MachineForecast> machines;  ///< The busiest first.
  ByMethod<Accuracy> scores;
  std::optional<double> coverage;
};

/// Calibrates on the rows before the cut, simulates the days after it, and sets that beside the log.
Backtest backtest(const Document& document, const Node& cut, int days, const Execution& execution, Problems& problems);

}  // namespace shoptwin::calibration
