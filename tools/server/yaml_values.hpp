#pragma once

#include "reports/text/json_text.hpp"

namespace shoptwin::serve {

// The page holds its overlays as JSON values. They become YAML only through the scenario's own writer, which quotes
// whatever a name holds.

/// Every scalar comes back as text. Throws an InputError that names `file`.
Json values_of_yaml(const std::string& text, const std::string& file);
std::string yaml_of(const Json& overlay);
/// By the scenario's rules for overlays.
Json laid_over(const Json& lower, const Json& upper);
/// `{add: [item]}`.
inline Json addition_of(const Json& item) { return {{"add", Json::array({item})}}; }

}  // namespace shoptwin::serve
