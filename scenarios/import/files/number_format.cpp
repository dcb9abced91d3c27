#include "scenarios/import/files/number_format.hpp"

#include <algorithm>
#include <utility>

#include "scenarios/document/dates.hpp"

namespace shoptwin {
namespace {

constexpr double kSecondsADay = 86'400;
/// The year 10000, where a workbook's dates end.
constexpr double kLastSerial = 2'958'466;

}  // namespace

NumberFormat::NumberFormat(std::string_view code) {
  std::string letters;
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      // The last two only make room.
      if (code[i++] == '\\' && i < code.size()) signs_.push_back({code[i], true});
    } else if (code[i] == '"' || code[i] == '[') {
      const std::size_t end = std::min(code.size(), code.find(code[i] == '"' ? '"' : ']', i + 1));
      const std::string_view inside = code.substr(i + 1, end - i - 1);
      for (const char letter : code[i] == '"' ? inside : "") signs_.push_back({letter, true});
      const std::string elapsed = lower_case(inside);
      if (code[i] == '[' && elapsed.find_first_not_of("hms") == std::string::npos) letters += elapsed + ':';
      i = end;
    } else if (const std::string word = lower_case(code.substr(i, 8));
               word.starts_with("general") || word == "standard") {
      signs_.push_back({'@', false});
      i += word == "standard" ? 7 : 6;
    } else {
      letters += code[i];
      if (code[i] != ',') signs_.push_back({code[i], std::string_view("0#?.@").find(code[i]) == std::string::npos});
    }
  }
  letters = lower_case(letters);
  const auto has = [&](const char* some) { return letters.find_first_of(some) != std::string::npos; };
  time_ = has("hs") || (has("m") && has(":"));
  date_ = has("dy") || (has("m") && !time_);
  clock_ = has("h") && has("m") && !has("sa") && !date_;
  percent_ = has("%");
  const bool adds = std::ranges::any_of(signs_, &Sign::literal) || std::ranges::count(letters, '0') > 1;
  // Exponents and fractions are not how names are written.
  if (!adds || shows_date_or_time() || percent_ || has("e?")) signs_.clear();
}

NumberFormat NumberFormat::built_in(int id) {
  if (id == 2) return NumberFormat("0.00");
  if (id == 9 || id == 10) return NumberFormat("0%");
  if (id == 20 || id == 32) return NumberFormat("h:mm");
  if (id == 22) return NumberFormat("yyyy-mm-dd h:mm");
  if ((id >= 18 && id <= 21) || id == 33 || (id >= 45 && id <= 47)) return NumberFormat("h:mm:ss");
  if ((id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)) return NumberFormat("yyyy-mm-dd");
  return {};
}

std::string NumberFormat::dressed(double value, std::string_view plain) const {
  const auto is = [](const char* placeholders) {
    return [=](const Sign& sign) {
      return !sign.literal && std::string_view(placeholders).find(sign.letter) != std::string::npos;
    };
  };
  const auto point = std::ranges::find_if(signs_, is("."));
  const auto first = std::find_if(signs_.begin(), point, is("0#"));
  std::string whole = fmt::format("{:.{}f}", value, std::count_if(point, signs_.end(), is("0#")));
  std::string decimals = whole.substr(std::min(whole.size() - 1, whole.find('.')) + 1);
  whole.resize(std::min(whole.size(), whole.find('.')));
  // Digits fill the placeholders from the right, and the first placeholder takes all that are left.
  std::string text;
  for (auto sign = signs_.end(); sign != signs_.begin();) {
    --sign;
    std::string& digits = sign > point ? decimals : whole;
    if (!is("0#")(*sign)) {
      text.insert(0, is("@")(*sign) ? plain : std::string_view(&sign->letter, 1));
    } else if (digits.empty()) {
      text.insert(0, sign->letter == '0' ? "0" : "");
    } else {
      const std::size_t kept = sign == first ? 0 : digits.size() - 1;
      text.insert(0, digits.substr(kept));
      digits.resize(kept);
    }
  }
  return text;
}

