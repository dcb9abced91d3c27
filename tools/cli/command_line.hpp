#pragma once

#include <optional>

#include "tools/api/syntax/syntax.hpp"

namespace shoptwin::cli {

/// Reads the arguments into the request of the command that they name, and gives that command's place among the
/// syntaxes. Gives nothing if it has printed the help or the version. Throws an InputError for a wrong call.
std::optional<std::size_t> read_command_line(int count, const char* const* arguments,
                                             const std::vector<api::Syntax>& syntaxes);

}  // namespace shoptwin::cli
