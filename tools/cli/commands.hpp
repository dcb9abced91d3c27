#pragma once

#include "tools/cli/console.hpp"

namespace shoptwin::cli {

enum class Exit { done = 0, no = 1, wrong = 2 };

/// A command of the program: how its flags fill its request, and what is then done.
struct Command {
  api::Syntax syntax;
  std::function<Exit()> carry_out;
};

/// In the order of the help. The console must outlive them.
std::vector<Command> all_commands(Console& console);

}  // namespace shoptwin::cli
