#pragma once

#include "tools/api/syntax/command_syntax.hpp"

namespace shoptwin::serve {

struct ServeRequest {
  static constexpr int kDefaultPort = 8417;

  std::string file;  ///< The scenario, or a folder in which to begin one.
  int port = kDefaultPort;
  std::optional<std::string> listen;  ///< Without it, only this computer can reach the page.
  std::vector<std::string> hosts;
  std::string key_file;
  std::vector<std::filesystem::path> with;
  std::optional<std::string> database;  ///< Without it, the database lies beside the scenario.
};

api::Syntax syntax_of(ServeRequest& request, api::CommonFlags& common);

/// What the user needs to know once the server listens.
struct Opening {
  std::string scenario;  ///< Its whole path.
  std::string link;
  std::optional<std::string> network_link;  ///< For other computers, if they can reach the page.
};

/// Serves the page until a signal ends it. Unlike the functions in api/, it takes over the process: its working
/// directory, its environment and its signals. Each job uses `cores`, or all. Throws an InputError for a wrong request.
void serve_until_ended(const ServeRequest& request, std::optional<int> cores,
                       const std::function<void(const Opening&)>& opened);

}  // namespace shoptwin::serve
