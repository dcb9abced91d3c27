#include "reports/sheets/spreadsheets.hpp"
#include "scenarios/calibrate/simulated_log.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin {
namespace {

std::string log_moment(const WallClock& clock, Instant exact) {
  const Instant at = std::chrono::round<std::chrono::seconds>(exact);
  const LocalTime time = clock.local(at);
  std::string text = fmt::format("{:04}-{:02}-{:02} {:02}:{:02}:{:02}", time.year(), time.month(), time.day(),
                                 time.hour(), time.minute(), time.second());
  if (clock.instant(time) == at) return text;
  // When the clocks go back, an hour comes twice, and the plain time would mean the first.
  const auto offset = std::chrono::duration_cast<std::chrono::minutes>(clock.instant_in_utc(time) - at).count();
  return fmt::format("{}{}{:02}:{:02}", text, offset < 0 ? '-' : '+', std::abs(offset) / 60, std::abs(offset) % 60);
}

}  // namespace

std::string log_csv(const Run& run) {
  const Shop& shop = run.shop();
  const calibration::SimulatedLog log(run);
  const bool has_lots = log.has_lots();
  std::string text =
      fmt::format("order,part,quantity,step,machine,start,end,good,scrap,kind{}\r\n", has_lots ? ",lot" : "");
  for (const calibration::SimulatedRow& row : log.rows()) {
    text += row.departure ? fmt::format("{},{},{},{},", csv_text(order_name(shop, log.lot_of(row).occupancy)),
                                        csv_text(shop.parts[log.lot_of(row).part].name), log.quantity_of(row),
                                        csv_text(log.step_of(row)))
                          : ",,,,";
    text += fmt::format("{},{},{},{},{},{}", csv_text(shop.machines[row.machine].name),
                        log_moment(shop.clock, row.period.from), log_moment(shop.clock, row.period.to), row.good,
                        row.scrap, kBookingKindNames[static_cast<std::size_t>(row.kind)]);
    if (has_lots) text += row.departure ? fmt::format(",{}", log.lot_of(row).lot + 1) : ",";
    text += "\r\n";
  }
  return as_csv_file(std::move(text));
}

}  // namespace shoptwin
