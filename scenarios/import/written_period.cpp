#include "scenarios/import/written_period.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "planner/core/ids.hpp"
#include "scenarios/import/files/number_format.hpp"

namespace shoptwin {
namespace {

using PeriodKind = DemandPeriod::Kind;

constexpr int kCentury = 2000;
constexpr std::string_view kWordsForPieces =
    "qty quantity pcs pieces units ea forecast fc fcst plan demand menge stk stck stueck bedarf prognose";

/// The words and the numbers of a plain text, which every sign and each change from one to the other parts.
struct PeriodTokens {
  std::vector<std::string> words;
  std::vector<std::string> numbers;
  bool word_leads = false;  ///< A word comes before the first number.

  explicit PeriodTokens(std::string_view plain) {
    const auto is_letter = [](char byte) { return (byte >= 'a' && byte <= 'z') || (byte & 0x80) != 0; };
    while (!plain.empty()) {
      const bool is_number = is_digit(plain[0]);
      const auto end =
          is_number ? std::ranges::find_if_not(plain, is_digit) : std::ranges::find_if_not(plain, is_letter);
      const std::string token(plain.begin(), end);
      plain.remove_prefix(std::max<std::size_t>(1, token.size()));
      if (is_number) {
        numbers.push_back(token);
      } else if (!token.empty() && !is_among(folded(token), kWordsForPieces) && !is_among(token, "de del of 年 년")) {
        word_leads = word_leads || numbers.empty();
        words.push_back(token);
      }
    }
  }
};

int small_number(std::string_view digits) {
  return digits.size() <= 2 ? static_cast<int>(parse_number(digits).value.value_or(-1)) : -1;
}

std::optional<WrittenPeriod> period_of_date(std::string_view plain) {
  WrittenPeriod period;
  for (const std::string_view lead : {"week of ", "week commencing ", "week ending ", "w/c ", "w/e ", "wc ", "we "}) {
    if (!plain.starts_with(lead)) continue;
    plain.remove_prefix(lead.size());
    period.kind = PeriodKind::week;
  }
  period.date = parse_date(plain);
  if (const double serial = all_digits(plain) ? parse_number(plain).value.value_or(0) : 0;
      serial >= kFirstLikelySerial && serial <= kLastLikelySerial) {
    const LocalTime time = time_of_serial(serial, kWindowsDayZero);
    period.date = WrittenDate{static_cast<int>(time.year()), time.month(), time.day(), true, false, {}, {}};
  }
  return period.date ? std::optional(period) : std::nullopt;
}

std::optional<WrittenPeriod> period_of_month_name(const PeriodTokens& tokens, bool has_apostrophe) {
  if (tokens.numbers.size() > 1) return std::nullopt;
  WrittenPeriod period{PeriodKind::month};
  if (!tokens.numbers.empty()) {
    const std::string& digits = tokens.numbers[0];
    period.year = digits.size() <= 2 ? kCentury + small_number(digits) : full_year_in(digits);
    period.year_could_be_day = digits.size() <= 2 && !has_apostrophe;
    if (!period.year) return std::nullopt;
  }
  // The reader of dates knows the names, and tries English before it loads the other languages.
  const std::optional<WrittenDate> date = parse_date("1 " + tokens.words[0] + " 2000");
  if (!date || !date->self_evident) return std::nullopt;
  period.number = date->first;
  period.month_meanings = date->month_meanings;
  return period;
}

/// `kind` is what a word beside the numbers says.
std::optional<WrittenPeriod> period_of_numbers(const PeriodTokens& tokens, std::optional<PeriodKind> kind) {
  constexpr std::size_t kYearAndNumber = 6;
  std::vector<std::string> numbers = tokens.numbers;
  if (numbers.size() == 1 && numbers[0].size() == kYearAndNumber) {
    const std::size_t cut = full_year_in(numbers[0].substr(0, 4)) && numbers[0] >= "2013" ? 4 : 2;
    numbers = {numbers[0].substr(0, cut), numbers[0].substr(cut)};
  }
  if (numbers.empty() || numbers.size() > 2) return std::nullopt;
  WrittenPeriod period{kind};
  if (numbers.size() == 2) {
    // Of two short numbers, the year is the second, unless it is like 27-W05 or 27/01.
    const bool is_short_year_first = numbers[0].size() == 2 && numbers[1].size() <= 2 &&
                                     (kind == PeriodKind::week ? !tokens.word_leads : small_number(numbers[0]) > 12);
    if (numbers[0].size() == 4 || is_short_year_first) std::swap(numbers[0], numbers[1]);
    period.year = numbers[1].size() == 2 ? kCentury + small_number(numbers[1]) : full_year_in(numbers[1]);
    period.year_could_be_day = numbers[1].size() == 2 && !kind;
    if (!period.year) return std::nullopt;
  }
  period.number = small_number(numbers[0]);
  return period.number >= 0 ? std::optional(period) : std::nullopt;
}

}  // namespace

std::optional<int> full_year_in(std::string_view digits) {
  if (digits.size() != 4 || !all_digits(digits) || !digits.starts_with("20")) return std::nullopt;
  return kCentury + small_number(digits.substr(2));
}

std::optional<DemandPeriod::Kind> period_kind_called(std::string_view word) {
  if (is_among(word, "w wk week cw kw woche kalenderwoche semaine semana settimana vecka")) return PeriodKind::week;
  if (is_among(word, "q qtr quarter quartal kwartaal kvartal trimestre")) return PeriodKind::quarter;
  if (is_among(word, "m mth month monat mois mes mese maand 月 월")) return PeriodKind::month;
  return std::nullopt;
}

bool only_says_pieces(std::string_view text) {
  const PeriodTokens tokens(plainly(text));
  return tokens.words.empty() && tokens.numbers.empty();
}

std::optional<WrittenPeriod> parse_written_period(std::string_view text) {
  constexpr std::size_t kLongestPeriod = 60;
  if (text.size() > kLongestPeriod) return std::nullopt;
  const std::string plain = plainly(text);
  if (std::optional<WrittenPeriod> dated = period_of_date(plain)) return dated;
  // A workbook keeps both 2027.1 and 2027.10 as the same number.
  if (plain.size() == std::string_view("2027.1").size() && plain.ends_with(".1")) return std::nullopt;
  if (plain.find_first_of("%$:") != std::string::npos) return std::nullopt;
  const PeriodTokens tokens(plain);
  if (tokens.words.size() > 1) return std::nullopt;
  const std::optional<PeriodKind> kind = tokens.words.empty() ? std::nullopt : period_kind_called(tokens.words[0]);
  return tokens.words.empty() || kind ? period_of_numbers(tokens, kind)
                                      : period_of_month_name(tokens, plain.find('\'') != std::string::npos);
}

}  // namespace shoptwin
