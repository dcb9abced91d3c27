#include "tools/server/routes.hpp"

#include "reports/files/embedded.hpp"
#include "scenarios/document/spelling.hpp"
#include "tools/server/actions.hpp"
#include "tools/server/assets.hpp"
#include "tools/server/downloads.hpp"
#include "tools/server/screens.hpp"

namespace shoptwin::serve {
namespace {

constexpr std::size_t kLargestForm = std::size_t{1} << 20;
constexpr const char* kHtml = "text/html; charset=utf-8";

Response json_response(const Json& value, Status status = Status::ok) {
  return {"application/json", dumped(value), status};
}

Action action_at(const std::string& path) {
  static const std::map<std::string, Action> actions{
      {"/do/exports", take_exports},     {"/do/start", set_start},       {"/do/answer", answer_question},
      {"/do/column", read_column_as},    {"/do/undo", undo_reading},     {"/do/forget", forget_reading},
      {"/do/forecast", start_forecast},  {"/do/change", add_change},     {"/do/remove", remove_variant},
      {"/do/what-if", start_what_if},    {"/do/remedy", start_remedy},   {"/do/promise", start_promise},
      {"/do/optimize", start_optimize},  {"/do/release", start_release}, {"/do/keep-variant", keep_variant},
      {"/do/keep", keep_result},         {"/do/take-back", take_back},   {"/do/stop", stop_job},
      {"/do/not-yet", note_not_exported}};
  if (!actions.contains(path)) throw Refusal("There is no such action.", Status::not_found);
  return actions.at(path);
}

/// Only these names are served, so no address reaches the disk.
std::optional<Response> built_in(std::string_view name) {
  const bool is_ours = is_among(name, "page.css forms.js jobs.js screens.js");
  if (!is_ours &&
      !is_among(name, "style.css chart.min.js common.js chart_kit.js charts.js months.js gantt.js tables.js"))
    return std::nullopt;
  const std::string_view text = is_ours ? asset(name) : embedded(name);
  return Response{name.ends_with(".css") ? "text/css; charset=utf-8" : "text/javascript; charset=utf-8",
                  std::string(text.substr(0, text.rfind("//# sourceMappingURL")))};
}

void check_head(const Request& request) {
  const bool is_post = request.method == "POST";
  if (!is_post && request.method != "GET" && request.method != "HEAD")
    throw Refusal("Only GET and POST are answered.", Status::wrong_method);
  if (is_post && request.path == "/upload") return check_upload(request.query["name"], request.length);
  if (request.length > (is_post ? kLargestForm : 0)) throw Refusal("The request is too large.", Status::too_large);
}

Response answer_post(ServedScenario& served, const Request& request) {
  if (request.path == "/upload") {
    const std::lock_guard lock(served.changing);
    return json_response({{"file", store_upload(served, request.query["name"], request.body)}});
  }
  const Action action = action_at(request.path);
  const Form form(request.body);
  std::unique_lock lock(served.changing, std::defer_lock);
  // A stop must not wait for anything.
  if (action != stop_job) lock.lock();
  action(served, form);
  return json_response(Json::object());
}

Response answer_get(ServedScenario& served, const Request& request) {
  const std::string name = request.path.starts_with('/') ? request.path.substr(1) : request.path;
  const Form query(request.query);
  if (const Screen* screen = screen_named(name)) return {kHtml, page_of(*screen, served, query)};
  if (const Screen* screen = name == "status" ? screen_named(query.text_or("screen", "")) : nullptr)
    return json_response(status_of(*screen, served));
  if (name == "report") return report_download(served, query);
  if (name == "pack") return pack_download(served, query);
  if (std::optional<Response> file = built_in(name)) return std::move(*file);
  throw Refusal("There is no such page.", Status::not_found);
}

Response answer(ServedScenario& served, const Request& request) {
  try {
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
  if (request.method == "POST") return json_response({{"error", refusal.what()}}, refusal.status);
  return {kHtml, refusal_page(refusal), refusal.status};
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
