#include "scenarios/document/dates.hpp"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>

namespace shoptwin {
namespace {

using Seconds = std::chrono::seconds;

constexpr std::array<std::string_view, 12> kMonths{"january",   "february", "march",    "april",
                                                   "may",       "june",     "july",     "august",
                                                   "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 7> kWeekdays{"monday", "tuesday",  "wednesday", "thursday",
                                                    "friday", "saturday", "sunday"};

/// Reads plain lower-case text from the left.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  bool done() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }
  bool take(std::string_view word) {
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }
  /// Skips any of these, and gives the first of them, or 0.
  char skip(std::string_view letters) {
    const std::string_view skipped = take_front(rest_.find_first_not_of(letters));
    return skipped.empty() ? '\0' : skipped[0];
  }
  std::string_view digits() { return take_front(std::ranges::find_if_not(rest_, is_digit) - rest_.begin()); }
  /// The place of the name that the next word begins, with at least three letters; or -1, with nothing taken.
  template <std::size_t kCount>
  int name(const std::array<std::string_view, kCount>& names) {
    if (done() || is_digit(rest_[0])) return -1;
    const std::string_view word = rest_.substr(0, rest_.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
    for (std::size_t i = 0; i < kCount && word.size() >= 3; ++i) {
      if (names[i].starts_with(word) && take(word)) return static_cast<int>(i);
    }
    return -1;
  }

 private:
  std::string_view take_front(std::size_t count) {
    const std::string_view front = rest_.substr(0, count);
    rest_.remove_prefix(front.size());
    return front;
  }
  std::string_view rest_;
};

/// -1 unless it has from `fewest` to `most` digits.
int value_of(std::string_view digits, std::size_t fewest, std::size_t most) {
  if (digits.size() < fewest || digits.size() > most) return -1;
  int value = 0;
  for (const char digit : digits) value = value * 10 + (digit - '0');
  return value;
}

std::optional<Seconds> scan_time(Scanner& scanner) {
  int hour = value_of(scanner.digits(), 1, 2);
  int minute = 0;
  int second = 0;
  const bool has_minutes = scanner.take(":") || scanner.take(".");
  if (has_minutes) minute = value_of(scanner.digits(), 2, 2);
  if (has_minutes && scanner.take(":")) {
    second = value_of(scanner.digits(), 2, 2);
    if ((scanner.take(".") || scanner.take(",")) && scanner.digits().empty()) return std::nullopt;
  }
  scanner.skip(" ");
  const bool morning = scanner.take("am") || scanner.take("a.m.");
  const bool afternoon = !morning && (scanner.take("pm") || scanner.take("p.m."));
  if (morning || afternoon) hour = hour < 1 || hour > 12 ? -1 : hour % 12 + (afternoon ? 12 : 0);
  const int total = hour * 3600 + minute * 60 + second;
  if (!(has_minutes || morning || afternoon) || std::min({hour, minute, second}) < 0 || std::max(minute, second) > 59 ||
      total > 86'400) {
    return std::nullopt;
  }
  return Seconds(total);
}

bool scan_offset(Scanner& scanner, WrittenDate& date) {
  scanner.skip(" ");
  if (scanner.take("z") || scanner.take("utc") || scanner.take("gmt")) date.utc_offset = Seconds(0);
  const int sign = scanner.take("+") ? 1 : scanner.take("-") ? -1 : 0;
  if (sign == 0) return scanner.done();
  std::string digits(scanner.digits());
  if (scanner.take(":")) digits += scanner.digits();
  const int value = value_of(digits.size() == 2 ? digits + "00" : digits, 4, 4);
  date.utc_offset = Seconds(sign * (value / 100 * 3600 + value % 100 * 60));
  return value >= 0 && value <= 1400 && value % 100 < 60 && scanner.done();
}

int year_of(std::string_view digits) {
  return digits.size() == 2 ? 2000 + value_of(digits, 2, 2) : value_of(digits, 4, 4);
}

bool scan_day(Scanner& scanner, WrittenDate& date) {
  const auto ordinal = [&] {
    const std::string_view digits = scanner.digits();
    for (const char* ending : {"st", "nd", "rd", "th"}) scanner.take(ending);
    return digits;
  };
  constexpr std::string_view kGaps = " -/.,";
  const int leading_month = scanner.name(kMonths) + 1;
  if (leading_month > 0) scanner.skip(kGaps);
  const std::string_view one = ordinal();
  if (leading_month == 0 && one.size() == 8) {
    date = {value_of(one.substr(0, 4), 4, 4),
            value_of(one.substr(4, 2), 2, 2),
            value_of(one.substr(6), 2, 2),
            true,
            false,
            {},
            {}};
    return true;
  }
  const char gap = scanner.skip(kGaps);
  const int named_month = leading_month > 0 ? leading_month : scanner.name(kMonths) + 1;
  const int two = named_month > 0 ? named_month : value_of(scanner.digits(), 1, 2);
  if (leading_month == 0 && scanner.skip(kGaps) != gap && named_month == 0) return false;
  if (named_month == 0 && (gap == ' ' || gap == ',')) return false;
  const std::string_view three = scanner.digits();
  date.self_evident = named_month > 0 || one.size() == 4;
  date.dotted = !date.self_evident && gap == '.';
  date.year = year_of(one.size() == 4 ? one : three);
  date.has_short_year = one.size() != 4 && three.size() == 2;
  const int other = value_of(one.size() == 4 ? three : one, 1, 2);
  std::tie(date.first, date.second) = date.self_evident ? std::pair(two, other) : std::pair(other, two);
  return date.year >= 0 && date.first >= 0 && date.second >= 0;
}

std::optional<WrittenDate> scan_english_date(std::string_view plain) {
  Scanner scanner(plain);
  if (scanner.name(kWeekdays) >= 0) scanner.skip(" ,.");
  WrittenDate date;
  if (!scan_day(scanner, date)) return std::nullopt;
  if (scanner.done()) return date;
  if (scanner.skip(" ,t") == '\0') return std::nullopt;
  date.time = scan_time(scanner);
  return date.time && scan_offset(scanner, date) ? std::optional(date) : std::nullopt;
}

bool is_part_of_word(char byte) { return (byte >= 'a' && byte <= 'z') || (byte & 0x80) != 0; }

/// Drops the small words of a date in another language, and writes "jan" for the one word that is left, which goes to
/// `month`. Nothing if several are left.
std::optional<std::string> in_english_form(std::string_view text, std::string_view& month) {
  std::string english;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, std::ranges::find_if_not(text, is_part_of_word) - text.begin());
    if (word.empty()) {
      english += text[0];
    } else if (is_among(word, "am pm z utc gmt")) {
      english += word;
    } else if (is_among(word, "年 月 년 월")) {
      english += '-';
    } else if (!is_among(word, "de del d er º o e r г р m um uhr à a las às alle ore om kl klo 日 일")) {
      if (!month.empty()) return std::nullopt;
      month = word;
      english += "jan";
    }
    text.remove_prefix(std::max<std::size_t>(1, word.size()));
  }
  boost::replace_all(english, "'", " ");
  if (!month.empty()) boost::replace_all(english, ". ", " ");
  return english.substr(0, english.find_last_not_of(". ") + 1);
}

