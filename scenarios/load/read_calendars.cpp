#include "scenarios/document/dates.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/today.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

cctz::time_zone read_zone(const Value& value) {
  const auto zone = zone_named(value.text().value_or("utc"));
  if (!zone)
    value.refuse(
        "is not a time zone; write one like Europe/Berlin or America/Chicago. Old names like US/Eastern may need the "
        "package tzdata-legacy");
  return zone.value_or(cctz::utc_time_zone());
}

/// The date, and the time if there is one.
std::optional<std::pair<LocalDate, WrittenDate>> read_date(const Value& value) {
  const auto text = value.text();
  const auto written = text ? parse_date(*text) : std::nullopt;
  if (text && (!written || written->utc_offset)) value.refuse("is not a local date; write it like 2027-01-04");
  if (!written) return std::nullopt;
  const Parsed<LocalDate> date = written->date(DateOrder::unknown);
  if (date.value && date.value->year() >= 1970 && date.value->year() <= 2200) return std::pair(*date.value, *written);
  value.refuse(date.value ? "is not between 1970 and 2200, the limits; correct its year" : date.fault);
  return std::nullopt;
}

std::chrono::seconds read_clock_time(const Value& value) {
  const auto text = value.text();
  const auto time = text ? parse_clock_time(*text) : std::nullopt;
  if (text && !time) value.refuse("is not a time of day; write it like 06:00");
  return time.value_or(std::chrono::seconds(0));
}

std::vector<Period> read_breaks(const Value& list, const Shift& shift) {
  std::vector<Period> breaks;
  for (const Value& item : list.items()) {
    const std::size_t errors = list.problems().errors();
    const Shift pause{{}, read_clock_time(item.with_keys("break").needs("from")), read_clock_time(item.needs("to"))};
    if (errors != list.problems().errors()) continue;
    const Duration from = (pause.from - shift.from + kDay) % kDay;
    if (from + pause.length() > shift.length() || pause.length() == shift.length()) {
      item.refuse("this break is not a part of its shift; correct its times");
    } else {
      breaks.push_back({from, from + pause.length()});
    }
  }
  return joined(std::move(breaks));
}

std::optional<LocalDate> read_date_of_shift(const Value& value) {
  const std::optional<LocalTime> time = read_local_time(value);
  if (time && *time != LocalTime(LocalDate(*time)))
    value.refuse("has a time, but a shift runs whole or not at all; leave the time out");
  return time ? std::optional(LocalDate(*time)) : std::nullopt;
}

Shift read_shift(const Value& value) {
  value.with_keys("shift");
  Shift shift{{}, read_clock_time(value.needs("from")), read_clock_time(value.needs("to"))};
  for (const Value& item : value.needs("days").items()) {
    const auto text = item.text();
    const auto days = text ? parse_weekdays(*text) : std::nullopt;
    if (text && !days) item.refuse("names no weekdays; write them like mon-fri or [mon, wed]");
    shift.days |= days.value_or(0);
  }
  shift.breaks = read_breaks(value["breaks"], shift);
  shift.since = read_date_of_shift(value["since"]);
  shift.until = read_date_of_shift(value["until"]);
  if (shift.since && shift.until && *shift.until < *shift.since)
    value["until"].refuse("is before `since`, so the shift would never run; correct one of them");
  return shift;
}

std::optional<LocalDate> read_holiday(const Value& value) {
  const auto date = read_date(value);
  if (date && date->second.time.value_or(std::chrono::seconds(0)).count() != 0) {
    value.refuse("has a time, but `closed` takes whole days; leave the time out, or use `maintenance`");
  }
  return date ? std::optional(date->first) : std::nullopt;
}

std::set<LocalDate> read_closed(const Value& value) {
  std::set<LocalDate> closed;
  for (const Value& item : value.items()) {
    const bool span = item.is(Node::Kind::map);
    const auto from = read_holiday(span ? item.with_keys("period").needs("from") : item);
    const auto to = span ? read_holiday(item.needs("to")) : from;
    if (!from || !to) continue;
    if (*to < *from || *to - *from > 366) {
      item.refuse("`to` must be from 0 to 366 days after `from`; correct the dates");
      continue;
    }
    for (LocalDate date = *from; date <= *to; ++date) closed.insert(date);
  }
  return closed;
}

}  // namespace

std::optional<LocalTime> read_local_time(const Value& value) {
  const auto date = read_date(value);
  if (!date) return std::nullopt;
  return LocalTime(date->first) + date->second.time.value_or(std::chrono::seconds(0)).count();
}

Period read_period(const Value& period, const WallClock& clock) {
  const auto from = period.needs("from").instant(clock, false);
  const auto to = period.needs("to").instant(clock, true);
  if (from && to && *to <= *from) period["to"].refuse("is not after `from`; correct one of them");
  return {from.value_or(kNoTime), to.value_or(kNoTime)};
}

void read_calendars(Reading& reading) {
  const LocalTime start = read_local_time(reading.root["start"]).value_or(LocalTime(2024, 1, 1));
  const WallClock& clock = reading.shop.clock = WallClock(read_zone(reading.root["timezone"]), start);
  for (const Value& entry : reading.root["calendars"].entries()) {
    entry.with_keys("calendar");
    std::vector<Shift> shifts;
    for (const Value& shift : entry["shifts"].items()) shifts.push_back(read_shift(shift));
    std::vector<Period> extra;
    std::vector<Premium>& premiums = reading.premiums.emplace_back();
    for (const Value& period : entry["extra"].items()) {
      extra.push_back(read_period(period.with_keys("extra"), clock));
      if (const auto share = period["premium"].share(0, limits::kMostPremium))
        premiums.push_back({extra.back(), *share});
    }
    if (shifts.empty())
      entry["closed"].warn_of_no_effect("without `shifts`, because it does not apply to `extra` hours; remove it");
    reading.calendars.add(entry.key());
    reading.shop.calendars.add(Calendar(clock, std::move(shifts), read_closed(entry["closed"]), std::move(extra)));
  }
}

}  // namespace shoptwin
