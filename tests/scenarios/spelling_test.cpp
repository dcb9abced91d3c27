#include <gtest/gtest.h>

#include "scenarios/document/dates.hpp"

namespace shoptwin {
namespace {

using namespace std::chrono_literals;

TEST(Spelling, Durations) {
  for (const char* text :
       {"90min", "1.5 h", "1,5 h", "1h30min", "1 hour 30 minutes", "1:30:00", "5400s", "1.5\u00a0Hours", "90 min."}) {
    EXPECT_EQ(parse_duration(text, std::nullopt).value, 90min) << text;
  }
  for (const char* text :
       {"90", "1:30", "1,500 h", "-5min", "30min1h", "1h30", "five", "", "1e9d", "nan", "1:75:00", "101000d"}) {
    EXPECT_EQ(parse_duration(text, std::nullopt).value, std::nullopt) << text;
  }
  EXPECT_EQ(parse_duration("0", std::nullopt).value, 0ms);
  EXPECT_EQ(parse_duration("0.1", 1h).value, 6min);
}

TEST(Spelling, SharesNeedTheirSign) {
  EXPECT_EQ(parse_share("2,5 %").value, 0.025);
  EXPECT_EQ(parse_share("0.5").value, std::nullopt);
  EXPECT_EQ(parse_share("101%").value, std::nullopt);
}

std::optional<Instant> after_new_year(const char* text, DateOrder order = DateOrder::unknown) {
  const auto written = parse_date(text);
  return written ? written->instant(WallClock(cctz::utc_time_zone(), LocalTime(2027, 1, 1)), order, false).value
                 : std::nullopt;
}

TEST(Spelling, Dates) {
  for (const char* text :
       {"2027-01-14", "2027/1/14", "14.01.2027", "14.1.27", "14/01/2027", "1/14/2027", "20270114", "14-Jan-27",
        "14 January 2027", "Jan 14, 2027", "Thursday, January 14th, 2027", "Thu 2027-01-14"}) {
    EXPECT_EQ(after_new_year(text), 13 * 24h) << text;
  }
  for (const char* text : {"2027-01-01 14:30", "2027-01-01T14:30:00.000", "1/1/2027 2:30 PM", "2027-01-01T15:30+01:00",
                           "2027-01-01 14:30Z"}) {
    EXPECT_EQ(after_new_year(text), 14h + 30min) << text;
  }
  for (const char* text :
       {"03/04/2027", "2027-02-29", "2027-13-01", "2027-01-01 25:00", "1 2 2027", "9999-12-31", "tomorrow", "1.5"}) {
    EXPECT_EQ(after_new_year(text), std::nullopt) << text;
  }
  EXPECT_EQ(after_new_year("02/01/2027", DateOrder::day_first), 24h);
  EXPECT_EQ(after_new_year("02/01/2027", DateOrder::month_first), 31 * 24h);
}

TEST(Spelling, DatesInOtherLanguages) {
  // The fourth of March is 62 days after New Year.
  for (const char* text :
       {"4. März 2027",     "04-MRZ-27",           "4 Maerz 2027",       "Donnerstag, 4. Mär. 2027",
        "Do., 04.03.2027",  "jeudi 4 mars 2027",   "4 de marzo de 2027", "quinta-feira, 4 de março de 2027",
        "4-mrt-27",         "4 maart 2027",        "4 marca 2027 r.",    "4. března 2027",
        "2027. március 4.", "4. maaliskuuta 2027", "4 MART 2027",        "4 марта 2027 г.",
        "4 Μαρτίου 2027",   "marzo 4, 2027",       "2027年3月4日",       "2027년 3월 4일"}) {
    EXPECT_EQ(after_new_year(text), 62 * 24h) << text;
  }
  for (const char* text :
       {"1er janvier 2027 à 14:30", "1. Jänner 2027, 14:30 Uhr", "01-ENE-27 14:30", "1 gen 2027 14:30"})
    EXPECT_EQ(after_new_year(text), 14h + 30min) << text;
  EXPECT_EQ(after_new_year("mar. 2 fevr. 2027"), 32 * 24h);
  // In Czech, June's name is the beginning of July's.
  EXPECT_EQ(after_new_year("1. červen 2027"), 151 * 24h);
  EXPECT_EQ(after_new_year("1. červenec 2027"), 181 * 24h);
  for (const char* text :
       {"4 jui 2027", "4 listopada 2027", "4 Stück 2027", "WO 20270104", "WO-1-1-27", "SET-2027-01", "20270104m"})
    EXPECT_EQ(after_new_year(text), std::nullopt) << text;
}

TEST(Spelling, TheLibraryHasEachLanguage) {
  Languages have_december;
  for (const char* word :
       {"december", "dezember", "décembre",  "diciembre", "dicembre",  "dezembro", "desember",   "joulukuu",
        "grudzień", "prosinec", "prosinac",  "decembar",  "decembrie", "декември", "Δεκεμβρίου", "ARALIK",
        "декабрь",  "грудень",  "detsember", "gruodis",   "decembris", "desembre"}) {
    const std::vector<MonthMeaning> meanings = months_called(word);
    ASSERT_EQ(meanings.size(), 1U) << word;
    EXPECT_EQ(meanings[0].month, 12) << word;
    have_december |= meanings[0].languages;
  }
  EXPECT_TRUE(have_december.all()) << have_december;
}

TEST(Spelling, TwoSpellingsOfOneName) {
  for (const auto& [one, other] :
       {std::pair{"Hub 10", "HUB\u00a0 10"}, {"hub10", "Ｈｕｂ\u3000１０"}, {"ギア", "ｷﾞｱ"}, {"Düse", "DÜSE"}})
    EXPECT_EQ(spelling_key(one), spelling_key(other)) << one;
  for (const auto& [one, other] : {std::pair{"hub-1", "hub 1"}, {"部品①", "部品1"}, {"07", "7"}, {"pâte", "pate"}})
    EXPECT_NE(spelling_key(one), spelling_key(other)) << one;
}

TEST(Spelling, ClockTimesWeekdaysAndAxes) {
  for (const char* text : {"06:00", "6:00", "6.00", "6am", "06:00:00", "\u201c06:00\u201d"})
    EXPECT_EQ(parse_clock_time(text), 6h) << text;
  EXPECT_EQ(parse_clock_time("12:00 AM"), 0h);
  EXPECT_EQ(parse_clock_time("6"), std::nullopt);
  for (const char* text : {"mon-fri", "Mon-Fri", "Monday to Friday", "MON \u2013 FRI", "mon-wed, thu, fri"}) {
    EXPECT_EQ(parse_weekdays(text), 0b0011111) << text;
  }
  EXPECT_EQ(parse_weekdays("sat-mon"), 0b1100001);
  EXPECT_EQ(parse_weekdays("mo"), std::nullopt);
  for (const char* text : {"-z", "-Z", "Z-", "\u2212z"}) EXPECT_EQ(direction_label(text), "-z") << text;
  EXPECT_EQ(direction_label("Top"), "Top");
}

}  // namespace
}  // namespace shoptwin