/// Most texts that are tried as dates are none, so no word is looked up before the rest has the shape of a date.
std::optional<WrittenDate> scan_translated_date(std::string_view plain) {
  constexpr std::size_t kLongestDate = 80;
  const std::size_t first_digit = std::ranges::find_if(plain, is_digit) - plain.begin();
  if (first_digit == plain.size() || plain.size() > kLongestDate || std::ranges::none_of(plain, is_part_of_word))
    return std::nullopt;
  std::string_view lead = plain.substr(0, first_digit);
  const std::string_view rest = plain.substr(first_digit);
  // WO-1-2-27 and MO 20270104 are names, though they begin with a Dutch and a German weekday.
  if (!lead.empty() && (!lead.ends_with(' ') || all_digits(rest))) return std::nullopt;
  lead = lead.substr(0, lead.find_last_not_of("., ") + 1);
  std::string_view month;
  const std::optional<std::string> english = in_english_form(rest, month);
  if (!english || all_digits(*english)) return std::nullopt;
  std::optional<WrittenDate> date = scan_english_date(*english);
  if (date && !lead.empty() && !is_weekday_name(lead)) return std::nullopt;
  if (!date && month.empty() && !lead.empty()) {
    month = lead;
    date = scan_english_date("jan " + *english);
  }
  if (!date || month.empty()) return date;
  date->month_meanings = months_called(month);
  if (date->month_meanings.empty()) return std::nullopt;
  date->first = date->month_meanings.front().month;
  return date;
}

}  // namespace

