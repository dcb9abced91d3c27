// The text of programs, their variables, jumps and calls, and what is refused.
#include <fmt/core.h>

#include "planner/nc/limits.hpp"
#include "tests/planner/nc_text.hpp"

namespace shoptwin::nc {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using testing::StartsWith;

TEST(NcText, IsReadAsPeopleSaveIt) {
  const std::string plain = "%\nO1 (A)\nG21 G0 X0\nG1 X12.5 F60\nM30\n%\n";
  std::string wide = "\xff\xfe";
  for (const char letter : plain) wide += {letter, '\0'};
  for (const std::string& text :
       {plain, wide, "%PART 1\nG90\n" + plain, "\xef\xbb\xbf" + plain,
        "\0\0%\r\n:1\r\nn1g21g00x0\r\n\0/n2g01x+12.5f60.\r\nm30\r\n\x1a"s, "G21 G0 X0\rG1 X 12.5\tF60\rM2"s,
        "G21 G0 X0; G1 X12.5 F60;\nM30;"s, "; G1 X99;\nG21 G0 X0 ; X5\nG1 (D\xfcse (X3) X4) X12.5 F60 (open\nE"s}) {
    const ProgramTimes times = timed_text(text);
    EXPECT_NEAR(times.feed_s, 12.5, kClose) << text;
    EXPECT_EQ(warnings_of(times), "") << text;
  }
}

TEST(NcText, LinesAreCountedWithAnyEnding) {
  for (const std::string end : {"\n", "\r\n", "\r", "\n\r\r"})
    EXPECT_THAT(refusal_of(fmt::format("G21{0}{0}G123{0}", end)), StartsWith("3: G123"));
}

TEST(NcText, RefusesWhatIsNoProgram) {
  EXPECT_THAT(refusal_of(""), StartsWith("0: this program is empty"));
  EXPECT_THAT(refusal_of("%\nO1 (NOTHING)\nM30\n"), StartsWith("0: this program is empty"));
  EXPECT_THAT(refusal_of("PK\x03\x04"), HasSubstr("binary file"));
  EXPECT_THAT(refusal_of(std::string(kMostLineBytes + 1, 'X')), HasSubstr("longer than"));
  EXPECT_THAT(refusal_of("0 BEGIN PGM 1 MM"), StartsWith("1: '0BEGINPGM1MM' cannot be read as ISO code"));
  EXPECT_THAT(refusal_of(on_mill("G1 X1,5")), StartsWith("2: 'G1X1,5' cannot be read"));
  EXPECT_THAT(warnings_of(timed_text("G21 G0 X0\nX1.")), StartsWith("2: the program ends here without M30"));
}

double value_of_macro(const std::string& expression) { return milled("#1=3\n#2=" + expression + "\nX#2").rapid_mm; }

TEST(NcMacros, WorkOutExpressions) {
  EXPECT_NEAR(value_of_macro("1+2*#1-8/4"), 5, kClose);
  EXPECT_NEAR(value_of_macro("[1+2]*-#1+10"), 1, kClose);
  EXPECT_NEAR(value_of_macro("20-5-#1"), 12, kClose);
  EXPECT_NEAR(value_of_macro("SQRT[16]+SIN[30]+ABS[-1]"), 5.5, kClose);
  EXPECT_NEAR(value_of_macro("ATAN[-1]/[-1]"), 225, kClose);
  EXPECT_NEAR(value_of_macro("FIX[2.7]+FUP[2.1]*10+ROUND[2.5]*100"), 332, kClose);
  EXPECT_NEAR(value_of_macro("#[#1-2]+[17 MOD 5]+#9"), 5, kClose);
  EXPECT_THAT(refusal_of(on_mill("#1=1/0")), StartsWith("2: this expression has no value"));
  EXPECT_THAT(refusal_of(on_mill("X" + std::string(1000, '['))), HasSubstr("nested more than"));
}

TEST(NcMacros, LoopAndBranch) {
  EXPECT_NEAR(
      milled("#1=0\nWHILE [#1 LT 1] DO1\n#2=0\nWHILE [#2 LT 3] DO2\nG91 X1.\n#2=#2+1\nEND2\n#1=#1+0.1\nEND1").rapid_mm,
      30, kClose);
  EXPECT_NEAR(milled("N5 G91 X2.\n#100=#100+1\nIF [[#100 LT 4] AND [1 EQ 1]] GOTO 5").rapid_mm, 8, kClose);
  EXPECT_NEAR(milled("GOTO 7\nX100.\nN7 IF [#1 EQ #0] THEN #2=6\nIF [#1 EQ 0] THEN #2=9\nX#2").rapid_mm, 6, kClose);
}

TEST(NcMacros, AValueThatOnlyTheMachineHasMattersWhereItIsUsed) {
  EXPECT_EQ(refusal_of(on_mill("#510=#510+1\nX1.")), "");
  EXPECT_THAT(refusal_of(on_mill("#1=#510+1\nX#1")), StartsWith("3: this block depends on #510"));
  EXPECT_THAT(refusal_of(on_mill("X#101")), StartsWith("2: X has a variable that the program has not set"));
  EXPECT_THAT(refusal_of(on_mill("#1=#5021")), StartsWith("2: #5021 is a system variable"));
}

TEST(NcCalls, RunSubprogramsOfTheSameFile) {
  const std::string step = "O1002\nG91 X1.\nM99\n";
  EXPECT_NEAR(timed_text(on_mill("M98 P1002 L3\nY10.") + step).rapid_mm, 13, kClose);
  EXPECT_NEAR(timed_text(on_mill("M98 P41002") + step).rapid_mm, 4, kClose);
  EXPECT_NEAR(timed_text(on_mill("M98 P7 L2") + step + "O7\nM98 P1002 L5\nM99").rapid_mm, 10, kClose);
  EXPECT_NEAR(timed_text(on_mill("M97 P50 L6") + "N50 G91 X1.\nM99").rapid_mm, 6, kClose);
  EXPECT_NEAR(timed_text(on_mill("M98 P7\nX100.\nN9 X2.") + "O7\nM99 P9").rapid_mm, 2, kClose);
  // A cycle stays in force in a subprogram of positions.
  EXPECT_NEAR(timed_text(on_mill("G81 Z-5. R0\nM98 P7") + "O7\nX1.\nX2.\nM99").feed_mm, 15, kClose);
}

TEST(NcCalls, AMacroHasItsOwnVariables) {
  const std::string macro = "O9\nG91 X#1 Y#25\nZ#26\n#1=100\nM99\n";
  EXPECT_NEAR(timed_text(on_mill("#1=7\nG65 P9 A2. Z3. L2\nX#1") + macro).rapid_mm, 2 * (2 + 3) + 7, kClose);
}

TEST(NcCalls, WhatNeverEndsIsRefused) {
  EXPECT_THAT(refusal_of(on_mill("M98 P7") + "O7\nM98 P7\nM99"), StartsWith("5: subprograms are nested more than"));
  EXPECT_THAT(refusal_of(on_mill("N1 X1.\nGOTO 1")), StartsWith("3: this loop is endless"));
  EXPECT_THAT(refusal_of("G21 G0 X1.\nM99"), StartsWith("2: M99 makes the main program start again"));
  EXPECT_THAT(refusal_of(on_mill("M98 P7 L999999999") + "O7\nM99"), HasSubstr("seems endless"));
  EXPECT_THAT(refusal_of(on_mill("M98 P7") + "O7\nX1.\nO8\nM99"), HasSubstr("end it with M99"));
  EXPECT_THAT(refusal_of(on_mill("G1 X1000. F0.000001")), HasSubstr("more than a year"));
}

TEST(NcUnknown, IsRefusedOrLeftOut) {
  const std::string text = on_mill("G65 P9811 Z-5.\nG31 Z-10.\nG31 Z-20.\nG1 X10.");
  EXPECT_THAT(refusal_of(text), testing::AllOf(StartsWith("2: this calls O9811"), HasSubstr("--allow-unknown")));
  const ProgramTimes times = timed_text(text, {}, UnknownBlocks::skip_with_warning);
  EXPECT_NEAR(times.feed_mm, 10, kClose);
  EXPECT_THAT(warnings_of(times),
              HasSubstr("3: G31 is not understood on a mill; the block is left out of the time (and 1 more time)"));
  EXPECT_THAT(refusal_of(on_mill("G70 I20. J0 L6")), StartsWith("2: G70 is not understood"));
  EXPECT_THAT(warnings_of(milled("M60")), StartsWith("2: M60 differs from machine to machine"));
}

}  // namespace
}  // namespace shoptwin::nc
