#include "tools/server/address.hpp"

#include <ifaddrs.h>
#include <netdb.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <memory>

#include "scenarios/document/diagnostics.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin::serve {
namespace {

/// The address as it stands in a URL, and the port.
std::pair<std::string, int> name_of(const sockaddr& address) {
  const bool is_v6 = address.sa_family == AF_INET6;
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> port{};
  getnameinfo(&address, is_v6 ? sizeof(sockaddr_in6) : sizeof(sockaddr_in), host.data(), host.size(), port.data(),
              port.size(), NI_NUMERICHOST | NI_NUMERICSERV);
  return {is_v6 ? fmt::format("[{}]", host.data()) : host.data(), std::atoi(port.data())};
}

std::vector<std::string> addresses_of_this_computer() {
  std::vector<std::string> names;
  ifaddrs* all = nullptr;
  if (getifaddrs(&all) != 0) return names;
  for (const ifaddrs* one = all; one != nullptr; one = one->ifa_next) {
    if (one->ifa_addr != nullptr && (one->ifa_addr->sa_family == AF_INET || one->ifa_addr->sa_family == AF_INET6))
      names.push_back(name_of(*one->ifa_addr).first);
  }
  freeifaddrs(all);
  return names;
}

std::string name_of_this_computer() {
  std::array<char, NI_MAXHOST> name{};
  gethostname(name.data(), name.size() - 1);
  return lower_case(name.data());
}

}  // namespace

Address listen_on(const std::string& ip, int port) {
  addrinfo wanted{};
  wanted.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV | AI_PASSIVE;
  wanted.ai_socktype = SOCK_STREAM;
  addrinfo* found = nullptr;
  if (getaddrinfo(ip.c_str(), std::to_string(port).c_str(), &wanted, &found) != 0) {
    throw InputError(fmt::format(
        "--listen: {} is not an IP address; give one of this computer's, or 0.0.0.0 for all, and the port with --port",
        in_quotes(ip)));
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owned(found, freeaddrinfo);
  Address address{::socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)};
  // Or a restart would find the port taken for a minute.
  const int yes = 1;
  setsockopt(address.socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  if (address.socket < 0 || bind(address.socket, found->ai_addr, found->ai_addrlen) != 0 ||
      listen(address.socket, SOMAXCONN) != 0) {
    const int error = errno;
    throw InputError(fmt::format("cannot listen on {}, port {}: {}; {}", ip, port, std::strerror(error),
                                 error == EADDRINUSE || error == EACCES
                                     ? "name another with --port, or any with --port 0"
                                     : "give one of this computer's addresses"));
  }
  getsockname(address.socket, found->ai_addr, &found->ai_addrlen);
  std::string own;
  std::tie(own, address.port) = name_of(*found->ai_addr);
  address.is_loopback = own.starts_with("127.") || own == "[::1]";
  const bool is_any = own == "0.0.0.0" || own == "[::]";
  address.names = {is_any ? "127.0.0.1" : own};
  if (!address.is_loopback) address.names.push_back(name_of_this_computer());
  if (address.is_loopback || is_any) address.names.emplace_back("localhost");
  for (const std::string& name : is_any ? addresses_of_this_computer() : std::vector<std::string>())
    address.names.push_back(name);
  return address;
}

}  // namespace shoptwin::serve
