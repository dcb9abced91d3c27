#pragma once

#include <string_view>

namespace shoptwin::serve {

/// A file of the folder tools/web, which is built into the program.
std::string_view asset(std::string_view name);

}  // namespace shoptwin::serve
