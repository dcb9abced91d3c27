// Exports that can be read, and still look like the wrong file.
#include <gmock/gmock.h>

#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

constexpr const char* kDoubtedHeader = "Job,Part,Qty,Current Op,Status\n";

std::string numbered_rows(int first, int last, const char* rest = ",hub,5,20,Open\n") {
  std::string rows;
  for (int number = first; number <= last; ++number) rows += fmt::format("J{}{}", number, rest);
  return rows;
}

/// Monday's export has J1 to J20.
std::string said_of_tuesday(const std::string& tuesday, const char* settings = "") {
  return said_of(
      {{"tuesday.yaml",
        fmt::format("include: shop.yaml\namend_tables: {{orders: {{monday.csv: {{file: tuesday.csv, {}}}}}}}",
                    settings)},
       {"shop.yaml",
        "machines: {saw: {}}\ntables: {orders: {file: monday.csv, except: {Status: Closed}}, routings: r.csv}"},
       {"r.csv", "Part,Op No,Work Center,Run (min)\nhub,10,saw,1\nhub,20,saw,2\n"},
       {"monday.csv", kDoubtedHeader + numbered_rows(1, 20)},
       {"tuesday.csv", tuesday}});
}

TEST(ExportDoubts, ADaysUpsAndDownsRaiseNone) {
  EXPECT_EQ(said_of_tuesday(kDoubtedHeader + numbered_rows(5, 21)), "");
  // The last row is whole, though it has no line end.
  EXPECT_EQ(said_of_tuesday(kDoubtedHeader + numbered_rows(1, 19) + "J20,hub,5,20,Open"), "");
}

TEST(ExportDoubts, AreWarningsUntilTheTableIsConfirmed) {
  const std::vector<std::pair<std::string, const char*>> cases{
      {"Job,Part,Current Op,Status\n" + numbered_rows(1, 20, ",hub,20,Open\n"),
       "the column 'Qty' is gone, so every order is for 1 piece"},
      {kDoubtedHeader + numbered_rows(1, 20, ",hub,5,,Open\n"), "the column 'Current Op' is empty"},
      {kDoubtedHeader + numbered_rows(1, 5), "most orders are gone: 15 of the 20"},
      {kDoubtedHeader + numbered_rows(101, 120), "most orders are gone: 20 of the 20"},
      {kDoubtedHeader + numbered_rows(1, 14), "many orders are gone: there are 14"},
      {kDoubtedHeader + numbered_rows(1, 20, ",hub,5,10,Open\n"), "it looks older than the export before"},
      {kDoubtedHeader + numbered_rows(1, 19) + "J20,hub,5", "ends in the middle of a row"}};
  for (const auto& [tuesday, words] : cases) {
    EXPECT_THAT(said_of_tuesday(tuesday), HasSubstr(words));
    EXPECT_EQ(said_of_tuesday(tuesday, "confirmed: true"), "") << words;
  }
}

TEST(ExportDoubts, AWordThatLooksClosedIsPointedOut) {
  EXPECT_THAT(said_of_tuesday(kDoubtedHeader + numbered_rows(1, 19) + "J20,hub,5,20,Cancelled\n"),
              HasSubstr("the rows with 'Cancelled' under 'Status' look closed"));
}

}  // namespace
}  // namespace shoptwin
