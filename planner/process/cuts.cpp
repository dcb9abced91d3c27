#include "planner/process/cuts.hpp"

#include <fmt/core.h>

namespace shoptwin::process {

double ToolPath::rpm_on(const Machine& machine) const {
  return std::min(machine.rpm, 1000 * cutting_speed / (geometry::kPi * diameter));
}

double ToolPath::cutting_seconds(const Machine& machine, const Material& material) const {
  // Some of a spindle's rated power is lost in its drive, and thin chips take more force than the standard one of 1 mm.
  constexpr double kUsableShare = 0.8;
  constexpr double kThinChips = 1.6;
  const double joules = volume * material.cutting_force * kThinChips / 1000;
  return std::max(60 * length / (rpm_on(machine) * feed), joules / (1000 * machine.kilowatts * kUsableShare));
}

double ToolPath::seconds(const Machine& machine, const Material& material) const {
  // Each entry is a rapid move over, down and up again, with its stops. The moves between passes go with the cutting.
  constexpr double kRapidMillimetres = 100;
  constexpr double kStopsSeconds = 0.7;
  constexpr double kBetweenPasses = 1.1;
  return kBetweenPasses * cutting_seconds(machine, material) +
         entries * (kStopsSeconds + 60 * kRapidMillimetres / machine.rapid);
}

double Cuts::usual_seconds(const Material& material) const {
  constexpr double kUsualRapid = 20'000;
  constexpr double kUsualToolChangeSeconds = 5;
  const Machine usual{"", MachineKind::mill, 3, {}, kUsualMillRpm, kUsualKilowatts, kUsualRapid};
  double seconds = 0;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const bool changes_tool = i > 0 && paths[i].choice.names != paths[i - 1].choice.names;
    seconds += paths[i].seconds(usual, material) + (changes_tool ? kUsualToolChangeSeconds : 0);
  }
  return seconds;
}

ToolChoice CutContext::choose(const ToolWanted& wanted) const {
  // A size in inches is the same tool as its nearest hundredth of a millimetre.
  constexpr double kSameSize = 0.006;
  const auto fits = [&](const CuttingTool& tool) {
    const bool has_size = tool.diameter == 0 ||
                          (tool.diameter >= wanted.smallest - kSameSize && tool.diameter <= wanted.largest + kSameSize);
    return tool.kind == wanted.kind && has_size && tool.reach >= wanted.reach - kSameSize;
  };
  const CuttingTool* best = nullptr;
  for (const CuttingTool& tool : means.tools) {
    if (fits(tool) &&
        (best == nullptr || std::abs(tool.diameter - wanted.diameter) < std::abs(best->diameter - wanted.diameter)))
      best = &tool;
  }
  if (best != nullptr) {
    ToolChoice choice{*best, {}};
    for (const CuttingTool& tool : means.tools) {
      if (fits(tool) && tool.diameter == best->diameter) choice.names.push_back(tool.name);
    }
    if (choice.tool.diameter == 0) choice.tool.diameter = wanted.diameter;
    return choice;
  }
  CuttingTool tool{std::string(kToolKindNames[static_cast<std::size_t>(wanted.kind)]), wanted.kind,
                   std::round(100 * wanted.diameter) / 100};
  if (!wanted.label.empty() || tool.diameter > 0)
    tool.name += "-" + (wanted.label.empty() ? fmt::format("{:g}", tool.diameter) : wanted.label);
  if (tool.diameter > 0 && wanted.reach > 0) {
    // Longer tools come in steps of the usual length.
    const double usual = kUsualReachInDiameters * tool.diameter;
    const double steps = std::max(1.0, std::ceil(wanted.reach / usual));
    tool.reach = std::ceil(usual * steps);
    if (steps > 1) tool.name += fmt::format("-reach-{:.0f}", tool.reach);
  }
  // The shop may have a tool of this name that does not fit.
  const auto has_name = [&](const CuttingTool& own) { return own.name == tool.name; };
  if (std::ranges::any_of(means.tools, has_name)) tool.name += "-new";
  return {tool, {tool.name}, true};
}

}  // namespace shoptwin::process
