#include "scenarios/import/table_periods.hpp"

#include <algorithm>
#include <set>

#include "planner/core/words.hpp"

namespace shoptwin {
namespace {

constexpr int kMonthsInYear = 12;
/// A forecast reaches no further from the start than this, either way.
constexpr int kLikelyYears = 10;

bool is_last_of_month(LocalDate date) { return (date + 1).day() == 1; }

bool are_all_at_month_ends(const std::set<LocalDate>& dates) {
  return std::ranges::all_of(dates, [](LocalDate date) { return date.day() == 1; }) ||
         std::ranges::all_of(dates, is_last_of_month);
}

bool share_a_weekday(const std::set<LocalDate>& dates) {
  return std::ranges::all_of(
      dates, [&](LocalDate date) { return cctz::get_weekday(date) == cctz::get_weekday(*dates.begin()); });
}

/// The kind of period for which a table has these dates.
DemandPeriod::Kind kind_by_spacing(const std::set<LocalDate>& dates) {
  using enum DemandPeriod::Kind;
  if (dates.size() < 2) return month;
  constexpr int kShortestMonth = 28;
  const auto are_close = [](LocalDate a, LocalDate b) { return b - a < kShortestMonth; };
  if (share_a_weekday(dates) && std::ranges::adjacent_find(dates, are_close) != dates.end()) return week;
  const auto bounds_a_quarter = [](LocalDate date) {
    const DemandPeriod around = DemandPeriod::around(date, quarter);
    return date == around.first_day() || date + 1 == around.end_day();
  };
  const auto skips = [](LocalDate a, LocalDate b) { return cctz::civil_month(b) - cctz::civil_month(a) != 3; };
  return std::ranges::all_of(dates, bounds_a_quarter) && std::ranges::adjacent_find(dates, skips) == dates.end()
             ? quarter
             : month;
}

class PeriodSettler {
 public:
  PeriodSettler(OpenTable& table, std::vector<PeriodText>& texts, std::optional<DemandPeriod::Kind> kind)
      : table_(table), texts_(texts), kind_(kind), are_headers_(!table.header.periods.empty()) {}

  void settle() {
    for (PeriodText& one : texts_) parse(one);
    settle_languages();
    check_short_years();
    settle_dates();
    for (PeriodText& one : texts_) {
      if (one.period && !one.period->kind) settle_kind(one);
    }
  }

 private:
  /// One error stands for all texts with the same fault.
  void refuse(PeriodText& one, const std::string& fault) {
    table_.problems().add_once(fault, {Severity::error, one.origin, in_quotes(one.text) + " " + fault});
    one.period.reset();
  }

  void parse(PeriodText& one) {
    const std::string* given = table_.settings.value_for("period", one.text);
    one.period = parse_written_period(given != nullptr ? *given : one.text);
    if (!one.period)
      refuse(one, "is not a period; write a month like 2027-01, a week like 2027-W05 or a quarter like 2027-Q1");
  }

  static std::vector<MonthMeaning>& meanings_of(WrittenPeriod& period) {
    return period.date ? period.date->month_meanings : period.month_meanings;
  }

  void settle_languages() {
    Languages languages = Languages().set();
    for (PeriodText& one : texts_) {
      if (!one.period || meanings_of(*one.period).empty()) continue;
      Languages have_it;
      for (const MonthMeaning& meaning : meanings_of(*one.period)) have_it |= meaning.languages;
      languages &= have_it;
    }
    if (table_.settings.language) languages = Languages().set(*table_.settings.language);
    for (PeriodText& one : texts_) {
      if (!one.period || meanings_of(*one.period).size() < 2) continue;
      std::vector<MonthMeaning>& meanings = meanings_of(*one.period);
      const std::string likeliest(meanings.front().first_language());
      std::erase_if(meanings, [&](const MonthMeaning& meaning) { return (meaning.languages & languages).none(); });
      if (meanings.size() == 1) {
        (one.period->date ? one.period->date->first : one.period->number) = meanings.front().month;
      } else {
        refuse(one,
               fmt::format("names different months in different languages; say which it is in, like `language: {}`",
                           likeliest));
      }
    }
  }

  /// Jan 27 and Feb 27 are months. Taken as months, Jan 04 and Jan 11 would lie far from the start, and years apart.
  void check_short_years() {
    std::set<int> months;
    bool are_likely = true;
    for (const PeriodText& one : texts_) {
      if (!one.period || !one.period->year_could_be_day) continue;
      const int year = one.period->year.value_or(0);
      months.insert(year * kMonthsInYear + one.period->number);
      are_likely = are_likely && std::abs(year - table_.start_year.value_or(year)) <= kLikelyYears;
    }
    const auto are_a_year_apart = [](int a, int b) { return b - a >= kMonthsInYear; };
    if (are_likely && std::ranges::adjacent_find(months, are_a_year_apart) == months.end()) return;
    for (PeriodText& one : texts_) {
      if (one.period && one.period->year_could_be_day)
        refuse(one, "could be a day or a month; write its year in full, like Jan 2027 or 2027-01-04");
    }
  }

