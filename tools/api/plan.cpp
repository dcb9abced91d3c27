#include "reports/files/output_file.hpp"
#include "reports/pages/pages.hpp"
#include "reports/sheets/spreadsheets.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/planning.hpp"
#include "scenarios/load/machine_choice.hpp"
#include "tools/api/output_format.hpp"
#include "tools/api/steps.hpp"

namespace shoptwin::api {
namespace {

/// All, if none is named.
std::vector<PartId> parts_asked(const Shop& shop, const std::vector<std::string>& names) {
  std::vector<PartId> parts;
  for (const std::string& name : names) std::ranges::copy(parts_named(shop, name), std::back_inserter(parts));
  for (const PartId part : names.empty() ? shop.parts.ids() : IdRange<PartId>{0}) parts.push_back(part);
  return parts;
}

OrderId order_asked(const Shop& shop, const std::string& name) {
  std::vector<std::string_view> names;
  for (const Order& order : shop.orders) names.push_back(order.name);
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return OrderId(found - names.begin());
  throw InputError(fmt::format("--order: there is no order {}; {}", in_quotes(name),
                               near_miss(name, names).value_or("check its name")));
}

/// The plans are those of the order's part, and of that part's orders.
void keep_only_plan_of(OrderId order, Plans& plans) {
  std::erase_if(plans.of_orders, [&](const auto& entry) { return entry.first != order; });
  if (!plans.of_orders.empty()) plans.of_parts.clear();
}

/// Gives the run a scenario with only the chosen machines. A part that cannot do with those gets a finding, and is
/// taken from `parts`. The result is the overlay, if any, that has CAD parts derived anew.
std::string narrow_machines(const MachineChoice& choice, const Document& document, Run& run, std::vector<PartId>& parts,
                            Problems& problems) {
  if (choice.empty()) return "";
  const std::vector<GroupId> left_out = machines_left_out(run.shop(), choice);
  const std::optional<Node> other = overlay_for_other_machines(run.scenario(), parts, left_out);
  std::string overlay = other ? yaml_document(*other) : "";
  if (other) run.variant = read_base(document.with_text(overlay, "--only or --without", problems), problems);
  std::erase_if(parts, [&](PartId part) {
    const Findings lack = lack_of_machines(run.scenario(), part, left_out);
    run.findings.insert(run.findings.end(), lack.begin(), lack.end());
    return !lack.empty();
  });
  run.variant.scenario = std::make_shared<Scenario>(without_machines(run.scenario(), left_out));
  return overlay;
}

std::string plans_file(const Run& run, Format format, const std::string& derived_anew) {
  if (format == Format::yaml)
    return "# Plans by `shoptwin plan`, for use with --with.\n" + derived_anew + plans_text(run);
  if (format == Format::page) return setup_sheets_page(run);
  return format == Format::csv ? csv_of(plans_sheet(run)) : workbook_of(plans_sheet(run));
}

}  // namespace

PlanResult plan(const PlanRequest& request, const Execution& execution, Listener& listener) {
  Problems problems;
  const Document document = load_document(request.scenario, problems);
  Run run;
  run.variant = load_base(document, problems, listener);
  OutputCheck(document.files()).file(request.output);
  const Format format =
      format_of(request.output, "a list of plans", {Format::yaml, Format::page, Format::workbook, Format::csv});
  if (run.shop().parts.empty())
    throw InputError::in_file(request.scenario.file, "there is nothing to plan; add `parts`");

  if (request.order && !request.parts.empty()) throw InputError("--order names its own part; leave out --part");
  const OrderId order = request.order ? order_asked(run.shop(), *request.order) : OrderId();
  std::vector<PartId> parts =
      order ? std::vector{run.shop().orders[order].part} : parts_asked(run.shop(), request.parts);
  for (const PartId part : parts) {
    if (goes_by_seconds(run.scenario().objective)) check_times(run.scenario(), part, problems);
  }
  problems.stop_on_errors();
  const std::string derived_anew = narrow_machines({request.only, request.without}, document, run, parts, problems);
  listener.warned(problems.take());
  listener.warned(left_out_findings(run.scenario()));
  listener.work_begins();
  if (!parts.empty()) {
    make_plans({&run, 1},
               {shoptwin::PlanRequest::Scope::all, parts, request.replan, request.algorithm, request.time_limit},
               execution);
  }
  if (order) keep_only_plan_of(order, run.plans);
  listener.warned(cad_findings(run));
  const bool writes = !request.output.empty() && run.findings.empty();
  if (writes) write_output(request.output, plans_file(run, format, derived_anew));
  const Answer answer = answer_of({&run, 1});
  return {answer, std::move(run), writes};
}

}  // namespace shoptwin::api
