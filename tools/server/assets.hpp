#pragma once

#include <string_view>

namespace shoptwin::serve {

/// The page, its bundled script and style, or the description of the interface. They are built into the program.
std::string_view asset(std::string_view name);

}  // namespace shoptwin::serve
