#include "tools/server/serve.hpp"

#include <unistd.h>

#include <csignal>

#include "scenarios/document/spelling.hpp"
#include "tools/api/syntax/builder.hpp"
#include "tools/server/events.hpp"
#include "tools/server/routes.hpp"

namespace shoptwin::serve {
namespace {

/// Moves into the scenario's folder, and gives the request with its paths as they must be from there. The commands that
/// the page shows are then short, and work in that folder.
ServeRequest enter_folder_of(ServeRequest request) {
  namespace fs = std::filesystem;
  fs::path file = fs::absolute(request.file);
  std::error_code unreadable;
  if (fs::is_directory(file, unreadable)) {
    file /= "shop.yaml";
  } else if (!fs::is_regular_file(file, unreadable)) {
    throw InputError::in_file(request.file,
                              "there is no such file; name a scenario, or a folder in which to begin one");
  }
  const fs::path folder = fs::canonical(file.parent_path());
  const auto from_folder = [&](const fs::path& path) {
    const fs::path whole = fs::weakly_canonical(fs::absolute(path).parent_path()) / path.filename();
    const std::string relative = whole.lexically_relative(folder).string();
    // A name must not pass for a flag.
    return relative.starts_with("..") ? whole.string() : relative.starts_with('-') ? "./" + relative : relative;
  };
  request.file = from_folder(file);
  for (fs::path& overlay : request.with) {
    if (!fs::is_regular_file(overlay, unreadable))
      throw InputError::in_file(overlay.string(), "there is no such file; check its name");
    overlay = from_folder(overlay);
  }
  if (request.database) request.database = from_folder(*request.database);
  fs::current_path(folder);
  return request;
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

api::Syntax syntax_of(ServeRequest& request, api::CommonFlags& common) {
  return api::SyntaxBuilder("serve", "Do the daily planning in a browser", "shop.yaml")
      .flag("FILE", "", request.file, "The scenario, in YAML; or a folder, in which to begin one from exported tables")
      .required()
      .flag("--port", "N", request.port, "Listen on this port; 0 picks a free one (default: 8417)")
      .flag("--listen", "ADDRESS", request.listen,
            "Let other computers reach the page, without TLS (encryption), on this address of this computer")
      .if_alone("0.0.0.0")
      .flag("--host", "NAME", request.hosts, "Also answer under this name, as behind a reverse proxy; repeatable")
      .flag("--key-file", "FILE", request.key_file,
            "Keep the page's access key in this file, so that bookmarks still work after a restart")
      .overlay_files(request.with)
      .flag("--jobs", "N", common.jobs, "Use N processor cores for each job (default: all)")
      .may_be_empty()
      .flag("--db", "PATH", request.database, "The database of results (default: shoptwin.db beside the scenario)")
      .done();
}

void serve_until_ended(const ServeRequest& request, std::optional<int> cores,
                       const std::function<void(const Opening&)>& opened) {
  constexpr int kLastPort = 65'535;
  if (request.port < 0 || request.port > kLastPort)
    throw InputError(fmt::format("--port must be from 0 to {}", kLastPort));
  for (const std::string& host : request.hosts) {
    if (host.empty() || host.find_first_of("/ *") != std::string::npos)
      throw InputError(fmt::format("--host: {} is not a name; give one like planning.example.com", in_quotes(host)));
  }
  const std::string key = key_from(request.key_file);
  const ServeRequest in_folder = enter_folder_of(request);
  const Address address = listen_on(request.listen.value_or("127.0.0.1"), request.port);

  // The children inherit these.
  setenv(kEventsVariable, "1", 1);
  setenv(kServerVariable, std::to_string(getpid()).c_str(), 1);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);
  const sigset_t ending = block_ending_signals();
  ServedScenario served({in_folder.file, {in_folder.with, {}}}, in_folder.database.value_or(api::kDefaultDatabase),
                        cores);
  const Guard guard(key, address, request.hosts);
  const HttpServer server(address.socket, site_of(served, guard));

  const auto link = [&](const std::string& name) {
    return fmt::format("http://{}:{}/?key={}", name, address.port, key);
  };
  opened({std::filesystem::absolute(in_folder.file).string(), link(address.names.front()),
          address.is_loopback ? std::nullopt : std::optional(link(address.names.at(1)))});
  int received = 0;
  sigwait(&ending, &received);
  // The server waits for the requests under way, and those may be waiting for a database that is locked.
  served.calls.end_all();
}

}  // namespace shoptwin::serve
