#include "tests/support/calibrating.hpp"

#include "scenarios/calibrate/simulated_log.hpp"

namespace shoptwin {

Document Logged::document(const Folder& folder, Problems& problems) const {
  folder.write("log.csv", csv);
  const std::string whole =
      fmt::format("{}\ntime_unit: min\ntables: {{actuals: {{file: log.csv, {}}}}}\n", yaml, settings);
  return Document::from_file(folder.write("shop.yaml", whole), {}, problems);
}

calibration::Calibration Logged::calibrated(const std::string& until) const {
  const Folder folder;
  Problems problems;
  calibration::CalibrationRequest request;
  if (!until.empty()) request.until = Node::of(until).as("--until");
  return calibration::calibrate(document(folder, problems), request, {}, problems);
}

calibration::Backtest Logged::backtested(const std::string& cut, int days) const {
  const Folder folder;
  Problems problems;
  return calibration::backtest(document(folder, problems), Node::of(cut).as("--cut"), days, {}, problems);
}

Scenario Logged::learned(const std::string& until) const {
  const Folder folder;
  Problems problems;
  const Overlays overlays{{folder.write("learned.yaml", calibrated(until).overlay)}, {}};
  return *read_base(document(folder, problems).with(overlays, problems), problems).scenario;
}

std::string log_of(const Run& run) {
  const Shop& shop = run.shop();
  const calibration::SimulatedLog log(run);
  std::string csv = "order,part,quantity,lot,step,machine,start,end,good,scrap,kind\n";
  for (const calibration::SimulatedRow& row : log.rows()) {
    csv += row.departure ? fmt::format("{},{},{},{},{},", order_name(shop, log.lot_of(row).occupancy),
                                       shop.parts[log.lot_of(row).part].name, log.quantity_of(row), log.lot_of(row).lot,
                                       log.step_of(row))
                         : ",,,,,";
    csv +=
        fmt::format("{},{}ms,{}ms,{},{},{}\n", shop.machines[row.machine].name, row.period.from.count(),
                    row.period.to.count(), row.good, row.scrap, kBookingKindNames[static_cast<std::size_t>(row.kind)]);
  }
  return csv;
}

const calibration::StepFigures& step_in(const calibration::Calibration& learned, const std::string& part,
                                        const std::string& step) {
  for (const calibration::StepFigures& one : learned.steps) {
    if (one.part == part && one.step == step) return one;
  }
  throw std::runtime_error(fmt::format("nothing was learned of {} of {}", step, part));
}

std::string codes_in(const calibration::Calibration& learned) {
  std::string codes;
  for (const Diagnostic& finding : learned.findings) codes += finding.code + " ";
  return codes;
}

}  // namespace shoptwin