DateOrder WrittenDate::proves() const {
  if (self_evident || (first > 12) == (second > 12)) return DateOrder::unknown;
  return first > 12 ? DateOrder::day_first : DateOrder::month_first;
}

Parsed<LocalDate> WrittenDate::date(DateOrder order) const {
  if (month_meanings.size() > 1)
    return Parsed<LocalDate>::wrong("names different months in different languages; write it like 2027-03-04");
  if (order == DateOrder::unknown && ambiguous()) {
    return Parsed<LocalDate>::wrong("could be day first or month first; write the year first, like 2027-03-04");
  }
  if (order == DateOrder::unknown) order = proves();
  const bool month_first = self_evident || order == DateOrder::month_first;
  const auto [month, day] = month_first ? std::pair(first, second) : std::pair(second, first);
  const LocalDate civil(year, month, day);
  if (civil.month() != month || civil.day() != day)
    return Parsed<LocalDate>::wrong("is a date that does not exist; correct it");
  return {civil, ""};
}

Parsed<Instant> WrittenDate::instant(const WallClock& clock, DateOrder order, bool end_of_day) const {
  const Parsed<LocalDate> day = date(order);
  if (!day.value) return Parsed<Instant>::wrong(day.fault);
  LocalTime local = time ? LocalTime(*day.value) + time->count() : LocalTime(*day.value + (end_of_day ? 1 : 0));
  const Instant at = utc_offset ? clock.instant_in_utc(local - utc_offset->count()) : clock.instant(local);
  if (std::chrono::abs(at) > kLongestRun) {
    return Parsed<Instant>::wrong(
        "is more than 100 years from the start, the limit; correct its year, or leave it out");
  }
  return {at, ""};
}

std::optional<WrittenDate> parse_date(std::string_view text) {
  const std::string plain = plainly(text);
  std::optional<WrittenDate> date = scan_english_date(plain);
  return date ? date : scan_translated_date(plain);
}

std::optional<Seconds> parse_clock_time(std::string_view text) {
  const std::string plain = plainly(text);
  Scanner scanner(plain);
  const auto time = scan_time(scanner);
  return scanner.done() ? time : std::nullopt;
}

std::optional<std::bitset<7>> parse_weekdays(std::string_view text) {
  const std::string plain = plainly(text);
  std::bitset<7> days;
  if (plain == "daily") return days.set();
  for (Scanner scanner(plain); !scanner.done() || days.none(); scanner.skip(" ,")) {
    int day = scanner.name(kWeekdays);
    scanner.skip(" .");
    int last = day;
    if (scanner.take("-") || scanner.take("to ")) {
      scanner.skip(" ");
      last = scanner.name(kWeekdays);
      scanner.skip(".");
    }
    if (day < 0 || last < 0) return std::nullopt;
    for (days.set(day); day != last; days.set(day)) day = (day + 1) % 7;
  }
  return days;
}

}  // namespace shoptwin
