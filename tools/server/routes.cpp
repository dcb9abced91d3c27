#include "tools/server/routes.hpp"

#include "reports/files/embedded.hpp"
#include "reports/pages/page_template.hpp"
#include "scenarios/document/spelling.hpp"
#include "tools/server/api_routes.hpp"
#include "tools/server/assets.hpp"
#include "tools/server/exports/uploads.hpp"
#include "tools/server/older_routes.hpp"
#include "tools/server/operations.hpp"

namespace shoptwin::serve {
namespace {

constexpr const char* kHtml = "text/html; charset=utf-8";
constexpr const char* kScript = "text/javascript; charset=utf-8";

bool is_for_api(const Request& request) { return request.path.starts_with(std::string(kApiRoot) + "/"); }

/// Only these names are served, so no address reaches the disk.
std::optional<Response> built_in(std::string_view name) {
  // Every screen is the same page, which looks at its own address.
  if (name.empty() || is_among(name, "today orders what-if promise release shop history"))
    return Response{kHtml, std::string(asset("index.html"))};
  // An earlier release's page had these scripts, and its addresses go on answering.
  if (is_among(name, "forms.js jobs.js screens.js")) return Response{kScript, "// This is now part of page.js.\n"};
  const bool is_ours = is_among(name, "page.css page.js");
  if (!is_ours &&
      !is_among(name, "style.css chart.min.js common.js chart_kit.js charts.js months.js gantt.js tables.js"))
    return std::nullopt;
  const std::string_view text = is_ours ? asset(name) : embedded(name);
  return Response{name.ends_with(".css") ? "text/css; charset=utf-8" : kScript,
                  std::string(text.substr(0, text.rfind("//# sourceMappingURL")))};
}

void check_head(const Request& request) {
  if (is_for_api(request)) return check_api_head(request);
  const bool is_post = request.method == "POST";
  if (!is_post && request.method != "GET" && request.method != "HEAD")
    throw Refusal("Only GET and POST are answered.", Status::wrong_method);
  if (is_post && request.path == "/upload") return check_upload(request.query["name"], request.length, false);
  if (request.length > (is_post ? kLargestForm : 0)) throw Refusal("The request is too large.", Status::too_large);
}

Response answer_post(ServedScenario& served, const Request& request) {
  if (request.path != "/upload") return {kJsonType, dumped(answer_older_action(served, request.path, request.body))};
  const std::lock_guard lock(served.changing);
  return {kJsonType, dumped(store_upload(served, request.query["name"], request.body))};
}

Response answer_get(ServedScenario& served, const Request& request) {
  const std::string name = request.path.starts_with('/') ? request.path.substr(1) : request.path;
  if (std::optional<Response> file = built_in(name)) return std::move(*file);
  const Form query(request.query);
  if (name == "status") return {kJsonType, dumped(get_status(served, {}))};
  if (name == "report") return download_report(served, {.form = query});
  if (name == "pack") return get_job_file(served, {.form = query, .id = query.id("job")});
  throw Refusal("There is no such page.", Status::not_found);
}

Response answer(ServedScenario& served, const Request& request) {
  try {
    if (is_for_api(request)) return answer_api(served, request);
    return request.method == "POST" ? answer_post(served, request) : answer_get(served, request);
  } catch (const InputError& error) {
    throw Refusal(error.diagnostics.front().text(), Status::conflict);
  } catch (const std::filesystem::filesystem_error& error) {
    throw Refusal(fmt::format("Shoptwin cannot use {}: {}. Check that it may write in the scenario's folder.",
                              in_quotes(error.path1().string()), error.code().message()),
                  Status::conflict);
  }
}

Response explain(const Request& request, const Refusal& refusal) {
  if (request.method != "POST" && !is_for_api(request))
    return {kHtml, fill_text(asset("refusal.html"), {{"message", refusal.what()}}), refusal.status};
  const Json findings = !refusal.findings.empty() ? refusal.findings
                                                  : Json::array({{{"severity", "error"}, {"message", refusal.what()}}});
  return {kJsonType, dumped({{"error", refusal.what()}, {"findings", findings}}), refusal.status};
}

}  // namespace

Site site_of(ServedScenario& served, const Guard& guard) {
  return {[&guard](const Request& request) {
            guard.check(request);
            check_head(request);
          },
          [&](const Request& request) { return guard.secured(request, answer(served, request)); },
          [&guard](const Request& request, const Refusal& refusal) {
            return guard.secured(request, explain(request, refusal));
          }};
}

}  // namespace shoptwin::serve
