#include "scenarios/document/overlay.hpp"

#include <algorithm>
#include <unordered_map>

#include "planner/core/ids.hpp"
#include "scenarios/document/demand_period.hpp"
#include "scenarios/document/keys.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"

namespace shoptwin {
namespace {

using Kind = Node::Kind;

std::vector<std::string_view> names_under(const Node* map) {
  std::vector<std::string_view> keys;
  if (map == nullptr) return keys;
  for (const Node& entry : map->entries()) {
    if (!entry.is(Kind::null)) keys.push_back(entry.key);
  }
  return keys;
}

/// Whether the step at `depth` is a name that the user chose, not a key of the format.
bool is_name(const std::vector<std::string>& path, std::size_t depth) {
  const std::initializer_list<std::string_view> sections{"calendars", "crews",  "machines", "fixtures", "tools",
                                                         "parts",     "orders", "arrivals", "what_if",  "options"};
  // A forecast order is not in the tree, so the loader checks its name.
  if (depth == 1) return contains(sections, path[0]) && !(path[0] == "orders" && is_forecast_order_name(path[1]));
  return depth == 3 && path[0] == "parts" && (path[2] == "operations" || path[2] == "clampings");
}

/// The result is an addition again if both are, since it may yet be laid over something.
Node lengthened(const Node& lower, const Node& addition) {
  const std::span<const Node> below = lower.is(Kind::null) ? std::span<const Node>() : lower.items();
  // No calendar means all hours, and no crew means that nobody is needed; the reader knows what adding to that means.
  if (below.empty() && is_among(addition.key, "calendar crew setup_crew")) return addition;
  std::vector<Node> items;
  for (const Node& item : below) items.push_back(Node(item).as(""));
  for (const Node& item : addition.items()) {
    const auto is_same = [&](const Node& old) { return old.is(Kind::text) && old.text == item.text; };
    if (!item.is(Kind::text) || std::ranges::none_of(items, is_same)) items.push_back(Node(item).as(""));
  }
  Node list = Node::of(Kind::list, std::move(items), addition.origin);
  return lower.is_addition() ? addition.with_entries({std::move(list).as("add")}) : std::move(list).as(addition.key);
}

}  // namespace

Node lay_over(const Node& lower, const Node& upper, Problems* problems) {
  if (upper.is(Kind::blank) && !lower.is(Kind::blank) && !lower.is(Kind::null)) {
    Node removed = upper;
    removed.kind = Kind::null;
    return removed;
  }
  if (upper.is_addition()) return lengthened(lower, upper);
  if (lower.is_addition()) return upper;
  const Node* distribution = upper.find("distribution");
  if (!lower.is(Kind::map) || !upper.is(Kind::map) || (distribution != nullptr && distribution->is(Kind::text)))
    return upper;
  // A candidate machine has either a bare time, which may be random, or a map of its times.
  const auto is_a_time = [](const Node& entry) { return contains(keys_of("times").names, entry.key); };
  if (lower.find("distribution") != nullptr && std::ranges::any_of(upper.entries(), is_a_time)) return upper;
  // One day's advice is a whole, and must not be mixed with another's.
  if (upper.key == "advice" && upper.find("made_at") != nullptr) return upper;

  // What a CAD model gives is not in the tree yet, so it is checked when the model is read.
  if (lower.find("cad") != nullptr) problems = nullptr;

  std::unordered_map<std::string_view, const Node*> pending;
  for (const Node& entry : upper.entries()) pending.emplace(entry.key, &entry);
  std::vector<Node> merged;
  merged.reserve(lower.entries().size());
  for (const Node& entry : lower.entries()) {
    const auto over = pending.extract(entry.key);
    merged.push_back(over ? lay_over(entry, *over.mapped(), problems) : entry);
  }
  for (const Node& entry : upper.entries()) {
    if (!pending.contains(entry.key)) continue;
    merged.push_back(entry);
    if (problems == nullptr || !entry.is(Kind::null) || merged.size() > lower.entries().size() + 20) continue;
    const auto hint = near_miss(entry.key, names_under(&lower));
    problems->warning(entry.key_origin(), "there is no {} to remove{}", in_quotes(entry.key), hint ? "; " + *hint : "");
  }
  return lower.with_entries(std::move(merged));
}

std::vector<std::string> split_path(std::string_view path, const Origin& origin) {
  std::vector<std::string> names(1);
  char quote = 0;
  for (const char letter : path) {
    if (quote != 0 && letter == quote) {
      quote = 0;
    } else if (quote == 0 && names.back().empty() && (letter == '"' || letter == '\'')) {
      quote = letter;
    } else if (quote == 0 && letter == '.') {
      names.emplace_back();
    } else {
      names.back() += letter;
    }
  }
  if (quote != 0 || contains(names, "") || names.size() > limits::kNesting) {
    throw InputError(
        origin,
        fmt::format("{} is not a path; write one like machines.vmc.count or parts.\"12.40\".family", in_quotes(path)));
  }
  // The reader of YAML does the same to its keys, which these must equal.
  for (std::string& name : names) name = without_controls(std::move(name));
  return names;
}

Node overlay_for(const Node& base, const std::vector<std::string>& path, Node value, const Origin& origin) {
  const Node* at = &base;
  bool is_in_cad_part = false;
  for (std::size_t depth = 0; depth < path.size(); ++depth) {
    is_in_cad_part = is_in_cad_part || (at != nullptr && at->find("cad") != nullptr);
    if (at != nullptr && at->is(Kind::list)) {
      throw InputError(origin, fmt::format("{} is a list, and a path cannot name one of its items; set the whole list",
                                           in_quotes(path[depth - 1])));
    }
    const Node* next = at != nullptr ? at->find(path[depth]) : nullptr;
    const bool creates = depth + 1 == path.size() && value.is(Kind::map);
    if (next == nullptr && is_name(path, depth) && !creates && !is_in_cad_part) {
      const std::string hint = suggestion(path[depth], names_under(at));
      throw InputError(origin, fmt::format("there is no {} under {}; {}", in_quotes(path[depth]), path[depth - 1],
                                           hint.empty() ? "add it to the scenario first" : hint));
    }
    at = next;
  }
  for (auto name = path.rbegin(); name != path.rend(); ++name) {
    // A path that ends in `distribution` changes that one key; as a map it would replace the whole duration.
    std::vector<Node> entries;
    if (*name == "distribution" && name == path.rbegin()) {
      const Node* old = &base;
      for (std::size_t depth = 0; depth + 1 < path.size() && old != nullptr; ++depth) old = old->find(path[depth]);
      const Node rest = old != nullptr && old->is(Kind::map) ? old->without({"distribution"}) : Node();
      entries.assign(rest.entries().begin(), rest.entries().end());
    }
    value.key_line = 0;
    entries.push_back(std::move(value).as(*name));
    value = Node::of(Kind::map, std::move(entries), origin);
  }
  return value;
}

}  // namespace shoptwin
