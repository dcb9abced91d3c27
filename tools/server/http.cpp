#include "tools/server/http.hpp"

#include <microhttpd.h>

#include <atomic>
#include <charconv>
#include <memory>
#include <optional>

#include "scenarios/document/diagnostics.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin::serve {
namespace {

constexpr unsigned kMostConnections = 200;
constexpr unsigned kIdleSeconds = 120;
/// The bodies of all requests together, which are held in memory.
constexpr std::size_t kMostBodyBytes = 4 * limits::kTableBytes;

std::atomic<std::size_t> body_bytes = 0;

/// One request, from its head to its answer.
struct Exchange {
  Request request;
  std::size_t reserved = 0;  ///< Of `body_bytes`.
};

Request::Values values_of(MHD_Connection* connection, MHD_ValueKind kind) {
  Request::Values values;
  const auto add = [](void* target, MHD_ValueKind of, const char* key, std::size_t key_size, const char* value,
                      std::size_t value_size) {
    const std::string name(key, key_size);
    auto& all = *static_cast<Request::Values*>(target);
    const auto [entry, is_new] = all.try_emplace(of == MHD_HEADER_KIND ? lower_case(name) : name);
    // Joined, a Host or a key that is given twice matches nothing.
    if (!is_new) entry->second += ", ";
    if (value != nullptr) entry->second.append(value, value_size);
    return MHD_YES;
  };
  MHD_get_connection_values_n(connection, kind, add, &values);
  return values;
}

Request head_of(MHD_Connection* connection, const char* method, const char* path) {
  Request request{method,
                  path,
                  values_of(connection, MHD_GET_ARGUMENT_KIND),
                  values_of(connection, MHD_HEADER_KIND),
                  values_of(connection, MHD_COOKIE_KIND),
                  0,
                  ""};
  // The library has refused a length that is no number.
  const std::string length = request.headers["content-length"];
  std::from_chars(length.data(), length.data() + length.size(), request.length);
  return request;
}

void admit(const Site& site, Exchange& exchange) {
  const Request& request = exchange.request;
  site.admit(request);
  if (request.headers.contains("transfer-encoding"))
    throw Refusal("The request must give its Content-Length.", Status::length_required);
  exchange.reserved = request.length;
  const auto in_all = body_bytes += exchange.reserved;
  if (in_all > kMostBodyBytes && request.length > 0)
    throw Refusal("Too many files are being sent at once. Try again in a moment.", Status::too_many);
}

MHD_Result send(MHD_Connection* connection, Response response) {
  const std::unique_ptr<MHD_Response, void (*)(MHD_Response*)> sent(
      MHD_create_response_from_buffer(response.body.size(), response.body.data(), MHD_RESPMEM_MUST_COPY),
      MHD_destroy_response);
  if (!sent) return MHD_NO;
  response.headers["Content-Type"] = response.type;
  for (const auto& [name, value] : response.headers) MHD_add_response_header(sent.get(), name.c_str(), value.c_str());
  return MHD_queue_response(connection, static_cast<unsigned>(response.status), sent.get());
}

/// The library calls it once for a request's head, once for each piece of its body, and once at its end.
MHD_Result take(void* served, MHD_Connection* connection, const char* path, const char* method, const char* /*version*/,
                const char* piece, std::size_t* piece_size, void** state) {
  const Site& site = *static_cast<const Site*>(served);
  const bool is_head = *state == nullptr;
  if (is_head) *state = new Exchange{head_of(connection, method, path)};
  Exchange& exchange = *static_cast<Exchange*>(*state);
  try {
    if (is_head) {
      admit(site, exchange);
      return MHD_YES;
    }
    if (*piece_size == 0) return send(connection, site.answer(exchange.request));
    exchange.request.body.append(piece, std::exchange(*piece_size, 0));
    return MHD_YES;
  } catch (const Refusal& refusal) {
    return send(connection, site.explain(exchange.request, refusal));
  } catch (const std::exception& error) {
    return send(connection, site.explain(exchange.request, Refusal(error.what(), Status::failed)));
  }
}

void forget(void* /*served*/, MHD_Connection* /*connection*/, void** state, MHD_RequestTerminationCode /*why*/) {
  const std::unique_ptr<Exchange> exchange(static_cast<Exchange*>(std::exchange(*state, nullptr)));
  if (exchange) body_bytes -= exchange->reserved;
}

}  // namespace

HttpServer::HttpServer(int socket, Site site)
    : site_(std::move(site)),
      daemon_(MHD_start_daemon(MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC, 0, nullptr,
                               nullptr, take, &site_, MHD_OPTION_LISTEN_SOCKET, socket, MHD_OPTION_CONNECTION_LIMIT,
                               kMostConnections, MHD_OPTION_CONNECTION_TIMEOUT, kIdleSeconds,
                               MHD_OPTION_NOTIFY_COMPLETED, forget, nullptr, MHD_OPTION_END)) {
  if (daemon_ == nullptr)
    throw InputError("the server could not be started; check the limits on threads and open files");
}

HttpServer::~HttpServer() { MHD_stop_daemon(daemon_); }

}  // namespace shoptwin::serve
