// The commands `features` and `part`.
#include "planner/core/words.hpp"
#include "reports/explain/cad_words.hpp"
#include "reports/files/output_file.hpp"
#include "reports/pages/pages.hpp"
#include "tools/api/output_format.hpp"
#include "tools/api/steps.hpp"

namespace shoptwin::api {
namespace {

PartId part_with_model(const Scenario& scenario, const PartRequest& request) {
  std::vector<PartId> parts = request.part.empty() ? std::vector<PartId>() : parts_named(scenario.shop, request.part);
  std::vector<std::string> with_models;
  for (const auto& [part, record] : scenario.cad_records) {
    if (scenario.document.cad_part(scenario.shop.parts[part].name) == nullptr) continue;
    with_models.push_back(scenario.shop.parts[part].name);
    if (request.part.empty()) parts.push_back(part);
  }
  if (with_models.empty())
    throw InputError::in_file(request.scenario.file, "no part has a CAD model; give one `cad` and `material`");
  if (request.part.empty() ? parts.size() > 1 : !contains(with_models, request.part))
    throw InputError(
        fmt::format("--part must name a part that has a CAD model: {}", printable(listed(with_models, "or"))));
  return parts[0];
}

}  // namespace

FeaturesResult features(const FeaturesRequest& request) {
  OutputCheck({request.file}).file(request.output);
  if (!request.output.empty()) format_of(request.output, "the page of features", {Format::page});
  FeaturesResult result{ModelCache().model_of(request.file, request.solid, {})};
  if (!request.output.empty()) write_output(request.output, features_page(request.file, *result.model));
  return result;
}

PartResult part(const PartRequest& request, Listener& listener) {
  Problems problems;
  const Document document = load_document(request.scenario, problems);
  PartResult result;
  result.scenario = load_base(document, problems, listener).scenario;
  OutputCheck(document.files()).overlay(request.output);
  result.part = part_with_model(*result.scenario, request);
  listener.warned(problems.take());
  result.findings = cad_findings(*result.scenario, {result.part});
  result.yaml = part_file(*result.scenario, result.part);
  if (!request.output.empty()) write_output(request.output, result.yaml);
  return result;
}

}  // namespace shoptwin::api
