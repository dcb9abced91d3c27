#include "planner/nc/program_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <fstream>
#include <sstream>
#include <utility>
#include <vector>

#include "planner/nc/limits.hpp"
#include "planner/nc/program.hpp"

namespace shoptwin::nc {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kLargestKeptFile = std::size_t{8} << 20;
constexpr std::size_t kMostKeptBytes = std::size_t{64} << 20;

std::string in_capitals(std::string text) {
  for (char& letter : text) letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
  return text;
}

bool is_named_after(const fs::path& file, int number) {
  const std::string stem = in_capitals(file.stem().string());
  const char* const end = stem.data() + stem.size();
  int named = 0;
  const auto [rest, failure] = std::from_chars(stem.data() + (stem.starts_with('O') ? 1 : 0), end, named);
  return failure == std::errc() && rest == end && named == number;
}

}  // namespace

std::unique_ptr<std::istream> ProgramFiles::open(const fs::path& path) {
  if (const auto kept = kept_.find(path); kept != kept_.end())
    return std::make_unique<std::istringstream>(kept->second);
  const auto refusal = [&](std::string why) { return Refusal({path.string(), 0, std::move(why)}); };
  std::error_code failure;
  const fs::file_status status = fs::status(path, failure);
  if (failure) throw refusal(fmt::format("cannot read it: {}; check its name and folder", failure.message()));
  if (!fs::is_regular_file(status)) throw refusal("this is not a plain file; name the file of an NC program");
  auto file = std::make_unique<std::ifstream>(path, std::ios::binary);
  if (!*file) throw refusal(fmt::format("cannot read it: {}", std::strerror(errno)));
  const std::uintmax_t size = fs::file_size(path, failure);
  if (size > kMostFileBytes) {
    throw refusal(fmt::format("it is larger than {} MiB, the limit for an NC program; split it by its tools",
                              kMostFileBytes >> 20));
  }
  if (size > kLargestKeptFile || kept_bytes_ + size > kMostKeptBytes) return file;
  std::string text(size, '\0');
  if (!file->read(text.data(), static_cast<std::streamsize>(size))) throw refusal("cannot read it to its end");
  keep(path, std::move(text));
  return open(path);
}

void ProgramFiles::keep(const fs::path& path, std::string text) {
  kept_bytes_ += text.size();
  kept_[path] = std::move(text);
}

std::optional<fs::path> file_of_subprogram(const fs::path& caller, int number) {
  // Where several files have the number, the earliest of these endings wins. Others, like a backup's, never count.
  const std::vector<std::string> endings{
      in_capitals(caller.extension().string()), ".NC", "", ".CNC", ".TAP", ".EIA", ".FNC", ".HNC", ".PRG", ".TXT"};
  std::vector<std::pair<std::ptrdiff_t, fs::path>> found;
  std::error_code failure;
  const fs::path folder = caller.parent_path();
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, failure); entry != fs::directory_iterator();
       entry.increment(failure)) {
    const fs::path name = entry->path().filename();
    const auto ending = std::ranges::find(endings, in_capitals(name.extension().string()));
    if (ending != endings.end() && is_named_after(name, number) && entry->is_regular_file(failure))
      found.emplace_back(ending - endings.begin(), folder / name);
  }
  return found.empty() ? std::nullopt : std::optional(std::ranges::min(found).second);
}

}  // namespace shoptwin::nc
