#include "tools/changes/respelling.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "scenarios/cad/cad_parts.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "tools/changes/places.hpp"

namespace shoptwin::changes {
namespace {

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

bool names_model_or_program(const Node& node) {
  // The STEP file under `from_cad` is only a note.
  return node.is(Node::Kind::text) && names_a_file(node.key, node.text) &&
         (node.key != "file" || !names_step_file(node.text));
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

bool names_a_file(std::string_view key, const std::string& text) {
  return is_among(key, "cad program file") || (key == "stock" && names_step_file(text));
}

bool needs_other_files(const Node& node) {
  return names_model_or_program(node) || std::ranges::any_of(node.entries(), needs_other_files);
}

Node with_paths_from_here(const Node& root) {
  const auto path = [](const Node& node) {
    return names_model_or_program(node) ? std::optional(file_named(node.text, node.origin).string()) : std::nullopt;
  };
  return respelt(root, path).value_or(root);
}

Node with_readable_durations(const Node& root) { return respelt(root, readable_duration).value_or(root); }

}  // namespace shoptwin::changes
