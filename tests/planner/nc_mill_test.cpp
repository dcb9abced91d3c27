// Moves, cycles, tools and acceleration in programs for a mill.
#include <cmath>

#include "tests/planner/nc_text.hpp"

namespace shoptwin::nc {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

TEST(NcMoves, AddsFeedsRapidsAndDwells) {
  const ProgramTimes times = milled("G1 X30. Y40.\nG91 Z-10. F120\nG0 Z100.\nG4 P1500\nG4 P2.\nG4 X0.25", {6000});
  EXPECT_NEAR(times.feed_mm, 50 + 10, kClose);
  EXPECT_NEAR(times.feed_s, 5 + 5, kClose);
  EXPECT_NEAR(times.rapid_mm, 100, kClose);
  EXPECT_NEAR(times.dwell_s, 3.75, kClose);
  EXPECT_THAT(times.seconds[0], ElementsAre(DoubleNear(10 + 1 + 3.75, kClose)));
  EXPECT_EQ(warnings_of(times), "");
}

TEST(NcMoves, ADwellWithoutADecimalPointCountsMilliseconds) {
  EXPECT_NEAR(milled("G4 X1500\nG4 X2\n#1=500\nG4 P#1").dwell_s, 1.5 + 2 + 0.5, kClose);
  EXPECT_THAT(warnings_of(milled("G4 P2")), HasSubstr("counts milliseconds"));
}

TEST(NcMoves, InchesScaleLengthsButNotTimes) {
  for (const std::string code : {"G20", "G70"}) {
    const ProgramTimes times = milled(code + "\nG1 X2. F30.");
    EXPECT_NEAR(times.feed_mm, 50.8, kClose);
    EXPECT_NEAR(times.feed_s, 4, kClose);
  }
  EXPECT_THAT(warnings_of(timed_text("G0 X0\nX1.\nM30")), StartsWith("2: the program has not chosen its unit"));
}

TEST(NcMoves, FromAnUnknownPositionCountNothing) {
  EXPECT_NEAR(timed_text("G21 G0 X100. Y100.\nZ50.\nZ40.\nM30").rapid_mm, 10, kClose);
  // The way to the point that G28 passes counts, and then only Z is unknown.
  EXPECT_NEAR(milled("G91 G28 Z5.\nG90 G0 X20. Z50.").rapid_mm, 5 + 20, kClose);
  EXPECT_NEAR(milled("G53 X-400.\nX30. Y7.").rapid_mm, 7, kClose);
  EXPECT_NEAR(timed_text("G21 G91 G1 X8. F60\nM30").feed_mm, 8, kClose);
  EXPECT_THAT(warnings_of(timed_text("G21 G1 X8. F60\nM30")), HasSubstr("unknown position"));
}

TEST(NcMoves, FollowChangesOfCoordinates) {
  EXPECT_NEAR(milled("G55 X10.").rapid_mm, 10, kClose);
  EXPECT_NEAR(milled("G10 L2 P1 X-300.\nG10 L2 P2 X-100.\nG55 X10.").rapid_mm, 210, kClose);
  EXPECT_NEAR(milled("G52 X40.\nX0\nG52 X0\nX0").rapid_mm, 80, kClose);
  EXPECT_NEAR(milled("G92 X70.\nX75.").rapid_mm, 5, kClose);
  EXPECT_NEAR(milled("X10.\nG68 X0 Y0 R90.\nX0 Y10.\nG69\nX0 Y0").rapid_mm, 10 + 20 + 10, kClose);
}

TEST(NcMoves, ArcsTurnTheRightWayInEachPlane) {
  const double quarter = 5 * kPi;
  EXPECT_NEAR(milled("G2 X10. Y10. I10.").feed_mm, quarter, kClose);
  EXPECT_NEAR(milled("G3 X10. Y10. I10.").feed_mm, 3 * quarter, kClose);
  EXPECT_NEAR(milled("G18 G2 Z10. X10. K10.").feed_mm, quarter, kClose);
  EXPECT_NEAR(milled("G18 G2 Z10. X10. I10.").feed_mm, 3 * quarter, kClose);
  EXPECT_NEAR(milled("G19 G2 Y10. Z10. J10.").feed_mm, quarter, kClose);
  EXPECT_NEAR(milled("G2 X10. Y10. R10.").feed_mm, quarter, kClose);
  EXPECT_NEAR(milled("G3 X10. Y10. R10.").feed_mm, quarter, kClose);
  EXPECT_NEAR(milled("G3 X10. Y10. R-10.").feed_mm, 3 * quarter, kClose);
  EXPECT_NEAR(milled("G2 I10.").feed_mm, 4 * quarter, kClose);
  EXPECT_NEAR(milled("G3 X0 Y0 Z-8. J10.").feed_mm, std::hypot(4 * quarter, 8), kClose);
}

TEST(NcMoves, AnArcThatFitsOnlyAnAbsoluteCentreIsReadThatWay) {
  const ProgramTimes times = milled("X50.\nG2 X60. Y10. I60. J0");
  EXPECT_NEAR(times.feed_mm, 5 * kPi, kClose);
  EXPECT_THAT(warnings_of(times), HasSubstr("centre's own coordinates"));
  EXPECT_THAT(refusal_of(on_mill("G2 X30. I10.")), StartsWith("2: the arc's ends are not equally far"));
  EXPECT_THAT(refusal_of(on_mill("G2 X30. R10.")), StartsWith("2: the arc's radius is less"));
}

TEST(NcMoves, FeedsByTheTurnAndByInverseTime) {
  EXPECT_NEAR(milled("G95 S1200 G1 X60. F0.1").feed_s, 30, kClose);
  EXPECT_NEAR(milled("G93 G1 X60. A90. F4.\nX61. F120.").feed_s, 15 + 0.5, kClose);
  EXPECT_NEAR(milled("A0\nG1 A90. F180.").feed_s, 30, kClose);
  EXPECT_THAT(refusal_of(on_mill("G95 G1 X1. F0.1")), HasSubstr("the spindle has no speed"));
  EXPECT_THAT(refusal_of(on_mill("G1 X1. F0")), HasSubstr("has no feed"));
}

TEST(NcHoles, ReturnToTheInitialLevelOrToR) {
  const std::string holes = " G81 Z-18. R2.\nX30.\nG80";
  const ProgramTimes high = milled("Z10.\nG98" + holes);
  EXPECT_NEAR(high.feed_mm, 2 * 20, kClose);
  EXPECT_NEAR(high.rapid_mm, 10 + 30 + 2 * (8 + 28), kClose);
  EXPECT_NEAR(milled("Z10.\nG99" + holes).rapid_mm, 10 + 8 + 30 + 2 * 20, kClose);
}

TEST(NcHoles, RepeatIncrementally) {
  for (const std::string repeats : {"L4", "K4"}) {
    const ProgramTimes times = milled("G91 G99 G82 X10. Z-5. R-1. P250 " + repeats);
    EXPECT_NEAR(times.feed_mm, 4 * 5, kClose);
    EXPECT_NEAR(times.rapid_mm, 1 + 4 * (10 + 5), kClose);
    EXPECT_NEAR(times.dwell_s, 1, kClose);
  }
  // The levels stay absolute when only the positions become incremental.
  EXPECT_NEAR(milled("Z10.\nG81 Z-5. R2.\nG91 X10. L2").feed_mm, 3 * 7, kClose);
  EXPECT_NEAR(milled("G81 Z-5. R0 L0\nX1.").feed_mm, 5, kClose);
}

TEST(NcHoles, Peck) {
  // Pecks end at 4, 8 and 10, and the drill feeds again from 0.25 above the first two.
  const ProgramTimes deep = milled("G83 Z-10. R0 Q4.");
  EXPECT_NEAR(deep.feed_mm, 10.5, kClose);
  EXPECT_NEAR(deep.rapid_mm, 4 + 3.75 + 8 + 7.75 + 10, kClose);
  const ProgramTimes quick = milled("G73 Z-10. R0 Q4.");
  EXPECT_NEAR(quick.feed_mm, 10.5, kClose);
  EXPECT_NEAR(quick.rapid_mm, 10.5, kClose);
  // Haas's pecks of 4, 3, 2 and 2 end at 4, 7, 9 and 10.
  EXPECT_NEAR(milled("G83 Z-10. R0 I4. J1. K2.").rapid_mm, 2 * (4 + 7 + 9) - 0.75 + 10, kClose);
}

TEST(NcHoles, TapsAndReamersFeedOutAgain) {
  for (const std::string code : {"G84", "G74", "G85", "G89"})
    EXPECT_NEAR(milled(code + " Z-10. R0").feed_mm, 20, kClose) << code;
  for (const std::string code : {"G76", "G86", "G88"})
    EXPECT_NEAR(milled(code + " Z-10. R0 Q0.2").feed_mm, 10, kClose) << code;
  EXPECT_NEAR(milled("G84 Z-10. R0 Q6.").feed_mm, 2 * (6 + 10), kClose);
  const ProgramTimes back = milled("G99 G87 Z-15. R-20. Q1.");
  EXPECT_NEAR(back.feed_mm, 5, kClose);
  EXPECT_NEAR(back.rapid_mm, 20 + 15, kClose);
}

TEST(NcTools, ChangeAtM6AndNotAtTheTWord) {
  const ProgramTimes times = milled("G4 P1.\nT1\nM6\nT2\nG1 X10.\nM6\nX30.\nT2 M6\nX60.\nM6 T1\nX100.");
  EXPECT_THAT(times.tools, ElementsAre(1, 2, 1));
  EXPECT_THAT(times.seconds[0], ElementsAre(DoubleNear(2, kClose), DoubleNear(5, kClose), DoubleNear(4, kClose)));
  EXPECT_NEAR(times.total_seconds(0, 7), 11 + 3 * 7, kClose);
}

double seconds_at_100(const std::string& blocks) { return milled(blocks, {6000, 100}).total_seconds(0, 0); }

TEST(NcAcceleration, ALoneMoveIsATrapezoidOrATriangle) {
  EXPECT_NEAR(seconds_at_100("G1 X100."), 100 / 10.0 + 10 / 100.0, kClose);
  EXPECT_NEAR(seconds_at_100("G0 X300."), 300 / 100.0 + 100 / 100.0, kClose);
  EXPECT_NEAR(seconds_at_100("G0 X25."), 2 * std::sqrt(25 / 100.0), kClose);
}

TEST(NcAcceleration, AStraightRunOfShortMovesIsOneMove) {
  // Braking from 100 mm/s takes 500 of these 6,000 moves, which are more than the buffer holds.
  std::string blocks = "G91 G1 F6000";
  for (int i = 0; i < 6000; ++i) blocks += "\nX0.1";
  EXPECT_NEAR(seconds_at_100(blocks), 600 / 100.0 + 100 / 100.0, 1e-4);
}

TEST(NcAcceleration, CornersAndTightArcsSlowTheTool) {
  const double lone = 10.1;
  EXPECT_NEAR(seconds_at_100("G1 X100.\nX0"), 2 * lone, kClose);
  EXPECT_NEAR(seconds_at_100("G61 G1 X100.\nX200."), 2 * lone, kClose);
  // A right angle is rounded within 0.01 mm, on a radius of 0.01 / (sqrt 2 - 1).
  const double corner_speed = std::sqrt(100 * 0.01 / (std::sqrt(2.0) - 1));
  EXPECT_NEAR(seconds_at_100("G1 X100.\nY100."), 20.1 + std::pow(10 - corner_speed, 2) / (100 * 10), kClose);
  // A radius of 0.25 mm allows sqrt(100 * 0.25) = 5 mm/s.
  EXPECT_NEAR(seconds_at_100("G2 I0.25"), 0.5 * kPi / 5 + 5 / 100.0, kClose);
}

}  // namespace
}  // namespace shoptwin::nc
