// Which rows of a routing are steps, in what order, and which are machines to choose from.
#include <gmock/gmock.h>

#include "tests/support/exports.hpp"

namespace shoptwin {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(StepColumn, IsTheOneThatVariesWithinAPart) {
  for (const char* routings : {
           "Material,Sequence,Activity,Work center,Run\nhub,0,0020,lathe,2\nhub,0,0010,saw,1\n",
           "Material,Sequence,Operation/Activity,Work center,Run\nhub,000000,20,lathe,2\nhub,000000,10,saw,1\n",
           "Part,Op No,Seq,Machine,Run\nhub,20,1,lathe,2\nhub,10,1,saw,1\n",
           "Part,Op No,Seq,Machine,Run\nhub,1,20,lathe,2\nhub,1,10,saw,1\n",
           "Part,Op No,Operation,Machine,Run\nhub,,20,lathe,2\nhub,,10,saw,1\n",
           "Part,Step,Seq,Machine,Run\nhub,Turn,2,lathe,2\nhub,Cut,1,saw,1\n",
           "Part,Operation,Machine,Run\nhub,Op 20,lathe,2\nhub,Op 10,saw,1\n",
           "Part,Op No,Machine,Run\nhub,20.0,lathe,2\nhub,10.0,saw,1\n",
           "Part;Op No;Machine;Run\nhub;20,000;lathe;2,0\nhub;10,000;saw;1,0\n",
           "name,sequence,workcenter_id,time_cycle_manual,bom_id\nCut,100,saw,1,hub\nTurn,100,lathe,2,hub\n",
       }) {
    EXPECT_EQ(Exports{routings}.route(), "saw > lathe") << routings;
    EXPECT_EQ(Exports{routings}.said(), "") << routings;
  }
}

TEST(StepColumn, ASecondSequenceIsABranchThatOnlyTheUserCanChoose) {
  Exports both{
      "Material,Sequence,Activity,Work "
      "center,Run\nhub,0,10,saw,1\nhub,0,20,lathe,2\nhub,0,30,saw,1\nhub,1,25,mill,2\n"};
  EXPECT_THAT(both.said(), HasSubstr("`only: {Sequence: 0}`"));
  both.settings = "only: {Sequence: 0}";
  EXPECT_EQ(std::pair(both.route(), both.said()), std::pair(std::string("saw > lathe > saw"), std::string()));
}

TEST(StepColumn, AnUnusedOneThatNumbersTheRowsIsTakenOrNamed) {
  Exports numbered{"Part,Pos,Machine,Run\nhub,3,mill,1\nhub,1,saw,1\nhub,2,lathe,1\n"};
  EXPECT_EQ(numbered.route(), "saw > lathe > mill");
  EXPECT_THAT(numbered.said(), HasSubstr("'Pos' numbers the rows of each routing, so the steps go by it"));
  numbered.settings = "ignore: Pos";
  EXPECT_EQ(numbered.route() + numbered.said(), "mill > saw > lathe");
  // So few small numbers could be anything.
  const Exports by_chance{"Part,People,Machine,Run\nhub,2,saw,1\nhub,1,lathe,1\n"};
  EXPECT_EQ(by_chance.route(), "saw > lathe");
  EXPECT_THAT(by_chance.said(), HasSubstr("`columns: {step: People}`"));
  const Exports current{"Part,Krok,Machine,Run\nhub,100,saw,1\nhub,200,lathe,2\n", "",
                        "Job,Part,Qty,Current Op\nJ1,hub,10,200.0\n"};
  EXPECT_EQ(std::pair(current.makespan(), current.said()), std::pair(20.0, std::string()));
}

TEST(SameStep, DifferentOperationsAreRunInTurnAndLikeOnesAreCandidates) {
  const auto with = [](const char* step, const char* first, const char* second, const char* settings = "") {
    return Exports{fmt::format("Part,{},Description,Machine,Run\nhub,1,Cut,saw,1\nhub,2,{},lathe,2\nhub,2,{},mill,3\n",
                               step, first, second),
                   settings};
  };
  for (const Exports& two : {with("Sequence ID", "Drill", "Tap"), with("Op No", "Drill", "Tap"),
                             with("Sequence", "Rough turn", "Finish turn")}) {
    EXPECT_EQ(two.route(), "saw > lathe > mill") << two.routings;
    EXPECT_THAT(two.said(), AllOf(HasSubstr("r.csv:4:2: warning: lines 3 and 4"), HasSubstr("run in turn")));
  }
  for (const Exports& one : {with("Sequence", "Drill", "Drilling on the mill"),
                             with("Op No", "Drill 3-axis", "Drill 5-axis"), with("Op No", "Drill", "Bore (alt)")}) {
    EXPECT_EQ(one.route(), "saw > lathe|mill") << one.routings;
    EXPECT_THAT(one.said(), AllOf(HasSubstr("another candidate machine"), HasSubstr("`same_step: in-turn`")));
  }
  EXPECT_EQ(with("Op No", "Drill", "DRILL").said(), "");
  for (const auto& [settled, route] :
       {std::pair{with("Op No", "Drill", "Tap", "same_step: candidates"), "saw > lathe|mill"},
        {with("Op No", "Drill", "Drill", "same_step: in-turn"), "saw > lathe > mill"}})
    EXPECT_EQ(settled.route() + settled.said(), route);
  EXPECT_EQ(Exports{"Part,Seq,Task,Machine,Run\nhub,1,Cut,saw,1\nhub,2,Drill,mill,2\nhub,2,Tap,mill,3\n"}.route(),
            "saw > mill > mill");
}

TEST(SameStep, RoutingsThatShrinkToOneStepAreNamed) {
  const Exports one{"Part,Op No,Machine,Run\nhub,10,saw,1\nhub,10,lathe,2\nhub,10,mill,3\n"};
  EXPECT_EQ(one.route(), "saw|lathe|mill");
  EXPECT_THAT(one.said(),
              AllOf(HasSubstr("every routing has become one step"), HasSubstr("'Op No'"), HasSubstr("on line 4")));
  Exports unsorted{"Part,Sequence,Machine,Run\nhub,100,saw,1\nhub,100,lathe,2\n"};
  EXPECT_EQ(unsorted.route(), "saw > lathe");
  EXPECT_THAT(unsorted.said(), HasSubstr("'Sequence' does not vary within a routing"));
  unsorted.settings = "same_step: candidates";
  EXPECT_EQ(unsorted.route() + unsorted.said(), "saw|lathe");
  EXPECT_THAT(Exports{"Part,Op No,Machine,Run\nhub,30,saw,1\npin,10,lathe,2\ncap,40,mill,3\n"}.said(),
              HasSubstr("every routing has only one step"));
}

TEST(Links, StepsThatLeaveTheChainAreSaidToRunInTurn) {
  const auto said = [](const char* header, const char* a, const char* b, const char* c, const char* settings = "") {
    return Exports{fmt::format("Part,Op No,{},Machine,Run\nhub,10,{},saw,1\nhub,20,{},lathe,1\nhub,30,{},mill,1\n",
                               header, a, b, c),
                   settings}
        .said();
  };
  EXPECT_THAT(said("Next Operation No.", "20|30", "", ""), AllOf(HasSubstr("r.csv:2:3"), HasSubstr("run in turn")));
  EXPECT_THAT(said("Nächste Arbeitsgangnr.", "20..30", "", ""), HasSubstr("run in turn"));
  EXPECT_THAT(said("Previous Operation No.", "", "10", "10"), HasSubstr("r.csv:4:3"));
  EXPECT_THAT(said("Volgende", "20|30", "", ""), HasSubstr("`ignore: Volgende`"));
  EXPECT_EQ(said("Next Operation No.", "20", "30", ""), "");
  EXPECT_EQ(said("Next Operation No.", "20|30", "", "", "ignore: Next Operation No."), "");
}

}  // namespace
}  // namespace shoptwin
