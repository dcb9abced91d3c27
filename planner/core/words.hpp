#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "planner/core/duration.hpp"

namespace shoptwin {

/// "a, b and c"; past `most` names, "a, b and 7 more".
std::string listed(const std::vector<std::string>& names, std::string_view last = "and", std::size_t most = 12);
/// "1 setup", "2 setups".
std::string counted(long long count, std::string_view noun);
/// The two largest units of a duration: "2 d 3 h", "45 min", "1.5 s".
std::string spoken(Duration duration);

}  // namespace shoptwin
