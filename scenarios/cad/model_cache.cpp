#include "scenarios/cad/model_cache.hpp"

#include <sha2.h>
#include <unistd.h>

#include <array>
#include <fstream>
#include <sstream>

#include "planner/core/sorting.hpp"
#include "planner/geometry/limits.hpp"
#include "planner/geometry/model_bytes.hpp"
#include "scenarios/cad/geometry_program.hpp"
#include "scenarios/document/text_file.hpp"

namespace shoptwin {
namespace {

namespace fs = std::filesystem;

constexpr const char* kModelEnding = ".shoptwin-model";

/// Empty if the user has no home.
fs::path cache_folder() {
  const auto variable = [](const char* name) {
    return fs::path(std::getenv(name) != nullptr ? std::getenv(name) : "");
  };
  if (!variable("SHOPTWIN_CACHE").empty()) return variable("SHOPTWIN_CACHE");
  if (!variable("XDG_CACHE_HOME").empty()) return variable("XDG_CACHE_HOME") / "shoptwin";
  return variable("HOME").empty() ? fs::path() : variable("HOME") / ".cache" / "shoptwin";
}

/// Another build of the program may find other features, so its size and date are part of the name.
std::string cache_name(std::string content, const std::string& solid, const fs::path& program) {
  std::error_code ignored;
  content += fmt::format("\n{}\n{} {}", solid, fs::file_size(program, ignored),
                         fs::last_write_time(program, ignored).time_since_epoch().count());
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digest{};
  return SHA256Data(reinterpret_cast<const std::uint8_t*>(content.data()), content.size(), digest.data()) +
         std::string(kModelEnding);
}

/// Removes the models that were used least lately, once all are more than the limit.
void trim_cache(const fs::path& folder) {
  constexpr std::uintmax_t kMostBytes = std::uintmax_t{512} << 20;
  std::error_code ignored;
  std::vector<std::pair<fs::file_time_type, fs::path>> models;
  for (fs::directory_iterator entry(folder, ignored); entry != fs::directory_iterator(); entry.increment(ignored)) {
    if (entry->path().extension() == kModelEnding) models.emplace_back(entry->last_write_time(ignored), entry->path());
  }
  sort_stably(models, std::ranges::greater());
  std::uintmax_t bytes = 0;
  for (const auto& [used, path] : models) {
    const std::uintmax_t size = fs::file_size(path, ignored);
    if (ignored) continue;
    bytes += size;
    if (bytes > kMostBytes) fs::remove(path, ignored);
  }
}

/// A cache that cannot be written only makes the next run slower.
void keep_in_cache(const fs::path& path, const std::string& bytes) {
  std::error_code ignored;
  fs::create_directories(path.parent_path(), ignored);
  const fs::path unfinished = fmt::format("{}.{}", path.string(), getpid());
  if (std::ofstream(unfinished, std::ios::binary) << bytes << std::flush) fs::rename(unfinished, path, ignored);
  fs::remove(unfinished, ignored);
  trim_cache(path.parent_path());
}

geometry::Model model_from_cache_or_program(const fs::path& file, std::string content, const std::string& solid) {
  const fs::path program = geometry_program();
  const fs::path folder = cache_folder();
  const fs::path cached = folder / cache_name(std::move(content), solid, program);
  std::ostringstream kept;
  if (!folder.empty()) kept << std::ifstream(cached, std::ios::binary).rdbuf();
  if (std::optional<geometry::Model> model = geometry::model_from(kept.str())) {
    std::error_code ignored;
    fs::last_write_time(cached, fs::file_time_type::clock::now(), ignored);
    return std::move(*model);
  }
  const std::string bytes = run_geometry_program(program, file, solid);
  std::optional<geometry::Model> model = geometry::model_from(bytes);
  if (!model) throw ModelRefused("shoptwin-cad is of another release than shoptwin; install the same release of both");
  if (!folder.empty()) keep_in_cache(cached, bytes);
  return std::move(*model);
}

}  // namespace

std::shared_ptr<const geometry::Model> ModelCache::model_of(const fs::path& file, const std::string& solid,
                                                            const Origin& named_at) {
  auto known = known_.find({file, solid});
  if (known == known_.end()) {
    std::string content = read_bytes(file, geometry::limits::kFileBytes, named_at,
                                     "export the part alone, without modelled threads or lettering");
    Outcome outcome;
    try {
      outcome.model =
          std::make_shared<const geometry::Model>(model_from_cache_or_program(file, std::move(content), solid));
    } catch (const ModelRefused& refusal) {
      outcome.refusal = refusal.what();
    }
    known = known_.emplace(std::pair(file, solid), std::move(outcome)).first;
  }
  const auto& [model, refusal] = known->second;
  if (model) return model;
  if (named_at.source == nullptr) throw InputError::in_file(file.string(), refusal);
  throw InputError(named_at, fmt::format("{}: {}", in_quotes(file.filename().string()), refusal));
}

}  // namespace shoptwin
