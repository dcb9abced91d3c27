#include "tools/server/downloads.hpp"

#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"
#include "tools/server/actions.hpp"
#include "tools/server/guard.hpp"

namespace shoptwin::serve {
namespace {

namespace fs = std::filesystem;

Response document_from(const fs::path& file, const std::string& stem, const Form& query) {
  constexpr std::size_t kLargest = std::size_t{1} << 30;
  const bool is_page = file.extension() == ".html";
  Response response{
      is_page ? "text/html; charset=utf-8" : "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
      read_bytes(file, kLargest, {})};
  response.headers["Content-Security-Policy"] = kDocumentPolicy;
  response.headers["Content-Disposition"] =
      fmt::format("{}; filename=\"{}{}\"", is_page && !query.has("save") ? "inline" : "attachment", stem,
                  file.extension().string());
  return response;
}

}  // namespace

Response report_download(ServedScenario& served, const Form& query) {
  static std::atomic<int> made = 0;
  const int run = query.id("run");
  const std::string format = query.has("format") ? query.one_of("format", {"html", "xlsx"}) : "html";
  if (!served.has_database()) throw Refusal("No run is stored yet.", Status::not_found);
  const fs::path file = dated_name(served.files.scratch(), fmt::format("{}.{}", ++made, format));
  const auto remove = [](const fs::path* path) {
    std::error_code ignored;
    fs::remove(*path, ignored);
  };
  const std::unique_ptr<const fs::path, decltype(remove)> removed_after(&file);
  api::ReportRequest request{.run = run, .output = file.string()};
  if (query.has("variant")) request.variant = query.text("variant");
  const Child::Ending ending = served.call(served.arguments_for(request));
  if (!fs::exists(file)) throw Refusal(std::string(trimmed(ending.errors)), Status::not_found);
  return document_from(file, fmt::format("report-{}", run), query);
}

Response pack_download(ServedScenario& served, const Form& query) {
  const Job job = served.jobs.ended(query.id("job"));
  const fs::path file = served.jobs.folder_of(job.id) /
                        fmt::format("{}.{}", kPackName, job.asked.value("format", "") == "xlsx" ? "xlsx" : "html");
  if (!fs::exists(file)) throw Refusal("That job has made no release pack.", Status::not_found);
  return document_from(file, fmt::format("{}-{}", kPackName, job.run()), query);
}

}  // namespace shoptwin::serve
