#include "reports/text/calibration.hpp"

#include "reports/explain/calibration_words.hpp"
#include "reports/sheets/calibration_sheets.hpp"
#include "reports/text/json_text.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin {
namespace {

using calibration::StepFigures;

constexpr std::size_t kRowsOfATable = 10;

std::string lines_of(const std::vector<std::string>& sentences) {
  std::string text;
  for (const std::string& sentence : sentences) text += printable(sentence) + "\n";
  return text;
}

std::string titled(const Terminal& terminal, Sheet sheet) {
  const std::string title = sheet.caption();
  return sheet.rows.empty()
             ? ""
             : fmt::format("\n{}:\n{}", title, terminal.table(std::move(sheet).first(kRowsOfATable).tidied()));
}

Json times_json(const calibration::OwnTimes& times) {
  return {{"setup_s", times.setup_s}, {"time_s", times.piece_s}, {"lot_s", times.lot_s}};
}

/// One step's figures on each of its machines. The first, which has the most jobs, speaks for the step.
Json step_json(std::span<const StepFigures> on_machines) {
  const StepFigures& first = on_machines.front();
  Json machines = Json::object();
  int rows = 0;
  int jobs = 0;
  for (const StepFigures& one : on_machines) {
    Json& times = machines[one.machine] = times_json(one.times.mean);
    times.update({{"rows", one.times.rows},
                  {"jobs", one.times.jobs},
                  {"standard", one.standard ? times_json(*one.standard) : Json()}});
    if (one.is_estimated) times["standard"]["estimated"] = true;
    rows += one.times.rows;
    jobs += one.times.jobs;
  }
  Json step = times_json(first.times.mean);
  step.update({{"lead_days", or_null(first.times.lead_days)},
               {"scrap", first.scrap},
               {"wait_s", or_null(first.wait_s)},
               {"rows", rows},
               {"jobs", jobs},
               {"machines", machines}});
  return step;
}

JsonObject steps_json(std::span<const StepFigures> steps) {
  JsonObject parts;
  while (!steps.empty()) {
    const std::string& part = steps.front().part;
    JsonObject of_part;
    while (!steps.empty() && steps.front().part == part) {
      std::size_t count = 1;
      while (count < steps.size() && steps[count].part == part && steps[count].step == steps.front().step) ++count;
      of_part.add(steps.front().step, step_json(steps.first(count)));
      steps = steps.subspan(count);
    }
    parts.add(part, std::move(of_part));
  }
  return parts;
}

Json score_json(const calibration::Accuracy& score) {
  return {{"completion_error_s", or_null(score.completion_error_s)},
          {"bias_s", or_null(score.bias_s)},
          {"hours_error", or_null(score.hours_error)},
          {"busiest_hours_error", or_null(score.busiest_hours_error)}};
}

}  // namespace

std::string calibration_text(const Terminal& terminal, const calibration::Calibration& learned) {
  if (has_errors(learned.findings)) return "";
  return lines_of(calibration_answer(learned)) +
         titled(terminal,
                furthest_off_sheet(learned).only({"Part", "Step", "Machine", "Jobs", "Setup, standard", "Setup",
                                                  "Piece, standard", "Piece", "Hours over standard", "Standard is"})) +
         titled(terminal, learned_machines_sheet(learned).without("Shifts")) +
         titled(terminal, skipped_reasons_sheet(learned));
}

std::string calibration_json(const calibration::Calibration& learned) {
  JsonObject machines;
  for (const calibration::MachineFigures& one : learned.machines) {
    const Json failures = one.failures ? Json{{"count", one.failures->count},
                                              {"between_s", one.failures->between_s},
                                              {"repair_s", one.failures->repair_s}}
                                       : Json();
    machines.add(one.name, Json{{"rows", one.rows},
                                {"work_s", one.work_s},
                                {"count", or_null(one.count)},
                                {"shifts", one.shifts.empty() ? Json() : Json(one.shifts)},
                                {"worked_share", one.worked_share},
                                {"failures", failures},
                                {"time_factor", one.time_factor ? Json(one.time_factor->fitted) : Json()}});
  }
  Json reasons = Json::object();
  for (const auto& row : skipped_reasons_sheet(learned).rows)
    reasons[row[1].text] = std::llround(row[0].value.value_or(0));
  JsonObject object;
  object.add("rows", learned.rows)
      .add("skipped", learned.rows_skipped())
      .add("skipped_because", reasons)
      .add("later", learned.later)
      .add("steps", steps_json(learned.steps))
      .add("machines", std::move(machines))
      .add("orders_complete", learned.orders_complete)
      .add("orders_open", or_null(learned.orders_open))
      .add("findings", findings_json(learned.findings));
  return finished(std::move(object));
}

std::string backtest_text(const Terminal& terminal, const calibration::Backtest& test) {
  if (has_errors(test.calibration.findings)) return "";
  return lines_of(backtest_answer(test)) + "\n" + terminal.table(scores_sheet(test).tidied()) + kMethodsNote + "\n" +
         titled(terminal, forecast_hours_sheet(test));
}

std::string backtest_json(const calibration::Backtest& test) {
  JsonObject orders;
  for (const calibration::OrderForecast& one : test.orders) {
    orders.add(one.name, Json{{"predicted_s", seconds(one.predicted[0])},
                              {"actual_s", seconds(one.actual)},
                              {"p10_s", seconds(one.interval.from)},
                              {"p90_s", seconds(one.interval.to)}});
  }
  JsonObject machines;
  for (const calibration::MachineForecast& one : test.machines)
    machines.add(one.name, Json{{"predicted_s", one.predicted_s[0]}, {"actual_s", one.actual_s}});
  Json twin = score_json(test.scores[0]);
  twin["coverage"] = or_null(test.coverage);
  JsonObject baselines;
  for (std::size_t method = 1; method < test.scores.size(); ++method)
    baselines.add(calibration::kMethodNames[method], score_json(test.scores[method]));
  JsonObject object;
  object.add("window_s", seconds(test.window))
      .add("replications", test.replications)
      .add("orders", std::move(orders))
      .add("machines", std::move(machines))
      .add("twin", twin)
      .add("baselines", std::move(baselines))
      .add("findings", findings_json(test.calibration.findings));
  return finished(std::move(object));
}

}  // namespace shoptwin