  /// Empty if one of them does not exist in this order.
  std::set<LocalDate> dates_in(DateOrder order) const {
    std::set<LocalDate> dates;
    for (const PeriodText& one : texts_) {
      if (!one.period || !one.period->date) continue;
      const std::optional<LocalDate> date = one.period->date->date(order).value;
      if (!date) return {};
      dates.insert(*date);
    }
    return dates;
  }

  DateOrder find_date_order() {
    if (table_.settings.dates != DateOrder::unknown) return table_.settings.dates;
    const PeriodText* doubtful = nullptr;
    for (const PeriodText& one : texts_) {
      if (!one.period || !one.period->date) continue;
      if (one.period->date->proves() != DateOrder::unknown) return one.period->date->proves();
      if (doubtful == nullptr && one.period->date->ambiguous()) doubtful = &one;
    }
    if (doubtful == nullptr) return DateOrder::unknown;
    // 01/02/2027 and 01/03/2027 begin two months in one order, and are nothing of the kind in the other.
    const auto marks_periods = [&](DateOrder order) {
      const std::set<LocalDate> dates = dates_in(order);
      return dates.size() > 1 && (are_all_at_month_ends(dates) || share_a_weekday(dates));
    };
    const bool day_first = marks_periods(DateOrder::day_first);
    const std::string doubt = fmt::format("{} could be day first or month first", in_quotes(doubtful->text));
    if (day_first == marks_periods(DateOrder::month_first)) {
      table_.lacks({"dates"}, table_.grid.separator == ';' ? "day-first" : "month-first", doubt);
      return DateOrder::unknown;
    }
    const std::string taken = day_first ? "dates: day-first" : "dates: month-first";
    const std::string other = day_first ? "dates: month-first" : "dates: day-first";
    table_.ask(doubtful->origin,
               fmt::format("{}, and is read {} first, because only then do the dates mark whole periods", doubt,
                           day_first ? "day" : "month"),
               fmt::format("if that is wrong, set `{}`; if it is right, set", other), taken,
               {{"That is right", taken}, {"It is the other way round", other}});
    return day_first ? DateOrder::day_first : DateOrder::month_first;
  }

  /// Where Jan 27 is typed into a cell, a spreadsheet may make it the 27th of January of the present year.
  bool look_like_typed_months(const std::set<LocalDate>& dates) const {
    constexpr int kYearsAhead = 3;
    const auto year_by_day = [](LocalDate date) { return date.year() / 100 * 100 + date.day(); };
    const auto is_so = [&](LocalDate date) {
      return date.year() == dates.begin()->year() && year_by_day(date) >= date.year() &&
             year_by_day(date) <= date.year() + kYearsAhead;
    };
    return are_headers_ && dates.size() > 1 && std::ranges::all_of(dates, is_so) &&
           !std::ranges::all_of(dates, is_last_of_month) &&
           std::ranges::any_of(dates, [&](LocalDate date) { return year_by_day(date) != date.year(); }) &&
           (dates.begin()->year() != table_.start_year || dates.begin()->day() != dates.rbegin()->day());
  }

  void settle_dates() {
    const DateOrder order = find_date_order();
    for (PeriodText& one : texts_) {
      if (!one.period || !one.period->date) continue;
      if (order == DateOrder::unknown && one.period->date->ambiguous()) {
        refuse(one, "could be day first or month first; set `dates: day-first` or `dates: month-first` for this table");
      } else if (const Parsed<LocalDate> date = one.period->date->date(order); !date.value) {
        refuse(one, date.fault);
      }
    }
    const std::set<LocalDate> dates = dates_in(order);
    const DemandPeriod::Kind kind = kind_.value_or(kind_by_spacing(dates));
    const bool are_typed_months = look_like_typed_months(dates);
    bool is_told = false;
    for (PeriodText& one : texts_) {
      if (!one.period || !one.period->date) continue;
      if (are_typed_months) {
        refuse(one, "looks like a month such as Jan 27 that a spreadsheet has taken for a day; type it like Jan 2027");
        continue;
      }
      const LocalDate date = one.period->date->date(order).value.value_or(LocalDate());
      const DemandPeriod period = DemandPeriod::around(date, one.period->kind.value_or(kind));
      one.period = WrittenPeriod{period.kind, period.year, period.number};
      const bool is_obvious = period.kind == DemandPeriod::Kind::month && date.day() == 1 && !all_digits(one.text);
      if (!is_obvious && !std::exchange(is_told, true))
        table_.account.notes.push_back(
            fmt::format("dates stand for periods, like {} for {}", in_quotes(one.text), period.name()));
    }
  }

  void settle_kind(PeriodText& one) {
    if (!kind_ && !one.period->year)
      return refuse(one, "could be a month, a week or a quarter; head its column Month, Week or Quarter");
    one.period->kind = kind_.value_or(DemandPeriod::Kind::month);
  }

  OpenTable& table_;
  std::vector<PeriodText>& texts_;
  std::optional<DemandPeriod::Kind> kind_;
  bool are_headers_;
};

}  // namespace

void settle_periods(OpenTable& table, std::vector<PeriodText>& texts, std::optional<DemandPeriod::Kind> kind) {
  PeriodSettler(table, texts, kind).settle();
}

}  // namespace shoptwin
