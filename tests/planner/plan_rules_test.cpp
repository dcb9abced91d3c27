#include "planner/model/plan_rules.hpp"

#include <gmock/gmock.h>

#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr const char* kGearbox = R"(
machines: {mill: {}, small: {magazine: 1}, lathe: {}}
tools: {cutter: {}, drill: {}, blunt: {life: 1}}
parts:
  p:
    clampings:
      raw: {directions: -z, before: top}
      located: {directions: [+z, -z], after: base, machines: [mill, small]}
    operations:
      base: {machines: [mill, lathe], directions: -z, tools: cutter, time: 2}
      top: {feature: lid, stage: rough, machines: [mill, small, lathe], directions: +z, tools: [blunt, cutter, drill], time: 2}
      ream: {feature: lid, stage: finish, machines: [mill, small, lathe], directions: +z, tools: drill, time: 2}
      bore: {machines: mill, directions: [+z, -z], tools: drill, time: 2}
    same_setup: [top, ream]
    one_of: [ream, bore]
)";

std::vector<std::string> codes(const std::string& setups) {
  const Variant variant = variant_of(std::string(kGearbox) + "plans: {p: [" + setups + "]}");
  std::vector<std::string> found;
  for (const PlanFault& fault : check_plan(variant.scenario->shop.parts[PartId(0)], variant.scenario->shop,
                                           variant.scenario->plans[PartId(0)].value_or(GivenPlan()).plan)) {
    found.push_back(fault.code);
  }
  return found;
}

std::vector<std::string> codes_after_base(const std::string& setups) {
  return codes("{machine: mill, operations: base}, " + setups);
}

TEST(PlanRules, WhatIsLeftOutIsTheFirstThatFits) {
  // On the small machine only the drill serves both; elsewhere the blunt tool is passed over.
  EXPECT_THAT(codes_after_base("{machine: small, operations: [top, ream]}"), IsEmpty());
  EXPECT_THAT(codes_after_base("{machine: mill, operations: top}, {machine: mill, operations: bore}"), IsEmpty());
}

TEST(PlanRules, EachBrokenRuleHasItsCode) {
  EXPECT_THAT(codes_after_base("{machine: mill, operations: top}"), ElementsAre("missing-operation"));
  EXPECT_THAT(codes_after_base("{machine: mill, operations: bore}"), ElementsAre("missing-operation"));
  EXPECT_THAT(codes_after_base("{machine: mill, operations: [top, ream, bore]}"), ElementsAre("repeated-operation"));
  EXPECT_THAT(codes_after_base("{machine: mill, operations: [top, bore, top]}"), ElementsAre("repeated-operation"));
  EXPECT_THAT(codes_after_base("{machine: mill, operations: [ream, top]}"), ElementsAre("precedence"));
  EXPECT_THAT(codes_after_base("{machine: small, operations: [top, bore]}"), ElementsAre("machine"));
  EXPECT_THAT(codes_after_base("{machine: mill, operations: [top, {operation: ream, tool: cutter}]}"),
              ElementsAre("tool"));
  EXPECT_THAT(codes_after_base("{machine: mill, operations: [top, {operation: ream, direction: -z}]}"),
              ElementsAre("direction"));
  EXPECT_THAT(codes_after_base("{machine: mill, clamping: raw, operations: [top, bore]}"), ElementsAre("direction"));
  EXPECT_THAT(codes_after_base("{machine: lathe, operations: [top, ream]}"), ElementsAre("clamping"));
  EXPECT_THAT(codes("{machine: mill, operations: [base, top, ream]}"), ElementsAre("clamping"));
  EXPECT_THAT(codes_after_base("{machine: mill, operations: top}, {machine: mill, clamping: raw, operations: bore}"),
              ElementsAre("clamping"));
  EXPECT_THAT(codes_after_base("{machine: mill, operations: top}, {machine: mill, operations: ream}"),
              ElementsAre("same-setup"));
  EXPECT_THAT(codes_after_base("{machine: small, operations: [{operation: top, tool: cutter}, ream]}"),
              ElementsAre("magazine"));
  EXPECT_THAT(codes_after_base("{machine: mill, operations: [{operation: top, tool: blunt}, ream]}"),
              ElementsAre("tool-life"));
}

}  // namespace
}  // namespace shoptwin
