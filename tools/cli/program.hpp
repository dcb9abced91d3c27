#pragma once

namespace shoptwin::cli {

/// Reads the command line, carries out the command, prints its result or its errors, and gives the exit code.
int run_program(int count, const char* const* arguments);

}  // namespace shoptwin::cli
