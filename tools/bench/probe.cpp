// Measures inside one process what the command line cannot show. The benchmark scripts call it.
//
//   shoptwin-probe plan FILE SEEDS [NAME=VALUE ...]   a JSON line for each seed's search of the file's first part;
//       the names are algorithm, evaluations, seconds and soil, and any other is a --set
//   shoptwin-probe runs FILE COUNT                    the runs a second that a search gets out of one core
//   shoptwin-probe front FILE                         `remedy`'s front and best, from trying every combination

#include <fmt/format.h>

#include <algorithm>

#include "scenarios/decide/decisions.hpp"
#include "scenarios/experiment/cores.hpp"
#include "scenarios/experiment/replications.hpp"
#include "scenarios/optimize/trials.hpp"

namespace shoptwin {
namespace {

double seconds_since(std::int64_t begun_ns) { return static_cast<double>(Allowance::now_ns() - begun_ns) / 1e9; }

void probe_planner(const std::string& file, int seeds, const std::vector<std::string>& words) {
  SearchSettings settings;
  Overlays overlays;
  for (const std::string& word : words) {
    const std::string name = word.substr(0, word.find('='));
    const std::string value = word.substr(word.find('=') + 1);
    if (name == "algorithm") {
      settings.algorithm = static_cast<Algorithm>(std::ranges::find(kAlgorithmNames, value) - kAlgorithmNames.begin());
    } else if (name == "evaluations") {
      settings.evaluations = std::stoll(value);
    } else if (name == "seconds") {
      settings.time_limit = from_seconds(std::stod(value));
    } else if (name == "soil") {
      settings.soil = value != "off";
    } else {
      overlays.set.push_back(word);
    }
  }
  Problems problems;
  const Scenario scenario = read_scenario(Document::from_file(file, overlays, problems), problems);
  const PartId part(0);
  settings.drops = scenario.drops;
  for (int seed = 1; seed <= seeds; ++seed) {
    settings.seed = seed;
    const std::int64_t begun_ns = Allowance::now_ns();
    const Planned planned = plan_part(scenario.shop.parts[part], scenario.shop, scenario.goal(part), settings);
    const double spent_s = seconds_since(begun_ns);
    const PlanFigures figures = measure(scenario.shop.parts[part], scenario.shop, scenario.goal(part), planned.plan);
    std::vector<std::string> history;
    for (const Milestone& at : planned.history)
      history.push_back(fmt::format("[{}, {}, {}, {}]", at.evaluations, at.fitness, at.setups, at.value));
    fmt::print(R"({{"seconds": {}, "cost": {}, "setups": {}, "bound": {}, "optimal": {}, "history": [{}]}})"
               "\n",
               spent_s, figures.cost, figures.setups, planned.lower_bound, planned.optimal, fmt::join(history, ", "));
  }
}

void probe_runs(const std::string& file, int count) {
  Problems problems;
  const std::vector<Run> runs =
      run_variants({read_base(Document::from_file(file, {}, problems), problems)}, {}, problems);
  const Problem problem(runs[0], {});
  Trials trials(problem, {});
  const Schedule schedule = trials.schedule({});
  std::int64_t operations = 0;
  const std::int64_t begun_ns = Allowance::now_ns();
  for (int i = 0; i < count; ++i) operations += trials.run(schedule).first.outcome.operations;
  fmt::print(R"({{"operations": {}, "runs_a_second": {}}})"
             "\n",
             operations / count, count / seconds_since(begun_ns));
}

void probe_front(const std::string& file) {
  Problems problems;
  const Document document = Document::from_file(file, {}, problems);
  const RemedyRequest unhurried{ShopObjective::late, {}, HUGE_VAL};
  const Remedy found = remedy(document, read_base(document, problems), unhurried, {available_cores()}, problems)
                           .study.remedy.value_or(Remedy());
  for (const Remedy::Choice& one : found.front) {
    fmt::print(R"({{"price": {}, "orders_late": {}, "is_best": {}}})"
               "\n",
               one.price.value_or(0), one.orders_late.mean.value_or(0), one.options == found.best.options);
  }
}

}  // namespace
}  // namespace shoptwin

int main(int count, char** arguments) {
  try {
    const std::vector<std::string> words(arguments + 1, arguments + count);
    if (words.size() >= 3 && words[0] == "plan") {
      shoptwin::probe_planner(words[1], std::stoi(words[2]), {words.begin() + 3, words.end()});
      return 0;
    }
    if (words.size() == 3 && words[0] == "runs") {
      shoptwin::probe_runs(words[1], std::stoi(words[2]));
      return 0;
    }
    if (words.size() == 2 && words[0] == "front") {
      shoptwin::probe_front(words[1]);
      return 0;
    }
    std::fputs("usage: shoptwin-probe plan FILE SEEDS [NAME=VALUE ...] | runs FILE COUNT | front FILE\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
  }
  return 2;
}
