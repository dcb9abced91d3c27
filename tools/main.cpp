#include "tools/cli/program.hpp"

int main(int count, char** arguments) { return shoptwin::cli::run_program(count, arguments); }
