// Whole files: the scenario, a job's result, a pack or a report. With the field `save`, and for all but a page, the
// browser is told to save the file.
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"
#include "tools/server/guard.hpp"
#include "tools/server/operations.hpp"
#include "tools/server/views/job_views.hpp"

namespace shoptwin::serve {
namespace {

constexpr std::size_t kLargestDocument = std::size_t{1} << 30;

Response document_of(std::string bytes, const std::string& stem, const std::string& ending, const Form& query) {
  const char* type = ending == ".html"   ? "text/html; charset=utf-8"
                     : ending == ".xlsx" ? "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
                     : ending == ".csv"  ? "text/csv; charset=utf-8"
                                         : "application/yaml";
  Response response{type, std::move(bytes)};
  response.headers["Content-Security-Policy"] = kDocumentPolicy;
  response.headers["Content-Disposition"] = fmt::format(
      "{}; filename=\"{}{}\"", ending == ".html" && !query.has("save") ? "inline" : "attachment", stem, ending);
  return response;
}

Response document_from(const std::filesystem::path& file, const std::string& stem, const Form& query) {
  return document_of(read_bytes(file, kLargestDocument, {}), stem, file.extension().string(), query);
}

}  // namespace

Response get_scenario(ServedScenario& served, const Call& /*call*/) {
  const std::shared_ptr<const ShopView> shop = served.shop.view();
  if (shop->scenario.empty()) served.shop.sound_view();
  return {kJsonType, fmt::format(R"({{"revision":{},"findings":{},{}}})", shop->revision.number,
                                 dumped(shop->facts.at("messages")), shop->scenario)};
}

Response download_scenario(ServedScenario& served, const Call& call) {
  const std::shared_ptr<const ShopView> shop = served.shop.sound_view();
  const ShopAnswer whole = served.shop.try_out(shop->revision.state, {{"wants_yaml", true}});
  if (!whole.is_sound()) throw Refusal("The scenario's files have changed meanwhile. Try again.", Status::conflict);
  return document_of(fmt::format("# The whole shop at revision {}, with its exports and changes.\n{}",
                                 shop->revision.number, whole.scenario),
                     fmt::format("shop-revision-{}", shop->revision.number), ".yaml", call.form);
}

Response get_job_result(ServedScenario& served, const Call& call) {
  const std::filesystem::path file = served.jobs.folder_of(served.jobs.ended(call.id).id) / kOutputName;
  if (!std::filesystem::exists(file))
    throw Refusal("That job has no result. Its findings and its trouble say why, unless it is too old.",
                  Status::not_found);
  return {kJsonType, read_bytes(file, kLargestDocument, {})};
}

Response get_job_file(ServedScenario& served, const Call& call) {
  const Job job = served.jobs.ended(call.id);
  const std::filesystem::path file = file_made_by(served, job);
  if (file.empty()) throw Refusal("That job has made no file, or it is no longer kept.", Status::not_found);
  return document_from(file, fmt::format("{}-{}", file.stem().string(), job.run() != 0 ? job.run() : job.id),
                       call.form);
}

Response download_report(ServedScenario& served, const Call& call) {
  static std::atomic<int> made = 0;
  const Form& query = call.form;
  const int run = query.id("run");
  const std::string format = query.has("format") ? query.one_of("format", {"html", "xlsx"}) : "html";
  if (!served.calls.has_database()) throw Refusal("No run is stored yet.", Status::not_found);
  const std::filesystem::path file = dated_name(served.files.scratch(), fmt::format("{}.{}", ++made, format));
  const auto remove = [](const std::filesystem::path* path) {
    std::error_code ignored;
    std::filesystem::remove(*path, ignored);
  };
  const std::unique_ptr<const std::filesystem::path, decltype(remove)> removed_after(&file);
  api::ReportRequest request{.run = run, .output = file.string()};
  if (query.has("variant")) request.variant = query.text("variant");
  const Child::Ending ending = served.calls.call(served.calls.arguments_for(request));
  if (!std::filesystem::exists(file)) throw Refusal(std::string(trimmed(ending.errors)), Status::not_found);
  return document_from(file, fmt::format("report-{}", run), query);
}

}  // namespace shoptwin::serve
