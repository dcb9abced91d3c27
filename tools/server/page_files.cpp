#include "tools/server/page_files.hpp"

#include <cctz/time_zone.h>

#include <fstream>

#include "reports/files/output_file.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"
#include "tools/server/yaml_values.hpp"

namespace shoptwin::serve {
namespace {

namespace fs = std::filesystem;

constexpr const char* kNotesName = "notes.json";
constexpr std::string_view kOverlayHead =
    "# What was set in the page of `shoptwin serve`, for use with --with. The page rewrites this file.";
constexpr std::string_view kTitleMark = "# ";

const char* file_name_for(Decision kind) {
  constexpr std::array kNames{"change.yaml", "order.yaml", "remedy.yaml", "plans.yaml"};
  return kNames.at(static_cast<std::size_t>(kind));
}

std::vector<std::string> includes_of(const Json& overlay) {
  std::vector<std::string> files;
  for (const Json& file : overlay.value("include", Json::array())) {
    if (file.is_string()) files.push_back(file);
  }
  return files;
}

}  // namespace

PageFiles::PageFiles(const fs::path& scenario)
    : overlay_(fs::path(scenario).replace_extension(".page.yaml").string()),
      folder_(fs::path(scenario).replace_extension(".page")) {}

Json PageFiles::overlay() const {
  if (!fs::exists(overlay_)) return Json::object();
  return values_of_yaml(read_bytes(overlay_, limits::kScenarioBytes, {}), overlay_);
}

void PageFiles::save_overlay(Json values) {
  for (auto entry = values.begin(); entry != values.end();)
    entry = entry->empty() ? values.erase(entry) : std::next(entry);
  if (fs::exists(overlay_) && !read_bytes(overlay_, limits::kScenarioBytes, {}).starts_with(kOverlayHead))
    throw InputError::in_file(overlay_, "the page needs this name, but the file is not one that it wrote; rename it");
  write_output(overlay_, fmt::format("{}\n{}", kOverlayHead, yaml_of(values)));
  ++saves_;
}

Json PageFiles::notes() const {
  const Json values = Json::parse(std::ifstream(folder_ / kNotesName), nullptr, false);
  return values.is_object() ? values : Json::object();
}

void PageFiles::save_notes(const Json& values, bool shows_on_screen) {
  fs::create_directories(folder_);
  write_output(folder_ / kNotesName, dumped(values) + "\n");
  if (shows_on_screen) ++saves_;
}

void PageFiles::keep(Decision kind, const std::string& title, const std::string& yaml) {
  Json values = overlay();
  const fs::path file = dated_name(folder_ / "kept", file_name_for(kind));
  write_output(file, fmt::format("{}{}\n{}", kTitleMark, printable(title), yaml));
  std::vector<std::string> files = includes_of(values);
  if (kind == Decision::plans)
    std::erase_if(files, [&](const std::string& earlier) { return earlier.ends_with(file_name_for(kind)); });
  files.push_back(file.string());
  values["include"] = files;
  save_overlay(std::move(values));
}

Json PageFiles::kept() const {
  Json all = Json::array();
  for (const std::string& file : includes_of(overlay())) {
    std::string line;
    std::getline(std::ifstream(file), line);
    all.push_back({{"file", file},
                   {"is_order", file.ends_with(file_name_for(Decision::order))},
                   {"title", line.starts_with(kTitleMark) ? line.substr(kTitleMark.size()) : file}});
  }
  return all;
}

void PageFiles::take_back(const std::string& file) {
  Json values = overlay();
  std::vector<std::string> files = includes_of(values);
  std::erase(files, file);
  values["include"] = files;
  save_overlay(std::move(values));
}

std::string local_date() { return cctz::format("%Y-%m-%d", std::chrono::system_clock::now(), cctz::local_time_zone()); }

fs::path dated_name(const fs::path& folder, const std::string& name) {
  fs::create_directories(folder);
  const std::string date = local_date();
  for (int number = 1;; ++number) {
    fs::path path = folder / fmt::format("{}-{}-{}", date, number, name);
    if (!fs::exists(fs::symlink_status(path))) return path;
  }
}

}  // namespace shoptwin::serve
