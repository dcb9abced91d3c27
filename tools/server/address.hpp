#pragma once

#include <string>
#include <vector>

namespace shoptwin::serve {

/// A socket that listens, and what a browser may call it.
struct Address {
  int socket = -1;
  int port = 0;
  bool is_loopback = true;
  /// As in a URL, without the port. The first is the one to tell the user.
  std::vector<std::string> names{};
};

/// `ip` is numeric, and port 0 is any that is free. Throws an InputError.
Address listen_on(const std::string& ip, int port);

}  // namespace shoptwin::serve