void NumberFormat::add_time(Grid& grid, int line, std::size_t column, double days, LocalDate day_zero) const {
  constexpr double kDaysOfFirstYear = 366;
  const long long milliseconds = std::llround(days * kSecondsADay * 1000);
  const std::string length = fmt::format("{:.3f}s", days * kSecondsADay);
  if (date_ && milliseconds == 0) return;
  if (date_ && days <= kDaysOfFirstYear) {
    // Only its column can tell 1900-01-01, a database's empty date, from a duration that was given a date format.
    grid.add(line, column, {length, Grid::Type::early_date});
  } else if (date_) {
    const LocalTime time = time_of_serial(days, day_zero);
    const std::string date = fmt::format("{:04}-{:02}-{:02}", time.year(), time.month(), time.day());
    if (time == LocalTime(LocalDate(time)))
      return grid.add(line, column, {date, time_ ? Grid::Type::midnight : Grid::Type::text});
    grid.add(line, column, {fmt::format("{} {:02}:{:02}:{:02}", date, time.hour(), time.minute(), time.second())});
  } else if (const long long minutes = milliseconds / 60'000; clock_ && minutes > 0 && milliseconds % 60'000 == 0) {
    grid.add(line, column, {fmt::format("{}:{:02}", minutes / 60, minutes % 60), Grid::Type::clock});
  } else {
    grid.add(line, column, {length, Grid::Type::number});
  }
}

void NumberFormat::add_number(Grid& grid, int line, std::size_t column, std::string_view stored,
                              LocalDate day_zero) const {
  if (!shows_date_or_time() && !percent_ && signs_.empty() && all_digits(stored))
    return grid.add(line, column, {stored, Grid::Type::number});
  const std::optional<double> value = parse_number(stored).value;
  if (!value) return grid.add(line, column, {stored});
  if (shows_date_or_time() && std::abs(*value) < kLastSerial) return add_time(grid, line, column, *value, day_zero);
  const std::string plain = percent_ ? fmt::format("{:.12g}%", *value * 100) : fmt::format("{:.15g}", *value);
  const bool dresses = !signs_.empty() && *value >= 0 && *value < 1e15;
  grid.add(line, column, {plain, Grid::Type::number, dresses ? dressed(*value, plain) : ""});
}

void NumberFormat::add_text(Grid& grid, int line, std::size_t column, std::string_view text) const {
  const auto takes_text = [](const Sign& sign) { return !sign.literal && sign.letter == '@'; };
  const bool dresses = std::ranges::count_if(signs_, takes_text) == 1;
  grid.add(line, column, {text, Grid::Type::text, dresses ? dressed(0, text) : ""});
}

LocalTime time_of_serial(double days, LocalDate day_zero) {
  constexpr long long kMillisecondsADay = kDay.count();
  constexpr long long kLastSecondOfDay = kMillisecondsADay / 1000 - 1;
  const long long milliseconds = std::llround(days * kMillisecondsADay);
  const long long second_of_day = std::min(kLastSecondOfDay, (milliseconds % kMillisecondsADay + 500) / 1000);
  return LocalTime(day_zero + milliseconds / kMillisecondsADay) + second_of_day;
}

std::optional<double> days_of_iso_duration(std::string_view text) {
  const bool is_negative = text.starts_with('-');
  text.remove_prefix(is_negative ? 1 : 0);
  if (!text.starts_with('P')) return std::nullopt;
  text.remove_prefix(1);
  std::optional<double> days;
  for (bool is_time = false; !text.empty();) {
    if (text.starts_with('T') && !std::exchange(is_time, true)) text.remove_prefix(1);
    const std::size_t end = text.find_first_not_of("0123456789.");
    const std::optional<double> count = parse_number(text.substr(0, end)).value;
    if (end == std::string_view::npos || !count) return std::nullopt;
    const std::optional<Duration> unit = parse_unit(text.substr(end, 1));
    // Before the T, an M is a month. Neither that nor a year has a fixed length.
    if (unit && is_time == (*unit < kDay)) {
      days = days.value_or(0) + *count * seconds(*unit) / kSecondsADay;
    } else if (*count != 0) {
      return std::nullopt;
    }
    text.remove_prefix(end + 1);
  }
  return days && is_negative ? -*days : days;
}

std::optional<std::string> serial_of_iso(std::string_view text, LocalDate day_zero) {
  if (const std::optional<double> days = days_of_iso_duration(text)) return fmt::format("{}", *days);
  const std::optional<WrittenDate> written = parse_date(text);
  const auto time = written ? written->time : parse_clock_time(text.substr(text.starts_with('T') ? 1 : 0));
  if (!written && !time) return std::nullopt;
  cctz::diff_t days = 0;
  if (written) {
    const Parsed<LocalDate> date = written->date(DateOrder::unknown);
    if (!date.value) return std::nullopt;
    // A time alone is often written on one of the last days of 1899.
    if (date.value->year() >= 1900) days = *date.value - day_zero;
  }
  return fmt::format("{}", static_cast<double>(days) + seconds(time.value_or(std::chrono::seconds(0))) / kSecondsADay);
}

}  // namespace shoptwin
