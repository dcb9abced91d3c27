#include <malloc.h>

#include <csignal>
#include <cstdio>

#include "tools/cli/console.hpp"
#include "tools/cli/events.hpp"

int main(int count, char** arguments) {
  using namespace shoptwin;
  end_with_server();
  // A file that may grow no further is then an error that can be explained, not a sudden death.
  std::signal(SIGXFSZ, SIG_IGN);
  // Memory that goes back to the system must be faulted in again, which is a tenth of loading a long table.
  constexpr int kMiB = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, 32 * kMiB);
  mallopt(M_TOP_PAD, 16 * kMiB);
  try {
    Options options;
    const Command command = read_command_line(count, arguments, options);
    return static_cast<int>(command != nullptr ? command(options) : Exit::done);
  } catch (const InputError& error) {
    tell(error.diagnostics);
  } catch (const std::bad_alloc&) {
    std::fputs("shoptwin: error: out of memory; use fewer --jobs, replications or variants\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "shoptwin: error: %s\n", error.what());
  }
  return static_cast<int>(Exit::wrong);
}
