// The commands `promise` and `remedy`, which differ only in their question.
#include "reports/files/output_file.hpp"
#include "reports/text/json.hpp"
#include "scenarios/decide/decisions.hpp"
#include "scenarios/load/reading.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/events.hpp"
#include "tools/cli/inputs.hpp"

namespace shoptwin {
namespace {

/// Reads the scenario, has it decided, and records and tells the answer.
template <class Decide>
Exit decide(const Options& options, Decide ask, std::string (Terminal::*text)(const Study&) const,
            const char* comment) {
  Problems problems;
  const Document document = load_document(options, problems);
  const Variant base = read_base(document, problems);
  tell_tables({&base, 1});
  check_overlay_output_of(options, document.files());
  const Store store(options.database);
  store.check_writable();

  auto [study, overlay] = ask(document, base, execution_for(options), problems);
  store.add(study);
  announce_recorded(study);
  if (!options.output.empty() && overlay.empty())
    problems.warning({}, "there is no answer, so {} is not written", printable(options.output));
  tell(problems.take());
  const bool writes = !options.output.empty() && !overlay.empty();
  if (writes) write_output(options.output, comment + overlay);
  print(options.json ? run_json(study) : (terminal().*text)(study));
  if (writes) tell_written(options, "the overlay for --with");
  return tell_findings(study) == Exit::done && !overlay.empty() ? Exit::done : Exit::no;
}

std::optional<double> budget_of(const Options& options) {
  if (!options.budget) return std::nullopt;
  const Source source{"--budget", {}};
  const Node typed = Node::of(*options.budget, {&source});
  Problems problems;
  const double budget = read_money(Value(&typed, problems, "the amount"));
  problems.stop_on_errors();
  return budget;
}

}  // namespace

Exit promise_command(const Options& options) {
  const Enquiry enquiry{options.part, options.quantity, options.order_name, options.release, options.due};
  const auto ask = [&](const Document& document, const Variant& base, const Execution& execution, Problems& problems) {
    return promise(document, base, enquiry, execution, problems);
  };
  return decide(options, ask, &Terminal::promise,
                "# The order as `shoptwin promise` booked it, for use with --with after any other overlay.\n");
}

Exit remedy_command(const Options& options) {
  constexpr std::array<std::string_view, 2> kObjectives{"late", "tardiness"};
  const RemedyRequest request{word_of("--objective", options.remedy_objective, kObjectives) == 0
                                  ? ShopObjective::late
                                  : ShopObjective::tardiness,
                              budget_of(options)};
  const auto ask = [&](const Document& document, const Variant& base, const Execution& execution, Problems& problems) {
    return remedy(document, base, request, execution, problems);
  };
  return decide(options, ask, &Terminal::remedy, "# The best that `shoptwin remedy` found, for use with --with.\n");
}

}  // namespace shoptwin
