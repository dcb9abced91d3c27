#include "tools/server/page_files.hpp"

#include <cctz/time_zone.h>

#include <fstream>

#include "reports/files/output_file.hpp"
#include "reports/pages/shop_facts.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"
#include "tools/server/revisions/older_files.hpp"

namespace shoptwin::serve {
namespace {

namespace fs = std::filesystem;

constexpr const char* kNotesName = "notes.json";
constexpr std::string_view kOverlayHead =
    "# What was set in the page of `shoptwin serve`, for use with --with. The page rewrites this file.";

}  // namespace

PageFiles::PageFiles(const fs::path& scenario)
    : overlay_(fs::path(scenario).replace_extension(".page.yaml").string()),
      folder_(fs::path(scenario).replace_extension(".page")) {}

std::string PageFiles::overlay_text() const {
  if (!fs::exists(overlay_)) return "";
  const std::string text = read_bytes(overlay_, limits::kScenarioBytes, {});
  if (!text.starts_with(kOverlayHead))
    throw InputError::in_file(overlay_, "the page needs this name, but the file is not one that it wrote; rename it");
  return text.substr(std::min(text.find('\n'), text.size() - 1) + 1);
}

bool PageFiles::save_overlay(const std::string& text) {
  const std::string old = overlay_text();
  if (old == text) return false;
  Json values = notes();
  if (!old.empty() && values.value("overlay_digest", "") != digest_of(old))
    write_output(dated_name(kept(), "earlier-" + fs::path(overlay_).filename().string()), old);
  values["overlay_digest"] = digest_of(text);
  save_notes(values);
  write_output(overlay_, fmt::format("{}\n{}", kOverlayHead, text));
  return true;
}

Json PageFiles::notes() const {
  const fs::path file = folder_ / kNotesName;
  const Json values = fs::exists(file) ? Json::parse(std::ifstream(file), nullptr, false) : Json::object();
  if (!values.is_object())
    throw InputError::in_file(
        file.string(),
        "this file is damaged; restore it from a backup, or delete it and lose the variants that are being tried");
  return in_present_format(values);
}

void PageFiles::save_notes(const Json& values) {
  fs::create_directories(folder_);
  write_output(folder_ / kNotesName, dumped(values) + "\n");
  ++saves_;
}

int next_number(Json& notes) { return notes["changes_made"] = notes.value("changes_made", 0) + 1; }

std::string local_date(std::chrono::system_clock::time_point moment) {
  return cctz::format("%Y-%m-%d", moment, cctz::local_time_zone());
}

std::string utc_time(std::chrono::system_clock::time_point moment) {
  return cctz::format("%Y-%m-%dT%H:%M:%SZ", moment, cctz::utc_time_zone());
}

std::optional<std::chrono::system_clock::time_point> saved_at(const fs::path& file) {
  std::error_code absent;
  const fs::file_time_type time = fs::last_write_time(file, absent);
  return absent ? std::nullopt : std::optional(std::chrono::file_clock::to_sys(time));
}

fs::path dated_name(const fs::path& folder, const std::string& name) {
  fs::create_directories(folder);
  const std::string date = local_date();
  for (int number = 1;; ++number) {
    fs::path path = folder / fmt::format("{}-{}-{}", date, number, name);
    if (!fs::exists(fs::symlink_status(path))) return path;
  }
}

std::string name_as_dropped(const fs::path& file) {
  constexpr std::size_t kDateAndDash = std::string_view("2027-03-01-").size();
  const std::string name = file.filename().string();
  const std::size_t dash = name.find('-', kDateAndDash);
  const bool is_dropped = file.parent_path().parent_path().extension() == ".page" && dash != std::string::npos;
  return is_dropped ? name.substr(dash + 1) : name;
}

}  // namespace shoptwin::serve
