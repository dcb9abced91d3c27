#include "planner/core/words.hpp"

#include <fmt/core.h>

#include <array>

namespace shoptwin {

std::string listed(const std::vector<std::string>& names, std::string_view last, std::size_t most) {
  const std::size_t shown = names.size() > most ? most - 1 : names.size();
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) {
    if (i > 0) text += i + 1 == names.size() ? fmt::format(" {} ", last) : ", ";
    text += names[i];
  }
  if (shown < names.size()) text += fmt::format(" {} {} more", last, names.size() - shown);
  return text;
}

std::string counted(long long count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string spoken(Duration duration) {
  if (duration < kNoTime) return "-" + spoken(-duration);
  if (duration == kNoTime) return "0 min";
  if (duration < std::chrono::minutes(1)) return fmt::format("{:.3g} s", seconds(duration));
  struct Unit {
    std::int64_t length;
    const char* name;
  };
  constexpr std::array<Unit, 4> kUnits{{{86'400'000, "d"}, {3'600'000, "h"}, {60'000, "min"}, {1000, "s"}}};
  std::size_t large = 0;
  while (duration.count() < kUnits[large].length) ++large;
  const std::int64_t step = kUnits[large + 1].length;
  const std::int64_t rounded = (duration.count() + step / 2) / step * step;
  if (large > 0 && rounded == kUnits[large - 1].length) return spoken(Duration(rounded));
  const std::int64_t rest = rounded % kUnits[large].length / step;
  const std::string whole = fmt::format("{} {}", rounded / kUnits[large].length, kUnits[large].name);
  return rest == 0 ? whole : fmt::format("{} {} {}", whole, rest, kUnits[large + 1].name);
}

}  // namespace shoptwin
