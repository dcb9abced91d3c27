#include "tools/changes/places.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "scenarios/document/spelling.hpp"
#include "scenarios/document/yaml_writer.hpp"

namespace shoptwin::changes {
namespace {

using Place = std::tuple<std::string_view, int, int>;

Place place_of(const Origin& origin) {
  return {origin.source != nullptr ? std::string_view(origin.source->name) : "", origin.line, origin.column};
}

bool find_path(const Node& node, const Place& sought, Path& path) {
  std::size_t number = 0;
  for (const Node& child : node.entries()) {
    path.push_back(node.is(Node::Kind::map) ? child.key : std::to_string(number++));
    // A map without braces begins where its first key does, and that key is the likelier to be meant.
    if (find_path(child, sought, path) || place_of(child.origin) == sought || place_of(child.key_origin()) == sought)
      return true;
    path.pop_back();
  }
  return false;
}

void note_bare_durations(const Node& node, std::set<Place>& places) {
  if (node.in_time_unit) places.insert(place_of(node.origin));
  for (const Node& child : node.entries()) note_bare_durations(child, places);
}

/// `respell` gives a text's new letters, or nothing. The result is nothing if all stays as it is, which spares copying
/// most of a large tree.
template <class Respell>
std::optional<Node> respelt(const Node& node, const Respell& respell) {
  if (node.is(Node::Kind::text)) {
    std::optional<std::string> text = respell(node);
    if (!text) return std::nullopt;
    Node fresh = node;
    fresh.text = std::move(*text);
    fresh.in_time_unit = false;
    return fresh;
  }
  std::vector<Node> children;
  for (std::size_t i = 0; i < node.entries().size(); ++i) {
    std::optional<Node> child = respelt(node.entries()[i], respell);
    if (!child) continue;
    if (children.empty()) children.assign(node.entries().begin(), node.entries().end());
    children[i] = std::move(*child);
  }
  return children.empty() ? std::nullopt : std::optional(node.with_entries(std::move(children)));
}

/// In minutes where two decimals are exact, and otherwise in seconds; from a day on in hours.
std::optional<std::string> readable_duration(const Node& node) {
  constexpr std::size_t kMostDigits = 15;
  constexpr double kSecond = 1000;
  constexpr double kMinute = 60 * kSecond;
  constexpr double kHour = 60 * kMinute;
  constexpr double kDay = 24 * kHour;
  const std::string_view digits = std::string_view(node.text).substr(0, node.text.size() - 2);
  if (!node.text.ends_with("ms") || !all_digits(digits) || digits.size() > kMostDigits ||
      is_among(node.key, "name part customer notes number at_step"))
    return std::nullopt;
  const double ms = std::stod(std::string(digits));
  const auto has_two_decimals = [&](double unit) { return std::fmod(100 * ms, unit) == 0; };
  if (ms >= kDay && has_two_decimals(kHour)) return fmt::format("{}h", ms / kHour);
  return has_two_decimals(kMinute) ? fmt::format("{}min", ms / kMinute) : fmt::format("{}s", ms / kSecond);
}

}  // namespace

std::optional<Path> path_to(const Node& root, const std::string& file, int line, int column) {
  Path path;
  return line > 0 && find_path(root, {file, line, column}, path) ? std::optional(path) : std::nullopt;
}

const Node* node_along(const Node& root, const Path& path) {
  const Node* at = &root;
  for (const std::string& step : path) {
    const std::span<const Node> children = at->entries();
    const auto place = at->is(Node::Kind::map)
                           ? static_cast<std::size_t>(std::ranges::find(children, step, &Node::key) - children.begin())
                       : all_digits(step) ? std::stoul(step)
                                          : children.size();
    if (place >= children.size()) return nullptr;
    at = &children[place];
  }
  return at;
}

Node with_units_spelt(const Node& written, const std::vector<Node>& read) {
  std::set<Place> places;
  for (const Node& root : read) note_bare_durations(root, places);
  const auto with_unit = [&](const Node& node) -> std::optional<std::string> {
    if (node.origin.source == nullptr || !node.origin.source->time_unit || !places.contains(place_of(node.origin)))
      return std::nullopt;
    Node duration = node;
    duration.in_time_unit = true;
    return yaml_line(duration);
  };
  return places.empty() ? written : respelt(written, with_unit).value_or(written);
}

Node with_readable_durations(const Node& root) { return respelt(root, readable_duration).value_or(root); }

}  // namespace shoptwin::changes
