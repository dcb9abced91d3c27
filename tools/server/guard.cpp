#include "tools/server/guard.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"

namespace shoptwin::serve {
namespace {

constexpr std::size_t kKeyBytes = 16;
constexpr int kCookieSeconds = 90 * 24 * 3600;
constexpr const char* kPagePolicy =
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' data:; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

std::string random_key() {
  std::array<unsigned char, kKeyBytes> bytes{};
  if (getentropy(bytes.data(), bytes.size()) != 0) throw InputError("the system gives no random numbers for a key");
  std::string key;
  for (const unsigned char byte : bytes) key += fmt::format("{:02x}", byte);
  return key;
}

}  // namespace

std::string key_from(const std::filesystem::path& file) {
  if (file.empty()) return random_key();
  if (const int fresh = open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR); fresh >= 0) {
    // What could not be written is found missing below.
    dprintf(fresh, "%s\n", random_key().c_str());
    close(fresh);
  } else if (errno != EEXIST) {
    throw InputError::in_file(file.string(),
                              fmt::format("cannot write it: {}; check the folder", std::strerror(errno)));
  }
  constexpr std::size_t kLongestFile = 1000;
  std::string key(trimmed(read_bytes(file, kLongestFile, {})));
  if (key.size() >= 2 * kKeyBytes &&
      std::ranges::all_of(key, [](unsigned char letter) { return std::isalnum(letter) != 0; }))
    return key;
  throw InputError::in_file(file.string(),
                            fmt::format("this is no key of {} or more letters and digits; name a file that "
                                        "does not exist, and a key is written to it",
                                        2 * kKeyBytes));
}

// Cookies know no ports, so each server of a computer names its own.
Guard::Guard(std::string key, const Address& address, const std::vector<std::string>& further_hosts)
    : key_(std::move(key)), cookie_name_(fmt::format("shoptwin-{}", address.port)) {
  constexpr int kUnwrittenPort = 80;
  for (const std::string& name : address.names) {
    hosts_.insert(fmt::format("{}:{}", name, address.port));
    if (address.port == kUnwrittenPort) hosts_.insert(name);
  }
  for (const std::string& host : further_hosts) {
    hosts_.insert(lower_case(host));
    hosts_.insert(fmt::format("{}:{}", lower_case(host), address.port));
  }
}

bool Guard::is_key(const std::string& given) const {
  // It takes as long wherever the first difference is.
  int differences = given.size() == key_.size() ? 0 : 1;
  for (std::size_t i = 0; i < std::min(given.size(), key_.size()); ++i) differences |= given[i] ^ key_[i];
  return differences == 0;
}

bool Guard::is_our_host(const Request& request) const { return hosts_.contains(lower_case(request.headers["host"])); }

void Guard::check(const Request& request) const {
  // Another site may have pointed its own name at this computer.
  if (!is_our_host(request))
    throw Refusal(
        "Shoptwin does not answer under this name. Open the address that it printed, or start it with --host.",
        Status::forbidden);
  const std::string host = lower_case(request.headers["host"]);
  const std::string origin = lower_case(request.headers["origin"]);
  if (request.headers.contains("origin") && origin != "http://" + host && origin != "https://" + host)
    throw Refusal("This request comes from another site.", Status::forbidden);
  constexpr std::string_view kBearer = "Bearer ";
  const std::string authorization = request.headers["authorization"];
  const bool bears_key = authorization.starts_with(kBearer) && is_key(authorization.substr(kBearer.size()));
  if (!bears_key && !is_key(request.query["key"]) && !is_key(request.cookies[cookie_name_]))
    throw Refusal(
        "This page needs the key that is part of its address. Open the whole address that `shoptwin serve` printed "
        "when it last started.",
        Status::forbidden);
}

Response Guard::secured(const Request& request, Response response) const {
  response.headers.insert({{"Content-Security-Policy", kPagePolicy},
                           {"X-Content-Type-Options", "nosniff"},
                           {"Referrer-Policy", "same-origin"},
                           {"Cross-Origin-Resource-Policy", "same-origin"},
                           {"Cache-Control", "no-store"}});
  if (response.status != Status::forbidden && is_our_host(request) && is_key(request.query["key"])) {
    const bool is_behind_tls = request.headers["x-forwarded-proto"] == "https";
    response.headers["Set-Cookie"] = fmt::format("{}={}; Path=/; Max-Age={}; HttpOnly; SameSite=Strict{}", cookie_name_,
                                                 key_, kCookieSeconds, is_behind_tls ? "; Secure" : "");
  }
  return response;
}

}  // namespace shoptwin::serve
