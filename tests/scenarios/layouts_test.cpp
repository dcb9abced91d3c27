// A known shop, in many layouts. Each gives the shop's true hours, or a warning or an error that names the column at
// fault.
#include "tests/support/layouts.hpp"

#include <gtest/gtest.h>

#include "scenarios/experiment/inspection.hpp"

namespace shoptwin {
namespace {

/// Empty if the run has the shop's hours, counts and routes.
std::string misreading(const LaidOutShop& truth, const Run& run) {
  const Shop& shop = run.shop();
  for (const OpenWork& open : open_work(run)) {
    const MachineGroup& group = shop.machines[open.machine];
    if (!truth.counts.contains(group.name) || truth.counts.at(group.name) != group.count)
      return "the count of " + group.name;
    const double minutes = truth.minutes.contains(group.name) ? truth.minutes.at(group.name) : 0;
    if (std::abs((open.changeover_s + open.work_s) / 60 - minutes) > 0.01) return "the hours of " + group.name;
  }
  for (const Order& order : shop.orders) {
    std::vector<std::string> route;
    for (const Operation& step : shop.parts[order.part].operations)
      route.push_back(shop.machines[step.machines.front().machine].name);
    if (route != truth.routes.at(order.name)) return "the route of " + order.name;
    if (order.release != kNoTime || (order.due != kNever && order.due != 60 * kDay))
      return "the dates of " + order.name;
  }
  return shop.orders.size() == truth.routes.size() ? "" : "the number of orders";
}

TEST(Layouts, GiveTheTrueHoursOrNameTheColumnAtFault) {
  const char* wanted = std::getenv("SHOPTWIN_LAYOUTS");
  const int layouts = wanted != nullptr ? std::stoi(wanted) : 300;
  int misread = 0;
  for (int seed = 1; seed <= layouts; ++seed) {
    const LaidOutShop truth = laid_out_shop(seed);
    std::string said;
    std::string fault = "an error";
    const std::string errors = errors_in([&] { fault = misreading(truth, simulated_files(truth.files, &said)); });
    if (fault.empty()) continue;
    ++misread;
    said += errors;
    const auto is_named = [&](const std::string& header) { return said.find("'" + header + "'") != std::string::npos; };
    ASSERT_TRUE(std::ranges::any_of(truth.unclear, is_named))
        << "seed " << seed << ": " << fault << "\n"
        << said << truth.files[1].second << truth.files[2].second << truth.files[3].second;
  }
  RecordProperty("misread", misread);
  // Warning of everything would pass the test above.
  EXPECT_LT(misread, layouts / 5);
}

}  // namespace
}  // namespace shoptwin
