// Diameters, surface speed and cycles in programs for a lathe.
#include <cmath>

#include "tests/planner/nc_text.hpp"

namespace shoptwin::nc {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// The tool begins at a diameter of 40 mm and Z0, and 0.1 mm a turn is 1 mm/s.
std::string on_lathe(const std::string& blocks) {
  return "G21 T0101\nG97 S600 M3\nG0 X40. Z0 F0.1\n" + blocks + "\nM30\n";
}
ProgramTimes turned(const std::string& blocks) { return timed_text(on_lathe(blocks)); }

TEST(NcLathe, XIsADiameterAndUAndWAreSteps) {
  const ProgramTimes times = turned("G1 X34. Z-4.\nU10.\nW-7.\nG98 W-10. F300");
  EXPECT_TRUE(times.is_for_lathe);
  EXPECT_NEAR(times.feed_mm, 5 + 5 + 7 + 10, kClose);
  EXPECT_NEAR(times.feed_s, 17 + 2, kClose);
  EXPECT_NEAR(turned("G2 X50. Z-5. I5.").feed_mm, 2.5 * kPi, kClose);
  EXPECT_NEAR(turned("G3 X50. Z-5. K-5.").feed_mm, 2.5 * kPi, kClose);
}

TEST(NcLathe, TheTWordIsTheCall) {
  EXPECT_THAT(turned("T0100\nT1212\nG0 Z5.\nT1214\nT0\nT101").tools, ElementsAre(1, 12, 1));
}

TEST(NcLathe, MayUseTheModesOfAMill) {
  const ProgramTimes times =
      timed_text("G21 G90 G95 G92 S3000\nG97 S600\nG0 X40. Z0\nG91 G1 X-10. F0.1\nG94 Z-5. F60\nM30");
  EXPECT_NEAR(times.feed_s, 5 + 5, kClose);
}

TEST(NcLathe, SurfaceSpeedFollowsTheDiameterUpToItsLimit) {
  // At 120 m/min a turn at diameter D takes pi D / 2000 seconds.
  EXPECT_NEAR(turned("G96 S120 G1 Z-50.").feed_s, 500 * kPi * 40 / 2000, kClose);
  EXPECT_NEAR(turned("G96 S120 G1 X0").feed_s, 200 * kPi * 20 / 2000, kClose);
  EXPECT_NEAR(turned("G50 S600\nG96 S120 G1 Z-50.").feed_s, 50, kClose);
  // 2,000 rpm is reached at a radius of 30 / pi.
  const double radius = 30 / kPi;
  const double outer_s = (20 - radius) / 0.1 * kPi * (20 + radius) / 2000;
  EXPECT_NEAR(turned("G50 S2000\nG96 S120 G1 X0").feed_s, outer_s + radius / 0.1 * 60 / 2000, kClose);
  // Over this quarter circle from a radius of 20 to 25, the mean radius is 25 - 10 / pi.
  EXPECT_NEAR(turned("G96 S120 G2 X50. Z-5. R5.").feed_s, 25 * kPi * kPi * 2 * (25 - 10 / kPi) / 2000, 1e-3);
  // 100 ft/min on a diameter of 1 in.
  EXPECT_NEAR(turned("G20 G0 X1.\nG96 S100 G1 W-1. F0.01").feed_s, 100 * kPi / 1200 * 60, kClose);
  EXPECT_THAT(refusal_of(on_lathe("X0\nG96 S120 G1 Z-5.")), HasSubstr("limit it with G50"));
}

TEST(NcLathe, BoxCyclesAreModal) {
  const ProgramTimes turning = turned("G90 X36. Z-30.\nX32.");
  EXPECT_NEAR(turning.feed_mm, 30 + 2 + 30 + 4, kClose);
  EXPECT_NEAR(turning.rapid_mm, 2 + 30 + 4 + 30, kClose);
  EXPECT_NEAR(turned("G94 X10. Z-1.\nZ-2.").feed_mm, 15 + 1 + 15 + 2, kClose);
  EXPECT_NEAR(turned("G90 X36. Z-4. R-3.").feed_mm, 5 + 2, kClose);
}

TEST(NcLathe, ThreadsGoByTheirLead) {
  // Each pass of 30 mm is 20 turns, or 2 s.
  EXPECT_NEAR(turned("G98 G32 Z-30. F1.5").feed_s, 2, kClose);
  EXPECT_NEAR(turned("G92 X39. Z-30. F1.5\nX38.5\nX38.2").feed_s, 3 * 2, kClose);
  // The depths are 0.4, 0.57, 0.69, 0.8 and 0.89; then 0.9, and twice 1.
  EXPECT_NEAR(turned("G76 P020060 Q50 R0.1\nG76 X36. Z-30. P1000 Q400 F1.5").feed_s, 8 * 2, kClose);
  // The depths are 0.5, 0.71, 0.87 and 1.
  EXPECT_NEAR(turned("G76 X36. Z-30. K1. D0.5 F1.5").feed_s, 4 * 2, kClose);
}

TEST(NcLathe, GroovesAndHolesPeck) {
  // Three plunges of 5 mm, each in three pecks with two retreats.
  EXPECT_NEAR(turned("G75 R0.5\nG75 X30. Z-5. P2000 Q3000").feed_mm, 3 * (5 + 2 * 0.5), kClose);
  EXPECT_NEAR(turned("G74 R1.\nG74 Z-20. Q5000").feed_mm, 20 + 3, kClose);
  EXPECT_NEAR(turned("X0 Z5.\nG83 Z-18. R-3. Q10000\nG80").feed_mm, 20.25, kClose);
  EXPECT_NEAR(turned("X0 Z5.\nG81 Z-18. R2.\nG80").feed_mm, 20, kClose);
}

const std::string kShoulder = "\nN10 G0 X20.\nG1 Z-10. F0.05\nX32.\nZ-30.\nN20 X40.";

TEST(NcLathe, RoughTurningCutsLevelsAndThenTheContour) {
  // The levels are at the radii 17, 14 and 11. The contour is 10 + 6 + 20 + 4 long.
  const double levels = 30 + 10 + 10;
  const ProgramTimes rough = turned("G71 U3. R0.5\nG71 P10 Q20 F0.1" + kShoulder);
  EXPECT_NEAR(rough.feed_mm, levels + 3 * std::hypot(0.5, 0.5) + 40, kClose);
  EXPECT_NEAR(rough.feed_s, rough.feed_mm, kClose);
  // Finishing has the contour's own feed.
  EXPECT_NEAR(turned("G71 P10 Q20 D3." + kShoulder + "\nG70 P10 Q20").feed_s, levels + 40 + 2 * 40, kClose);
  // An allowance of 1.5 on the radius takes the levels 17 and 11 away from the long step and from the short one.
  EXPECT_NEAR(turned("G71 P10 Q20 U3. D3." + kShoulder).feed_mm, 10 + 10 + 40, kClose);
}

TEST(NcLathe, RoughingBoresFacesPocketsAndPatterns) {
  EXPECT_NEAR(turned("G71 P1 Q2 D2.\nN1 G0 X50.\nG1 Z-10.\nN2 X40.").feed_mm, 2 * 10 + 15, kClose);
  EXPECT_NEAR(turned("G72 W2. R0\nG72 P1 Q2\nN1 G0 Z-5.\nG1 X10.\nN2 Z0").feed_mm, 2 * 15 + 20, kClose);
  // The level at radius 17 lies only in the groove, which it enters by one depth of cut.
  EXPECT_NEAR(turned("G71 P1 Q2 D3.\nN1 G0 X38.\nG1 Z-5.\nX30.\nZ-15.\nN2 X40.").feed_mm, 3 + 10 + 24, kClose);
  EXPECT_NEAR(turned("G73 U4. W0 R3\nG73 P10 Q20" + kShoulder).feed_mm, 3 * 40, kClose);
}

TEST(NcLathe, FinishingTakesTheNearestContourOfItsNumbers) {
  const std::string second = "\nG71 P10 Q20 D50.\nN10 G0 X38.\nN20 G1 Z-7.\nG70 P10 Q20";
  EXPECT_NEAR(turned("G71 P10 Q20 D50." + kShoulder + second).feed_mm, 40 + 7 + 7, kClose);
}

TEST(NcLathe, RefusesACycleThatCannotRun) {
  EXPECT_THAT(refusal_of(on_lathe("G71 P10 Q99 D3." + kShoulder)), HasSubstr("does not reach its last block, N99"));
  EXPECT_THAT(refusal_of(on_lathe("G71 P10 Q20" + kShoulder)), HasSubstr("4: this cycle has no depth of cut"));
  EXPECT_THAT(refusal_of(on_lathe("N1 G70 P1 Q1")), HasSubstr("cannot hold a cycle"));
  EXPECT_THAT(refusal_of(on_lathe("G28 U0 W0\nG90 X30. Z-5.")), HasSubstr("unknown position"));
}

}  // namespace
}  // namespace shoptwin::nc
