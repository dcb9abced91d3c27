#include "tools/server/exports/uploads.hpp"

#include <algorithm>

#include "planner/geometry/limits.hpp"
#include "reports/files/output_file.hpp"
#include "scenarios/cad/cad_parts.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/overlay.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"
#include "tools/changes/edit_words.hpp"
#include "tools/changes/respelling.hpp"

namespace shoptwin::serve {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kLongestName = 200;
constexpr std::size_t kMostFilesAtOnce = 10;

bool is_plain_name(const std::string& name) {
  return !name.empty() && !name.starts_with('.') && name.find_first_of("/\\:") == std::string::npos && is_utf8(name) &&
         printable(name) == name;
}

bool ends_in(const fs::path& file, std::string_view endings) {
  return file.has_extension() && is_among(lower_case(file.extension().string()), endings);
}

/// Links are followed, because the loader would follow them.
bool is_in_folder(const std::string& name) {
  std::error_code failure;
  const fs::path folder = fs::current_path();
  const fs::path file = fs::weakly_canonical(folder / file_named(without_controls(name), {}), failure);
  const fs::path relative = file.lexically_relative(folder);
  // A long note is no name of a file, and so the loader could not open it either.
  return failure == std::errc::filename_too_long || (!failure && !relative.empty() && *relative.begin() != "..");
}

void keep_upload(ServedScenario& served, const std::string& name) {
  const fs::path file = fs::path(name).lexically_normal();
  if (file.parent_path() != served.files.exports().lexically_normal()) return;
  Json notes = served.files.notes();
  Json& waiting = notes["uploads"];
  const auto found = std::find(waiting.begin(), waiting.end(), file.filename().string());
  if (found == waiting.end()) return;
  waiting.erase(found);
  served.files.save_notes(notes);
}

[[noreturn]] void refuse_at(const changes::Path& path, const std::string& message) {
  Refusal refusal(fmt::format("{}: {}", changes::path_in_words(path), message));
  refusal.findings.push_back({{"severity", "error"}, {"message", message}, {"path", path}});
  throw refusal;
}

std::string outside_message(const std::string& name) {
  return fmt::format("{} is outside the scenario's folder. Upload the file, and name that.", in_quotes(name));
}

/// `keys` is the path as the loader will see it: without the variant that it is in, and with a sweep's path spelt out.
void confine_value(ServedScenario& served, const Json& value, const changes::Path& path, changes::Path keys) {
  constexpr std::ptrdiff_t kVariantDepth = 2;
  if (std::ssize(keys) >= kVariantDepth && is_among(keys[0], "what_if options"))
    keys.erase(keys.begin(), keys.begin() + kVariantDepth);
  if (std::ssize(keys) == kVariantDepth && keys[0] == "sweep") keys = split_path(keys[1], {});
  // An uploaded file could hold anything, and what it named would not be checked.
  if (!keys.empty() && (keys[0] == "include" || contains(keys, "<<")))
    refuse_at(path,
              "An overlay that is sent to the server cannot include files or merge maps. Send their values instead.");
  if (value.is_structured()) {
    for (const auto& [key, inner] : value.items()) {
      changes::Path inner_path = path;
      changes::Path inner_keys = keys;
      inner_path.push_back(key);
      if (value.is_object()) inner_keys.push_back(without_controls(key));
      confine_value(served, inner, inner_path, std::move(inner_keys));
    }
    return;
  }
  if (keys.empty() || !value.is_string()) return;
  // A table may be given by its file alone.
  const bool is_short_table = keys[0] == "tables" && keys.size() == 2;
  if (!is_short_table && !changes::names_a_file(keys.back(), without_controls(value))) return;
  if (!is_in_folder(value)) refuse_at(path, outside_message(value));
  keep_upload(served, value);
}

}  // namespace

bool is_text_table(const fs::path& file) { return ends_in(file, ".csv .tsv .txt"); }
bool is_table(const fs::path& file) { return is_text_table(file) || ends_in(file, ".xlsx .xlsm .xls .ods"); }

void check_upload(const std::string& name, std::size_t bytes, bool takes_parts) {
  if (!is_plain_name(name) || name.size() > kLongestName)
    throw Refusal(
        fmt::format("{} cannot be used as the name of a file. Rename it, and drop it again.", in_quotes(name)));
  const bool is_of_part =
      takes_parts && (names_step_file(name) || ends_in(name, ".nc .ngc .tap .cnc .eia .iso .mpf .min"));
  if (!is_table(name) && !is_of_part)
    throw Refusal(fmt::format("{} is not an export. Drop a file that ends in .csv, .tsv, .txt, .xlsx, .xls or .ods.",
                              in_quotes(name)));
  const std::size_t limit = is_of_part ? geometry::limits::kFileBytes : limits::kTableBytes;
  if (bytes <= limit) return;
  throw Refusal(fmt::format("{} is larger than {} MiB, the limit for {}", in_quotes(name), limit >> 20,
                            is_of_part ? "a model or a program." : "a table. Export fewer rows or columns."),
                Status::too_large);
}

Json store_upload(ServedScenario& served, const std::string& name, const std::string& bytes) {
  Json notes = served.files.notes();
  Json& waiting = notes["uploads"];
  const fs::path file = dated_name(served.files.exports(), name);
  write_output(file, bytes);
  waiting.push_back(file.filename().string());
  // Files that are sent and never taken must not fill the disk.
  if (waiting.size() > kMostFilesAtOnce) {
    fs::remove(served.files.exports() / fs::path(waiting.front().get<std::string>()).filename());
    waiting.erase(0);
  }
  served.files.save_notes(notes);
  return {{"file", file.filename().string()}, {"path", file.string()}};
}

std::vector<fs::path> take_uploads(ServedScenario& served, const std::vector<std::string>& names) {
  Json notes = served.files.notes();
  Json& waiting = notes["uploads"];
  std::vector<fs::path> files;
  for (const std::string& name : names) {
    const auto found = std::find(waiting.begin(), waiting.end(), name);
    if (found == waiting.end() || !is_plain_name(name))
      throw Refusal(fmt::format("{} has not just been sent, so it cannot be used. Drop at most {} files at once.",
                                in_quotes(name), kMostFilesAtOnce));
    waiting.erase(found);
    files.push_back(served.files.exports() / name);
  }
  if (files.empty()) throw Refusal("Choose a file first.");
  served.files.save_notes(notes);
  return files;
}

void confine_overlay(ServedScenario& served, const Json& overlay) {
  if (!overlay.is_object()) throw Refusal::of_field("overlay", "Give an object with the scenario's keys.");
  confine_value(served, overlay, {}, {});
}

void confine_file(ServedScenario& served, const std::string& name, const std::string& field) {
  if (!is_in_folder(name)) throw Refusal::of_field(field, outside_message(name));
  keep_upload(served, name);
}

}  // namespace shoptwin::serve
