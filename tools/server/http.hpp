#pragma once

#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "reports/text/json_text.hpp"

struct MHD_Daemon;

namespace shoptwin::serve {

enum class Status {
  ok = 200,
  bad_request = 400,
  forbidden = 403,
  not_found = 404,
  wrong_method = 405,
  conflict = 409,
  length_required = 411,
  too_large = 413,
  too_many = 429,
  failed = 500,
};

struct Request {
  /// What is absent reads as empty.
  struct Values : std::map<std::string, std::string> {
    std::string operator[](const std::string& name) const { return contains(name) ? at(name) : ""; }
  };

  std::string method;
  std::string path;
  Values query;
  Values headers;  ///< Their names are in lower case.
  Values cookies;
  std::size_t length = 0;  ///< Of the body, as its head announces it.
  std::string body;
};

struct Response {
  std::string type;
  std::string body;
  Status status = Status::ok;
  std::map<std::string, std::string> headers{};
};

/// A request that will not be done. The message says why, and what to do.
class Refusal : public std::runtime_error {
 public:
  explicit Refusal(const std::string& message, Status why = Status::bad_request)
      : runtime_error(message), status(why) {}

  /// About one field of a form. The sentence does not name it, because the page has its own label for it.
  static Refusal of_field(const std::string& field, const std::string& sentence) {
    Refusal refusal(field + ": " + sentence);
    refusal.findings.push_back({{"severity", "error"}, {"message", sentence}, {"field", field}});
    return refusal;
  }

  Status status;
  Json findings = Json::array();  ///< Each has a `message`, and a `field` or a `path` that says where.
};

/// What is served. All of these are called from several threads at once.
struct Site {
  /// Sees each request before its body is read, and throws a Refusal if it is not to be.
  std::function<void(const Request&)> admit;
  std::function<Response(const Request&)> answer;
  /// What is sent when one of those throws.
  std::function<Response(const Request&, const Refusal&)> explain;
};

/// Serves a site with libmicrohttpd, a thread for each connection, for as long as it lives.
class HttpServer {
 public:
  /// It takes over the listening socket.
  HttpServer(int socket, Site site);
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;
  ~HttpServer();

 private:
  Site site_;
  MHD_Daemon* daemon_;
};

}  // namespace shoptwin::serve
