#include "reports/text/cell_json.hpp"

#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/experiment/cell_figures.hpp"
#include "scenarios/experiment/resident_advice.hpp"
#include "scenarios/experiment/unmanned_running.hpp"

namespace shoptwin {

std::map<GroupId, Json> unmanned_json(const Run& run) {
  const double replications = run.results.replications();
  std::map<GroupId, Json> groups;
  for (const UnmannedRunning& group : unmanned_running(run)) {
    for (const UnmannedPeriods& some : group.ends) {
      const std::string subject = subject_name(run.shop(), some);
      groups[some.machine].push_back({{"stopped_by", kind_of(some.end).name},
                                      {"subject", subject.empty() ? Json() : Json(subject)},
                                      {"periods", static_cast<double>(some.periods) / replications},
                                      {"length_s", seconds(some.length) / replications},
                                      {"ran_s", seconds(some.ran) / replications}});
    }
  }
  return groups;
}

void add_magazines(JsonObject& object, const Run& run) {
  // In the order of MagazineTool::Advice.
  constexpr std::array<const char*, 6> kAdviceNames{"make_resident",  "is_resident", "not_reloaded",
                                                    "too_few_copies", "no_room",     "no_gain"};
  const ResidentAdvice advice = resident_advice(run);
  if (advice.magazines.empty()) return;
  JsonObject magazines;
  for (const MagazineAdvice& magazine : advice.magazines) {
    JsonObject tools;
    for (const MagazineTool& one : magazine.tools) {
      tools.add(run.shop().tools[one.tool].name, Json{{"lots", one.lots},
                                                      {"loads", one.loads},
                                                      {"pockets", one.pockets},
                                                      {"advice", kAdviceNames[static_cast<std::size_t>(one.advice)]}});
    }
    const MachineGroup& group = run.shop().machines[magazine.machine];
    JsonObject entry;
    entry.add("pockets", or_null(group.magazine))
        .add("largest_setup", magazine.largest_setup)
        .add("all_tools", magazine.all_tools);
    entry.add("trial", magazine.loads_after ? Json{{"replications", advice.trial_replications},
                                                   {"loads_before", magazine.loads_before},
                                                   {"loads_after", *magazine.loads_after},
                                                   {"first_loads", magazine.first_loads}}
                                            : Json());
    magazines.add(group.name, std::move(entry.add("tools", std::move(tools))));
  }
  object.add("magazines", std::move(magazines));
  object.add("resident_overlay", advice.overlay ? Json(yaml_document(*advice.overlay)) : Json());
}

Json cell_differences_json(const Run& run, const Run& base) {
  const bool is_exact = !run.scenario().has_chance && !base.scenario().has_chance;
  Json machines = Json::object();
  for (const std::string& name : cell_names(std::array{&base, &run})) {
    Means changes(true);
    for (const CellFigure& one : cell_figures()) {
      Estimate change = difference(run, base, name, one);
      if (change.mean && is_exact) change.ci95 = 0;
      changes.add(one.key, change);
    }
    machines[name] = changes.json();
  }
  return machines;
}

}  // namespace shoptwin
