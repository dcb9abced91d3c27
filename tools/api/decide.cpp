// The commands `promise` and `remedy`, which differ only in their question.
#include "reports/files/output_file.hpp"
#include "scenarios/decide/decisions.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/load/forecast.hpp"
#include "tools/api/steps.hpp"

namespace shoptwin::api {
namespace {

/// Reads the scenario, has `ask` decide the question, and records the answer. The overlay's file begins with `comment`.
template <class Request, class Ask>
SearchResult decide(const Request& request, Listener& listener, Ask ask, const char* comment, bool with_demand) {
  Problems problems;
  Document document = load_document(request.scenario, problems);
  if (!with_demand) document = without_forecast(document, problems);
  const Variant base = load_base(document, problems, listener);
  OutputCheck(document.files(), request.database).overlay(request.output);
  const Store store = writable_store(request.database);

  listener.work_begins();
  auto [study, overlay] = ask(document, base, problems);
  store.add(study);
  listener.recorded(study);
  if (!request.output.empty() && overlay.empty())
    problems.warning({}, "there is no answer, so {} is not written", printable(request.output));
  listener.warned(problems.take());
  const bool writes = !request.output.empty() && !overlay.empty();
  if (writes) write_output(request.output, comment + overlay);
  Answer answer = answer_of(study.runs);
  answer.is_yes = answer.is_yes && !overlay.empty();
  return {answer, std::move(study), std::move(overlay), writes};
}

}  // namespace

SearchResult promise(const PromiseRequest& request, const Execution& execution, Listener& listener) {
  const Enquiry enquiry{request.part, request.quantity, request.name, request.release, request.due, request.lot_size};
  const auto ask = [&](const Document& document, const Variant& base, Problems& problems) {
    return shoptwin::promise(document, base, enquiry, execution, problems);
  };
  return decide(request, listener, ask,
                "# The order as `shoptwin promise` booked it, for use with --with after any other overlay.\n",
                request.with_demand);
}

SearchResult remedy(const RemedyRequest& request, const Execution& execution, Listener& listener) {
  const shoptwin::RemedyRequest question{.objective = request.objective == RemedyObjective::late ? ShopObjective::late
                                                      : request.objective == RemedyObjective::tardiness
                                                          ? ShopObjective::tardiness
                                                          : ShopObjective::cost,
                                         .budget = request.budget,
                                         .keeps_replications = true};
  const auto ask = [&](const Document& document, const Variant& base, Problems& problems) {
    return shoptwin::remedy(document, base, question, execution, problems);
  };
  return decide(request, listener, ask, "# The best that `shoptwin remedy` found, for use with --with.\n", true);
}

}  // namespace shoptwin::api
