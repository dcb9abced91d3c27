#include "tools/cli/program.hpp"

#include <csignal>
#include <cstddef>
#include <cstdio>

#include "tools/cli/command_line.hpp"
#include "tools/cli/commands.hpp"

// From TCMalloc's C interface. It is null in a build with the sanitizers, which has another allocator.
extern "C" [[gnu::weak]] int MallocExtension_SetNumericProperty(const char* property, std::size_t value);

namespace shoptwin::cli {

int run_program(int count, const char* const* arguments) {
  serve::end_with_server();
  // A file that may grow no further is then an error that can be explained, not a sudden death.
  std::signal(SIGXFSZ, SIG_IGN);
  // TCMalloc would otherwise keep the blocks that growing lists leave behind, which can nearly double the memory.
  if (MallocExtension_SetNumericProperty != nullptr)
    MallocExtension_SetNumericProperty("tcmalloc.aggressive_memory_decommit", 1);
  Console console;
  try {
    const std::vector<Command> commands = all_commands(console);
    std::vector<api::Syntax> syntaxes;
    for (const Command& command : commands) syntaxes.push_back(command.syntax);
    const std::optional<std::size_t> named = read_command_line(count, arguments, syntaxes);
    return static_cast<int>(named ? commands[*named].carry_out() : Exit::done);
  } catch (const InputError& error) {
    console.tell(error.diagnostics);
  } catch (const std::bad_alloc&) {
    std::fputs("shoptwin: error: out of memory; use fewer --jobs, replications or variants\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "shoptwin: error: %s\n", error.what());
  }
  return static_cast<int>(Exit::wrong);
}

}  // namespace shoptwin::cli
