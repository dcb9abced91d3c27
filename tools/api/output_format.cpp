#include "tools/api/output_format.hpp"

#include <algorithm>
#include <array>

#include "planner/core/ids.hpp"
#include "planner/core/words.hpp"
#include "scenarios/document/diagnostics.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin::api {
namespace {

/// By format, each with its usual ending first. Those for plain text and for drafts hold YAML as well as anything.
constexpr std::array<std::string_view, 4> kEndings{"yaml yml txt out tmp new old bak", "html htm", "xlsx", "csv"};

/// Most kinds of file have a few letters. A date, a version like `v2` or what `mktemp` adds is none.
bool names_a_kind_of_file(std::string_view ending) {
  constexpr std::size_t kLongest = 7;
  if (is_among(ending, "7z bz2 db3 sqlite3")) return true;
  return !ending.empty() && ending.size() <= kLongest &&
         std::ranges::all_of(ending, [](char letter) { return letter >= 'a' && letter <= 'z'; });
}

}  // namespace

Format format_of(const std::filesystem::path& name, const char* what, std::initializer_list<Format> offered) {
  const std::string ending = lower_case(name.extension().string()).erase(0, 1);
  std::vector<std::string> usual;
  for (const Format format : offered) {
    const std::string_view endings = kEndings[static_cast<std::size_t>(format)];
    if (names_a_kind_of_file(ending) ? is_among(ending, endings) : format == Format::yaml) return format;
    usual.push_back(fmt::format(".{}", endings.substr(0, endings.find(' '))));
  }
  throw InputError::in_file(
      name.string(),
      fmt::format("{}; end its name in {}",
                  ending.empty() ? fmt::format("the ending of its name says how {} is written", what)
                                 : fmt::format("{} cannot be written as a .{} file", what, printable(ending)),
                  listed(usual, "or")));
}

}  // namespace shoptwin::api
