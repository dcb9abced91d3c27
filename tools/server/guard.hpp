#pragma once

#include <filesystem>
#include <set>

#include "tools/server/address.hpp"
#include "tools/server/http.hpp"

namespace shoptwin::serve {

/// A new random key; or the one in `file`, which is written if it is not there. Throws an InputError.
std::string key_from(const std::filesystem::path& file);

/// Keeps out whoever lacks the key, and other sites that the user's browser has open.
class Guard {
 public:
  /// Each of `further_hosts` is a name, with or without a port.
  Guard(std::string key, const Address& address, const std::vector<std::string>& further_hosts);

  /// Throws a Refusal for another Host, another Origin, or a request without the key. That may be in its address, in
  /// the cookie, or in the header Authorization.
  void check(const Request& request) const;
  /// With the headers that every answer has, and the cookie if the request has shown the key.
  Response secured(const Request& request, Response response) const;

 private:
  bool is_key(const std::string& given) const;
  bool is_our_host(const Request& request) const;

  std::string key_;
  std::string cookie_name_;
  std::set<std::string> hosts_;
};

/// For a report or a pack. Their scripts and styles are inline, so they are kept apart from the page and its cookie.
inline constexpr const char* kDocumentPolicy =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'; "
    "base-uri 'none'; form-action 'none'; sandbox allow-scripts allow-modals";

}  // namespace shoptwin::serve
