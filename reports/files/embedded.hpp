#pragma once

#include <string_view>

namespace shoptwin {

/// A template, style, script or schema that was built into the program, by its file name.
std::string_view embedded(std::string_view name);

}  // namespace shoptwin
