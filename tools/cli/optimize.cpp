#include "scenarios/optimize/optimize.hpp"

#include <sys/mman.h>

#include <csignal>

#include "reports/files/output_file.hpp"
#include "reports/text/json.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/events.hpp"
#include "tools/cli/inputs.hpp"

namespace shoptwin {
namespace {

/// A flag that the first Ctrl-C sets, for this process and its workers. A second one ends the program as usual.
const std::atomic<bool>* flag_for_ctrl_c() {
  static std::atomic<bool>* flag = nullptr;
  void* shared = mmap(nullptr, sizeof *flag, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED) throw std::bad_alloc();
  flag = new (shared) std::atomic<bool>(false);
  struct sigaction action {};
  action.sa_handler = [](int) {
    static timespec first{};
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    // `timeout` and some shells send the signal twice at once, to the process and to its group.
    if (!flag->exchange(true)) first = now;
    if ((now.tv_sec - first.tv_sec) * 1000 + (now.tv_nsec - first.tv_nsec) / 1'000'000 < 200) return;
    std::signal(SIGINT, SIG_DFL);
    std::raise(SIGINT);
  };
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  return flag;
}

}  // namespace

Exit optimize_command(const Options& options) {
  if (options.evaluations.value_or(1) < 1) throw InputError("--evaluations must be 1 or more");
  const Brief brief{static_cast<ShopObjective>(word_of("--objective", options.objective, kShopObjectiveNames)),
                    options.allow_late, !options.no_feedback, !options.no_replanning};
  OptimizeRequest request{brief, time_limit_of(options), options.evaluations};
  Problems problems;
  if (options.allow_late && (brief.objective == ShopObjective::tardiness || brief.objective == ShopObjective::late))
    problems.warning({}, "--allow-late has no effect with --objective {}; it is for makespan, flow and cost",
                     options.objective);
  Document document = load_document(options, problems);
  // The file that it starts from has been read by the time that -o replaces it.
  const std::vector<std::filesystem::path> inputs = document.files();
  if (!options.start_from.empty()) document = document.with_advice(options.start_from, problems);
  const Variant base = read_base(document, problems);
  tell_tables({&base, 1});
  check_overlay_output_of(options, inputs);
  const Store store(options.database);
  store.check_writable();

  request.stop = flag_for_ctrl_c();
  auto [study, overlay] = optimize(base, request, execution_for(options), problems);
  if (*request.stop) problems.warning({}, "the search was stopped early; this is the best so far");
  store.add(study);
  announce_recorded(study);
  tell(problems.take());
  const bool writes = !options.output.empty() && study.feedback;
  if (writes)
    write_output(options.output, "# The best that `shoptwin optimize` found, for use with --with.\n" + overlay);
  print(options.json ? optimize_json(study) : terminal().optimization(study));
  if (writes) tell_written(options, "the overlay for --with");
  return tell_findings(study);
}

}  // namespace shoptwin
