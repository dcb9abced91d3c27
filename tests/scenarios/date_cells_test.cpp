// Dates in a table: placeholders, months' names and times of day.
#include <gmock/gmock.h>

#include "tests/support/exports.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

Exports with_due_dates(const std::string& rows, const std::string& settings = "",
                       const std::string& more_headers = "") {
  // These orders have no quantities, which would otherwise get a warning.
  return {"Part,Machine,Run\nhub,saw,1\n", "", "Job;Part;Due Date" + more_headers + "\n" + rows,
          "confirmed: true, " + settings};
}

TEST(DateCells, APlaceholderIsNoDate) {
  for (const std::string cell : {"31.12.99", "12/31/99", "31-DEC-99", "2099-12-31", "31.12.2999", "4712-12-31",
                                 "31.12.49", "1970-01-01", "01.01.00", "2090-06-15", "2079-06-06"}) {
    const Exports far = with_due_dates(fmt::format("A;hub;{0}\nB;hub;{0}\n", cell));
    EXPECT_EQ(far.shop().orders.at(1).due, kNever) << cell;
    EXPECT_THAT(far.said(), HasSubstr(fmt::format("'{}' is taken to stand for no date, on 2 rows", cell)));
    EXPECT_EQ(with_due_dates("A;hub;" + cell, fmt::format("values: {{due: {{'{}': ''}}}}", cell)).said(), "") << cell;
  }
  for (const std::string cell : {"31.12.9999", "99.99.9999", "99999999", "1753-01-01"}) {
    const Exports none = with_due_dates("A;hub;" + cell);
    EXPECT_EQ(std::pair(none.shop().orders.at(0).due, none.said()), std::pair(kNever, std::string())) << cell;
  }
  for (const std::string cell : {"31.12.27", "01.01.2030", "15.03.2012"})
    EXPECT_NE(with_due_dates("A;hub;" + cell).shop().orders.at(0).due, kNever) << cell;
}

TEST(DateCells, NoDateNearTheStartIsAPlaceholder) {
  Files files = with_due_dates("A;hub;31.12.99").files();
  files[0].second.replace(0, std::string_view("start: 2027-01-04").size(), "start: 2099-12-30");
  EXPECT_EQ(std::pair(simulated_files(files).shop().orders.at(0).due, said_of(files)),
            std::pair(2 * kDay, std::string()));
}

TEST(DateCells, AMonthThatLanguagesDisagreeOnGoesByTheOthers) {
  // From 4 January, the end of 4 October is 274 days away, and that of 4 November 305.
  const auto days = [](const Exports& exports) { return exports.shop().orders.at(0).due / kDay; };
  const std::string row = "A;hub;4 listopada 2027\n";
  for (const auto& [exports, expected] : {std::pair{with_due_dates(row + "B;hub;4 grudnia 2027\n"), 305},
                                          {with_due_dates(row + "B;hub;4 prosinca 2027\n"), 274},
                                          {with_due_dates(row, "language: hr"), 274}})
    EXPECT_EQ(std::pair(days(exports), exports.said()), std::pair(std::int64_t{expected}, std::string()));
  EXPECT_EQ(days(with_due_dates(row)), 305);
  EXPECT_THAT(with_due_dates(row).said(), HasSubstr("if it is month 10, set `language: hr`"));
}

TEST(DateCells, ATimeOfDayGoesWithItsDate) {
  for (const auto& [clock, hour] :
       {std::pair{"14:45", 14.75}, {"14,75", 14.75}, {"144500", 14.75}, {"00:00", 24}, {"", 24}}) {
    const Exports timed = with_due_dates(fmt::format("A;hub;04.01.2027;{}\n", clock), "", ";Due Time");
    EXPECT_EQ(std::pair(hours(timed.shop().orders.at(0).due), timed.said()), std::pair(hour, std::string())) << clock;
  }
  EXPECT_EQ(with_due_dates("A;hub;;\n", "", ";Due Time").said(), "");
  const Exports time_first{"Part,Machine,Run\nhub,saw,1\n", "",
                           "Job,Part,Release Time,Start Date,Release Date\nA,hub,6:00,,2027-01-05\n",
                           "ignore: Start Date"};
  EXPECT_EQ(hours(time_first.shop().orders.at(0).release), 30);
}

}  // namespace
}  // namespace shoptwin
