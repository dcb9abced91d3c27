// The expansion of `program: FILE` as a scenario loads.
#include <gmock/gmock.h>

#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/load/variants.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::HasSubstr;

/// T1 cuts for 10 s, T2 makes a rapid move of 1,000 mm, and T1 cuts for 5 s more.
constexpr const char* kProgramOfThreeCalls =
    "G21 T1 M6\nG0 X0\nG1 X100. F600\nT2 M6\nG0 X1100.\nT1 M6\nG1 X1150.\nM30\n";
constexpr const char* kShopWithProgram =
    "machines: {slow: {rapid: 6000}, fast: {rapid: 60000, acceleration: 1000}}\n"
    "parts: {p: {routing: [{machines: [slow, fast], program: op10.nc}]}}\n";

/// A scenario beside the program op10.nc.
class NamedPrograms : public testing::Test {
 protected:
  NamedPrograms() { folder_.write("op10.nc", kProgramOfThreeCalls); }

  Scenario load(const std::string& yaml) { return loaded(folder_.write("shop.yaml", yaml)); }
  std::string errors(const std::string& yaml) {
    return errors_in([&] { load(yaml); });
  }
  static const Node& program_of(const Scenario& scenario) {
    return *scenario.document.root().find("parts")->find("p")->find("routing")->items()[0].find("program");
  }
  static std::string times_on(const Scenario& scenario, const char* machine) {
    return yaml_line(*program_of(scenario).find("times")->find(machine));
  }

  Folder folder_;
};

TEST_F(NamedPrograms, GiveToolsAndTimesForEachMachine) {
  const Scenario scenario = load(kShopWithProgram);
  EXPECT_EQ(yaml_line(*program_of(scenario).find("tools")), "[T1, T2, T1]");
  EXPECT_EQ(times_on(scenario, "slow"), "[10s, 10s, 5s]");
  // Each move takes v/a more.
  EXPECT_EQ(times_on(scenario, "fast"), "[10.01s, 2s, 5.01s]");
  EXPECT_EQ(scenario.shop.tools.size(), 2);
  EXPECT_THAT(scenario.document.files(), testing::Contains(folder_ / "op10.nc"));
}

TEST_F(NamedPrograms, AreExpandedWhereverAStepMayStand) {
  const std::string text = yaml_document(load(R"(
machines: {m: {}}
parts:
  p:
    machines: m
    first: {machines: m, program: op10.nc}
    operations: {a: {program: op10.nc}}
    last: [{machines: {m: {setup_time: 1h}}, program: op10.nc}]
orders: {A: {part: q, routing: [{machines: m, program: op10.nc}]}}
)")
                                             .document.root());
  int found = 0;
  for (auto at = text.find("[10s, 3s, 5s]"); at != std::string::npos; at = text.find("[10s, 3s, 5s]", at + 1)) ++found;
  EXPECT_EQ(found, 4) << text;
}

TEST_F(NamedPrograms, CallToolsByTheirNumbers) {
  const std::string shop = kShopWithProgram;
  const Scenario scenario = load(shop + "tools: {drill: {number: 2}, a: {number: 9}, b: {number: 9}, T1: {count: 1}}");
  EXPECT_EQ(yaml_line(*program_of(scenario).find("tools")), "[T1, drill, T1]");
  EXPECT_EQ(scenario.shop.tools.size(), 4);
  EXPECT_THAT(errors(shop + "tools: {a: {number: 2}, b: {number: 2}}"), HasSubstr("both 'a' and 'b' have that"));
  EXPECT_THAT(errors(shop + "tools: {T2: {number: 7}}"), HasSubstr("has another `number`"));
}

TEST_F(NamedPrograms, WithoutAToolCallHaveOneTime) {
  folder_.write("op10.nc", "G21 G4 P90.\nM30");
  const Scenario scenario = load(kShopWithProgram);
  EXPECT_TRUE(program_of(scenario).find("tools")->items().empty());
  EXPECT_EQ(times_on(scenario, "slow"), "[90s]");
}

TEST_F(NamedPrograms, AreReadOnceAndExpandedAnewForALaterOverlay) {
  const Scenario base = load(kShopWithProgram);
  std::filesystem::remove(folder_ / "op10.nc");
  Problems problems;
  const Overlays change{{}, {"machines.slow.rapid=12000", "tools.mill={number: 1}"}};
  const Scenario changed = read_scenario(base.document.with(change, problems), problems);
  EXPECT_EQ(times_on(changed, "slow"), "[10s, 5s, 5s]");
  EXPECT_EQ(yaml_line(*program_of(changed).find("tools")), "[mill, T2, mill]");
  EXPECT_EQ(changed.shop.tools.size(), 2);
}

TEST_F(NamedPrograms, AreNotNeededByAStoredScenario) {
  const std::string stored = yaml_document(load(kShopWithProgram).document.root());
  std::filesystem::remove(folder_ / "op10.nc");
  Problems problems;
  EXPECT_EQ(yaml_document(read_scenario(Document::from_store(stored, "run", problems), problems).document.root()),
            stored);
}

TEST_F(NamedPrograms, HaveErrorsAtTheirOwnLines) {
  folder_.write("op10.nc", "G21 G0 X0\nG31 X5.\nG1 X10. F60\nM30");
  EXPECT_THAT(errors(kShopWithProgram), HasSubstr("op10.nc:2: error: G31 is not understood"));
  const std::string step = "machines: {m: {}}\nparts: {p: {routing: {machines: m, ";
  EXPECT_EQ(times_on(load(step + "program: op10.nc, allow_unknown: true}}}"), "m"), "[10s]");
  EXPECT_THAT(errors(step + "program: op20.nc}}}"), testing::ContainsRegex("shop.yaml:2:.*cannot read it"));
}

}  // namespace
}  // namespace shoptwin
