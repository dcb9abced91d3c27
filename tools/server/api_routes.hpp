#pragma once

#include "tools/server/served_scenario.hpp"

namespace shoptwin::serve {

inline constexpr std::string_view kApiRoot = "/api/v1";

/// Throws a Refusal unless openapi.json has this path and method, and the body is within that operation's limit.
void check_api_head(const Request& request);
Response answer_api(ServedScenario& served, const Request& request);

/// A request's body, other than a file.
inline constexpr std::size_t kLargestForm = std::size_t{1} << 20;

}  // namespace shoptwin::serve
