// Names that the tables spell in several ways.
#include <gmock/gmock.h>

#include "tests/support/exports.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

TEST(Spellings, AreOneNameWithinTheTables) {
  for (const char* other : {"HUB", "h ub", "Ｈｕｂ"}) {
    const Exports spelt{fmt::format("Part,Op,Machine,Run\n{},10,SAW,1\nhub,20,Lathe ,2\n", other)};
    EXPECT_EQ(spelt.route() + spelt.said(), "saw > lathe") << other;
  }
  EXPECT_EQ(Exports{"Part,Machine,Run\nHub,saw,1\nHUB,mill,2\n"}.route(), "saw > mill");
  EXPECT_EQ(Exports{"Job,Op,Machine,Run (min/pc)\nj1,10,saw,1\nJ 1,20,mill,2\n"}.route(), "saw > mill");
  const Exports assembly{"Part,Machine,Run\nhub,saw,1\n", "",
                         "Job,Part,Qty,Predecessor\nJ1,hub,1,[j2 j3]\nJ2,hub,1,\nJ3,hub,1,\n"};
  EXPECT_EQ(assembly.shop().orders.at(0).after.size(), 2U);
  const auto run = simulated_files(Exports{"Part,Op,Machine,Run\nHUB,10,saw,1\nhub,20,mill,2\n"}.files());
  EXPECT_THAT(run.scenario().document.tables().at(1).notes, testing::ElementsAre("'HUB' is read as 'hub'"));
}

TEST(Spellings, ThatDifferInASignAreTwoNamesButAreNamedIfOneIsIdle) {
  Exports stray{"Part,Op,Machine,Run\nhub.,10,saw,1\nhub,20,mill,2\n"};
  EXPECT_EQ(stray.route(), "mill");
  EXPECT_THAT(stray.said(), HasSubstr("`values: {part: {hub.: hub}}`"));
  stray.settings = "values: {part: {hub.: hub}}";
  EXPECT_EQ(stray.route() + stray.said(), "saw > mill");
  EXPECT_EQ(Exports{"Part,Op,Machine,Run\nh-ub,10,saw,1\nhub,10,mill,2\n"}.said(), "");
}

TEST(Spellings, GoByAnOrderInAFileAboveTheTable) {
  const auto run = simulated_files({{"top.yaml", "include: shop.yaml\norders: {J: {part: Hub}}"},
                                    {"shop.yaml", "machines: {saw: {}}\ntables: {routings: r.csv}"},
                                    {"r.csv", "Part,Op,Machine,Run (min)\nHUB,10,saw,1\nhub,20,saw,2\n"}});
  EXPECT_EQ(completion(run, 0), 3);
}

TEST(Spellings, StayApartWhereTheShopHasBoth) {
  const std::string whole = "Part,Op,Machine,Run\nHUB,10,saw,1\nhub,10,mill,2\n";
  const std::string halves = "Part,Op,Machine,Run\nHUB,10,saw,1\nhub,20,mill,2\n";
  const std::string both = "Job,Part,Qty\nJ1,hub,1\nJ2,HUB,1\n";
  const Exports two{whole, "", both};
  EXPECT_EQ(two.route() + two.said(), "mill");
  for (const Exports& doubtful : {Exports{whole}, Exports{halves, "", both}}) {
    EXPECT_EQ(doubtful.route(), "mill");
    EXPECT_THAT(doubtful.said(), HasSubstr("differ only in their spelling, but are taken as two parts"));
  }
  Exports declared{halves};
  declared.yaml += "\nparts: {hub: {}, HUB: {}}";
  EXPECT_EQ(declared.route() + declared.said(), "mill");
  EXPECT_EQ((Exports{halves, "values: {part: {HUB: hub}}", both, "values: {part: {HUB: hub}}"}.route()), "saw > mill");
  EXPECT_THAT((Exports{"Part,Machine,Run\nhub,saw,1\n", "", both}.said()),
              HasSubstr("both 'HUB' and 'hub' are ordered"));
  EXPECT_EQ((Exports{.routings = "Part,Machine,Run (min)\nhub,m1,1\nhub,M1,1\n", .yaml = "machines: {M1: {}, m1: {}}"}
                 .route()),
            "m1 > M1");
}

}  // namespace
}  // namespace shoptwin
