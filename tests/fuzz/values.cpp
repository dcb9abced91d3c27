// The readers of single values, and of the bytes of a text file.
#include <iconv.h>

#include <cmath>

#include "scenarios/document/dates.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/import/files/number_format.hpp"
#include "scenarios/import/written_period.hpp"
#include "tests/fuzz/harnesses.hpp"

namespace shoptwin::fuzz {

void numbers(const std::string& input) {
  require(std::isfinite(parse_number(input).value.value_or(0)));
  const double share = parse_share(input).value.value_or(0);
  require(share >= 0 && share <= 1);
  step_number(input);
  direction_label(input);
  const Parsed<Duration> parsed = parse_duration(input, std::chrono::minutes(1));
  // Either it says what is wrong, or it gives a duration that reads back the same.
  require(parsed.value.has_value() == parsed.fault.empty());
  if (parsed.value)
    require(parse_duration(std::to_string(parsed.value->count()) + "ms", std::nullopt).value == parsed.value);
}

void dates(const std::string& input) {
  parse_weekdays(input);
  parse_written_period(input);
  is_forecast_order_name(input);
  if (const auto period = parse_demand_period(input).value)
    require(parse_demand_period(period->name()).value == period);
  if (const auto time = parse_clock_time(input)) require(*time >= kNoTime && *time <= kDay);
  const std::optional<WrittenDate> written = parse_date(input);
  if (!written) return;
  const WallClock clock;
  const auto read_in = [&](DateOrder order) { return written->instant(clock, order, true).value; };
  // What is read without being told the order must be what one of the orders gives.
  if (const auto guessed = read_in(DateOrder::unknown))
    require(guessed == read_in(DateOrder::day_first) || guessed == read_in(DateOrder::month_first));
}

void encodings(const std::string& input) {
  // While a converter is open, the C library keeps its code page loaded. Loading it anew would take most of the time.
  static const auto kept_open = [] {
    std::vector<iconv_t> converters;
    for (const std::string& name :
         split_list("cp850 cp932 cp1250 cp1251 cp1252 macintosh iso-8859-1 utf-16le utf-32le", " "))
      converters.push_back(iconv_open("UTF-8", name.c_str()));
    return converters;
  }();
  require(is_utf8(without_controls(input)));
  const Source source{"text", {}};
  Problems problems;
  const std::string text = decode_text(input, "", source, "", problems);
  require(is_utf8(text) && text.find_first_of(std::string_view("\0\r", 2)) == std::string::npos);
  require(is_utf8(printable(text)) && is_utf8(without_signs(text)) && is_utf8(without_accents(text)));
}

// The input is a workbook's format code, and what a cell stores.
void number_formats(const std::string& input) {
  const std::vector<std::string> pieces = pieces_of(input, 2);
  const NumberFormat format(pieces[0]);
  const Source source{"workbook", {}};
  Grid grid(source);
  format.add_number(grid, 1, 0, pieces[1], kWindowsDayZero);
  format.add_text(grid, 1, 1, pieces[1]);
  if (const auto serial = serial_of_iso(pieces[1], kMacDayZero)) format.add_number(grid, 1, 2, *serial, kMacDayZero);
}

}  // namespace shoptwin::fuzz
