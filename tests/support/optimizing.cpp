#include "tests/support/optimizing.hpp"

#include "planner/core/random_stream.hpp"
#include "scenarios/experiment/replications.hpp"

namespace shoptwin {

Optimized optimized(const Variant& base, const Brief& brief, int evaluations, int jobs) {
  Problems problems;
  Execution execution;
  execution.jobs = jobs;
  return optimize(base, {brief, {}, evaluations}, execution, problems);
}

Optimized optimized(const std::string& yaml, const Brief& brief, int evaluations, int jobs) {
  return optimized(variant_of(yaml), brief, evaluations, jobs);
}

std::string summary_of(const Optimized& result) { return result.study.feedback.value_or(Feedback()).explanation.at(0); }

Variant with_overlay(const std::string& yaml, const std::string& overlay, std::string* told) {
  Problems problems;
  Variant variant = read_base(variant_of(yaml).scenario->document.with_text(overlay, "best.yaml", problems), problems);
  for (const Diagnostic& warning : problems.take()) {
    if (told != nullptr) *told += warning.message + "\n";
  }
  return variant;
}

Run simulated(const Variant& variant) {
  Problems problems;
  return run_variants({variant}, {}, problems).at(0);
}

std::string busy_shop(int seed, int orders) {
  RandomStream random(seed);
  std::string yaml = R"(
calendars: {days: {shifts: {days: mon-fri, from: '06:00', to: '14:00'}}}
crews: {setters: {count: 2, calendar: days}}
simulation: {replications: 8}
machines:
  m0: &m {calendar: days, setup_crew: setters, setup_time: 20, failures: {between: {distribution: exponential, mean: 50h}, repair: 1h}}
  m1: *m
  m2: *m
  m3: *m
orders:
)";
  for (int order = 0; order < orders; ++order) {
    const int release = order * 4;
    yaml += fmt::format("  O{}: {{part: p{}, release: {}h, due: {}h, routing: [", order, order, release,
                        release + 48 + random.below(150));
    for (int step = 0, machine = random.below(4); step < 3; ++step, machine = (machine + 1) % 4)
      yaml += fmt::format("{{machines: m{}, time: {}}}, ", machine, 10 + random.below(200));
    yaml += "]}\n";
  }
  return yaml;
}

}  // namespace shoptwin
