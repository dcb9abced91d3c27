// The routes of /api/v1/ are read from its description, so there can be none that it does not describe.
#include "tools/server/api_routes.hpp"

#include <variant>

#include "scenarios/document/keys.hpp"
#include "scenarios/document/spelling.hpp"
#include "tools/server/assets.hpp"
#include "tools/server/exports/uploads.hpp"
#include "tools/server/operations.hpp"

namespace shoptwin::serve {
namespace {

using GivesJson = Json (*)(ServedScenario&, const Call&);
using GivesResponse = Response (*)(ServedScenario&, const Call&);

constexpr const char* kUploadOperation = "upload_file";

Response get_description(ServedScenario& /*served*/, const Call& /*call*/) {
  return {kJsonType, std::string(asset("openapi.json"))};
}
Response get_schema(ServedScenario& /*served*/, const Call& /*call*/) {
  return {kJsonType, std::string(schema_text())};
}

const std::variant<GivesJson, GivesResponse>& operation_named(const std::string& id) {
  static const std::map<std::string, std::variant<GivesJson, GivesResponse>> operations{
      {"get_description", get_description},
      {"get_schema", get_schema},
      {"get_status", get_status},
      {"get_shop", get_shop},
      {"begin_shop", begin_shop},
      {"get_scenario", get_scenario},
      {"patch_scenario", patch_scenario},
      {"download_scenario", download_scenario},
      {"set_start", set_start},
      {"list_revisions", list_revisions},
      {"undo_revision", undo_revision},
      {"return_to_revision", return_to_revision},
      {"propose_exports", propose_exports},
      {"get_proposal", get_proposal},
      {"answer_proposal", answer_proposal},
      {"use_proposal", use_proposal},
      {"discard_proposal", discard_proposal},
      {"stop_reading", stop_reading},
      {"answer_table", answer_table},
      {"forget_exports", forget_exports},
      {"add_to_variant", add_to_variant},
      {"remove_variant", remove_variant},
      {"adopt_variant", adopt_variant},
      {"take_back_change", take_back_change},
      {"answer_change", answer_change},
      {"list_jobs", list_jobs},
      {"start_job", start_job},
      {"get_job", get_job},
      {"stop_job", stop_job},
      {"get_job_result", get_job_result},
      {"get_job_file", get_job_file},
      {"get_job_view", get_job_view},
      {"adopt_result", adopt_result},
      {"list_runs", list_runs},
      {"compare_runs", compare_runs},
      {"download_report", download_report},
  };
  return operations.at(id);
}

struct Route {
  std::string operation;
  int id = 0;
};

Route route_of(const Request& request) {
  constexpr std::size_t kLongestId = 9;
  static const Json paths = Json::parse(asset("openapi.json")).at("paths");
  Route route;
  std::string pattern;
  for (const std::string& step : split_list(std::string_view(request.path).substr(kApiRoot.size()), "/")) {
    const bool is_id = all_digits(step) && step.size() <= kLongestId;
    if (is_id) route.id = std::stoi(step);
    pattern.append("/").append(is_id ? "{id}" : step == "{id}" ? "" : step);
  }
  if (!paths.contains(pattern))
    throw Refusal(fmt::format("There is no such route. {}/openapi.json lists them.", kApiRoot), Status::not_found);
  const std::string method = request.method == "HEAD" ? "get" : lower_case(request.method);
  const Json& methods = paths.at(pattern);
  if (!methods.contains(method) || !methods.at(method).contains("operationId"))
    throw Refusal("This route does not take that method.", Status::wrong_method);
  route.operation = methods.at(method).at("operationId");
  return route;
}

bool only_reads(const Request& request) { return request.method == "GET" || request.method == "HEAD"; }

}  // namespace

void check_api_head(const Request& request) {
  if (route_of(request).operation == kUploadOperation) return check_upload(request.query["name"], request.length, true);
  if (request.length > (only_reads(request) ? 0 : kLargestForm))
    throw Refusal("The request is too large.", Status::too_large);
}

Response answer_api(ServedScenario& served, const Request& request) {
  const Route route = route_of(request);
  std::unique_lock lock(served.changing, std::defer_lock);
  // A stop must not wait for anything.
  if (!only_reads(request) && !route.operation.starts_with("stop_")) lock.lock();
  if (route.operation == kUploadOperation)
    return {kJsonType, dumped(store_upload(served, request.query["name"], request.body))};

  Call call{.id = route.id};
  if (!request.body.empty()) call.body = object_in(request.body);
  call.form = request.body.empty() ? Form(request.query) : Form(call.body);
  const auto& operation = operation_named(route.operation);
  if (const GivesJson* gives_json = std::get_if<GivesJson>(&operation))
    return {kJsonType, dumped((*gives_json)(served, call))};
  return std::get<GivesResponse>(operation)(served, call);
}

}  // namespace shoptwin::serve
