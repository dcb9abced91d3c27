#include <unistd.h>

#include <csignal>

#include "scenarios/document/spelling.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/events.hpp"
#include "tools/server/routes.hpp"

namespace shoptwin {
namespace {

/// Moves into the scenario's folder, and gives the options as they must be from there. The commands that the page
/// shows are then short, and work in that folder.
Options enter_folder_of(Options options) {
  namespace fs = std::filesystem;
  fs::path file = fs::absolute(options.file);
  std::error_code unreadable;
  if (fs::is_directory(file, unreadable)) {
    file /= "shop.yaml";
  } else if (!fs::is_regular_file(file, unreadable)) {
    throw InputError::in_file(options.file,
                              "there is no such file; name a scenario, or a folder in which to begin one");
  }
  const fs::path folder = fs::canonical(file.parent_path());
  const auto from_folder = [&](const fs::path& path) {
    const fs::path whole = fs::weakly_canonical(fs::absolute(path).parent_path()) / path.filename();
    const std::string relative = whole.lexically_relative(folder).string();
    // A name must not pass for a flag.
    return relative.starts_with("..") ? whole.string() : relative.starts_with('-') ? "./" + relative : relative;
  };
  options.file = from_folder(file);
  for (std::string& overlay : options.with) {
    if (!fs::is_regular_file(overlay, unreadable))
      throw InputError::in_file(overlay, "there is no such file; check its name");
    overlay = from_folder(overlay);
  }
  if (options.served_database) options.database = from_folder(*options.served_database);
  fs::current_path(folder);
  return options;
}

/// Those that end the server. Every thread blocks them, so that the main one can wait for them.
sigset_t block_ending_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // `nohup` has one of them ignored.
    struct sigaction now {};
    sigaction(signal, nullptr, &now);
    if (signal != SIGHUP || now.sa_handler != SIG_IGN) sigaddset(&signals, signal);
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

}  // namespace

Exit serve_command(const Options& options) {
  constexpr int kLastPort = 65'535;
  if (options.port < 0 || options.port > kLastPort)
    throw InputError(fmt::format("--port must be from 0 to {}", kLastPort));
  for (const std::string& host : options.hosts) {
    if (host.empty() || host.find_first_of("/ *") != std::string::npos)
      throw InputError(fmt::format("--host: {} is not a name; give one like planning.example.com", in_quotes(host)));
  }
  // It refuses a wrong --jobs now, and not in each job.
  execution_for(options);
  const std::string key = serve::key_from(options.key_file);
  const Options in_folder = enter_folder_of(options);
  const serve::Address address = serve::listen_on(options.listen.value_or("127.0.0.1"), options.port);

  // The children inherit these. The server itself has asked for them already, above, and so announces nothing.
  setenv(kEventsVariable, "1", 1);
  setenv(kServerVariable, std::to_string(getpid()).c_str(), 1);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);
  const sigset_t ending = block_ending_signals();
  serve::ServedScenario served(in_folder);
  const serve::Guard guard(key, address, options.hosts);
  const serve::HttpServer server(address.socket, serve::site_of(served, guard));

  const auto link = [&](const std::string& name) {
    return fmt::format("http://{}:{}/?key={}", name, address.port, key);
  };
  print(fmt::format("{}\nOpen this address in a browser, for {}. Ctrl-C ends the server.\n",
                    link(address.names.front()), printable(std::filesystem::absolute(in_folder.file).string())));
  if (!address.is_loopback) {
    print(fmt::format("From another computer: {}\n", link(address.names.at(1))));
    tell({{Severity::warning,
           {},
           "--listen opens this to the network without TLS, so whoever can watch the network can read the key and the "
           "shop's data; on a network that you do not trust, use a reverse proxy"}});
  }
  int received = 0;
  sigwait(&ending, &received);
  // The server waits for the requests under way, and those may be waiting for a database that is locked.
  served.end_calls();
  return Exit::done;
}

}  // namespace shoptwin
