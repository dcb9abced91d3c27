// What errors and warnings advise when a table cannot be read as it is.
#include <gmock/gmock.h>

#include "tests/support/exports.hpp"

namespace shoptwin {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST(Advice, OneCauseGetsOneError) {
  const auto errors = [](const std::string& header, const std::string& row,
                         const std::string& orders = "Job,Part,Qty\nJ,hub,1\n") {
    Exports many{.routings = header + "\n", .orders = orders, .yaml = "machines: {saw: {}}"};
    for (int step = 1; step <= 150; ++step) many.routings += fmt::format("hub;{};{}\n", step, row);
    const std::string said = many.said();
    EXPECT_THAT(said, HasSubstr("(the same on 149 more lines)")) << header;
    return std::ranges::count(said, '\n');
  };
  EXPECT_EQ(errors("Part;Op;Machine;Run", "saw;2"), 1);
  EXPECT_EQ(errors("Part;Op;Machine;Run", "saw;2:30"), 1);
  EXPECT_EQ(errors("Part;Op;Machine;Setup (h);Run (min)", "saw;1.500;2.500"), 1);
  EXPECT_EQ(errors("Part;Op;Machine;Run (min)", "planer;2"), 1);
  EXPECT_THAT(said_of({{"a.yaml",
                        "machines: {m: {}}\nparts:\n  p: {routing: {machines: m, time: 5}}\n  q: {routing: {machines: "
                        "m, time: 6}}"}}),
              AllOf(HasSubstr("a.yaml:3:"), HasSubstr("(the same on 1 more line)"), Not(HasSubstr("a.yaml:4:"))));
}

TEST(Advice, ATimeIsNotOfferedAsABaseQuantity) {
  for (const char* header : {"Labor_Time_per_Unit", "Base Time", "Handling per Piece"}) {
    EXPECT_THAT(Exports{fmt::format("Part,Machine,Run,{}\nhub,saw,2,0.4\n", header)}.said(),
                AllOf(HasSubstr(fmt::format("'{}' looks like a time", header)), Not(HasSubstr("{per:"))));
  }
  EXPECT_THAT(Exports{"Part,Machine,Run,Time Basis\nhub,saw,2,Each\n"}.said(),
              AllOf(HasSubstr("'Time Basis'"), Not(HasSubstr("columns:"))));
}

TEST(Advice, SuitsWhatTheColumnHolds) {
  const auto said = [](const char* header, const char* first, const char* second) {
    return Exports{"Part,Machine,Run\nhub,saw,2\n", "",
                   fmt::format("Job,Part,Qty,{}\nA,hub,2,{}\nB,hub,2,{}\n", header, first, second)}
        .said();
  };
  EXPECT_THAT(said("Released", "1", "0"), HasSubstr("`only: {Released: 1}`"));
  EXPECT_THAT(said("On Hold", "", "X"), HasSubstr("`except: {On Hold: [X]}`"));
  EXPECT_THAT(said("Priorität", "Dringend", "Normal"), HasSubstr("`columns: {priority: \"Priorität\"}`"));
}

TEST(Advice, AWaitWithoutAUnitIsNotShownAsRead) {
  const auto run = simulated_files(
      Exports{.routings = "Part,Machine,Run (min),Wait Time\nhub,saw,2,5\n", .yaml = "machines: {saw: {}}"}.files());
  EXPECT_EQ(run.scenario().document.tables().at(1).columns.at(3).use, TableAccount::Column::Use::unused);
}

}  // namespace
}  // namespace shoptwin
