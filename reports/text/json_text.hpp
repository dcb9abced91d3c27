#pragma once

#include <nlohmann/json.hpp>

#include "scenarios/document/diagnostics.hpp"
#include "scenarios/experiment/statistics.hpp"

namespace shoptwin {

using Json = nlohmann::ordered_json;

/// On one line. A file's name need not be UTF-8, so what is not is replaced.
inline std::string dumped(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

/// An object as text, a key to a line. As a tree, the figures of 100,000 orders would take several times the memory.
class JsonObject {
 public:
  JsonObject& add(std::string_view key, const Json& value) { return add_text(key, dumped(value)); }
  JsonObject& add(std::string_view key, JsonObject inner) { return add_text(key, std::move(inner).text()); }
  /// Adds each key of an object.
  JsonObject& add_all(const Json& object) {
    for (const auto& [key, value] : object.items()) add(key, value);
    return *this;
  }
  std::string text() && { return body_.empty() ? "{}" : std::move(body_) + "\n}"; }

 private:
  JsonObject& add_text(std::string_view key, std::string_view value) {
    body_ += body_.empty() ? "{\n  " : ",\n  ";
    body_ += dumped(key) + ": ";
    for (std::size_t end = 0; !value.empty(); value.remove_prefix(end)) {
      end = std::min(value.find('\n'), value.size() - 1) + 1;
      body_ += value.substr(0, end);
      if (value[end - 1] == '\n') body_ += "  ";
    }
    return *this;
  }

  std::string body_;
};

inline std::string finished(JsonObject object) { return std::move(object).text() + "\n"; }

inline Json findings_json(const Findings& findings) {
  Json all = Json::array();
  for (const Diagnostic& one : findings) {
    all.push_back({{"code", one.code},
                   {"severity", one.severity == Severity::error ? "error" : "warning"},
                   {"message", one.message},
                   {"file", one.file},
                   {"line", one.line}});
  }
  return all;
}

/// Means under their keys, and with several replications the half-widths under the same keys in `ci95`.
class Means {
 public:
  explicit Means(bool with_intervals) : with_intervals_(with_intervals) {}

  Means& add(std::string_view key, const Estimate& estimate) {
    // A count stays a whole number, for readers with types.
    const bool whole = estimate.mean && *estimate.mean == std::round(*estimate.mean) && std::abs(*estimate.mean) < 1e15;
    values_[std::string(key)] = whole ? Json(std::llround(*estimate.mean)) : or_null(estimate.mean);
    if (with_intervals_) intervals_[std::string(key)] = or_null(estimate.ci95);
    return *this;
  }
  const Json& values() const { return values_; }
  const Json& intervals() const { return intervals_; }
  Json json() const {
    Json all = values_;
    if (with_intervals_) all["ci95"] = intervals_;
    return all;
  }

 private:
  bool with_intervals_;
  Json values_ = Json::object();
  Json intervals_ = Json::object();
};

}  // namespace shoptwin
