#include "scenarios/document/today.hpp"

#include "scenarios/document/overlay.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin {

std::optional<cctz::time_zone> zone_named(const std::string& name) {
  cctz::time_zone zone = cctz::utc_time_zone();
  if (lower_case(name) == "utc") return zone;
  // cctz would also take a file's path, or `localtime` for the host's zone.
  const bool plain = name.find_first_of(".:") == std::string::npos && !name.starts_with('/') && name != "localtime" &&
                     !name.starts_with("right/");
  return plain && cctz::load_time_zone(name, &zone) ? std::optional(zone) : std::nullopt;
}

LocalDate today_in(const cctz::time_zone& zone) {
  static const auto now = std::chrono::system_clock::now();
  return LocalDate(cctz::convert(now, zone));
}

Node with_today_as_date(const Node& scenario) {
  constexpr std::string_view kToday = "today";
  const Node* start = scenario.find("start");
  if (start == nullptr || !plainly(start->text).starts_with(kToday)) return scenario;
  const Node* name = scenario.find("timezone");
  const LocalDate date = today_in(zone_named(name != nullptr ? name->text : "utc").value_or(cctz::utc_time_zone()));
  Node dated = *start;
  dated.text = fmt::format("{:04}-{:02}-{:02}{}", date.year(), date.month(), date.day(),
                           plainly(start->text).substr(kToday.size()));
  return lay_over(scenario, Node::map({dated}));
}

}  // namespace shoptwin
