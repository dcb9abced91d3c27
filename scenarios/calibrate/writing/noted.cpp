#include "scenarios/calibrate/writing/noted.hpp"

#include <algorithm>

#include "scenarios/document/spelling.hpp"
#include "scenarios/document/yaml_writer.hpp"

namespace shoptwin::calibration {
namespace {

std::string three_digits(double value) {
  constexpr double kLeastWhole = 100;
  constexpr double kLeastWithoutExponent = 0.001;
  return value >= kLeastWhole ? fmt::format("{:.0f}", value)
                              : fmt::format("{:.3g}", value < kLeastWithoutExponent ? 0 : value);
}

}  // namespace

void Noted::set(std::string key, Node value, std::string note) {
  add(std::move(key), std::move(note)).value_ = std::move(value);
}

void Noted::remove(const std::string& key, const Node* below) {
  if (below == nullptr || below->find(key) == nullptr || has(key)) return;
  Node null;
  null.kind = Node::Kind::null;
  set(key, null);
}

Noted& Noted::add(std::string key, std::string note) {
  Noted& entry = *entries_.emplace_back(std::make_unique<Noted>(std::move(key)));
  entry.note_ = std::move(note);
  return entry;
}

Noted& Noted::under(const std::string& key) {
  const auto found = std::ranges::find_if(entries_, [&](const auto& entry) { return entry->key_ == key; });
  return found != entries_.end() ? **found : add(key);
}

bool Noted::has(std::string_view key) const {
  return std::ranges::any_of(entries_, [&](const auto& entry) { return entry->key_ == key && !entry->is_empty(); });
}

bool Noted::is_empty() const {
  return !value_ && std::ranges::all_of(entries_, [](const auto& entry) { return entry->is_empty(); });
}

void Noted::write(std::string& out, std::size_t indent, bool after_dash) const {
  for (const auto& entry : entries_) {
    if (entry->is_empty()) continue;
    if (!std::exchange(after_dash, false)) out.append(indent, ' ');
    const bool is_item = entry->key_.empty();
    out += is_item ? "-" : yaml_line(Node::of(entry->key_)) + ":";
    if (entry->value_) out += " " + yaml_line(*entry->value_);
    const bool goes_on = is_item && !entry->value_;
    out += goes_on ? " " : entry->note_.empty() ? "\n" : "  # " + printable(entry->note_) + "\n";
    entry->write(out, indent + 2, goes_on);
  }
}

std::string Noted::text() const {
  std::string out;
  write(out, 0, false);
  return out;
}

Node duration_node(double time_s) {
  constexpr double kMinuteS = 60;
  constexpr double kHourS = 3600;
  // Never in days, which people take for working days.
  return Node::of(time_s < kMinuteS     ? three_digits(time_s) + "s"
                  : time_s < 3 * kHourS ? three_digits(time_s / kMinuteS) + "min"
                                        : three_digits(time_s / kHourS) + "h");
}

Node random_node(double mean_s, double spread) {
  constexpr double kLeastSpread = 0.02;
  constexpr double kLeastRandomS = 0.01;
  if (spread < kLeastSpread || mean_s < kLeastRandomS) return duration_node(mean_s);
  return Node::map({Node::of("lognormal").as("distribution"), duration_node(mean_s).as("mean"),
                    duration_node(mean_s * spread).as("sd")});
}

Node values_node(const std::vector<double>& values_s) {
  std::vector<Node> values;
  std::ranges::transform(values_s, std::back_inserter(values), duration_node);
  if (values.front().text == values.back().text) return values.front();
  return Node::map({Node::of("empirical").as("distribution"), Node::list(std::move(values)).as("values")});
}

Node share_node(double share) { return Node::of(three_digits(100 * share) + "%"); }

}  // namespace shoptwin::calibration
