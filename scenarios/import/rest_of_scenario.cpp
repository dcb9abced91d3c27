#include "scenarios/import/rest_of_scenario.hpp"

#include <algorithm>

#include "scenarios/document/dates.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/today.hpp"

namespace shoptwin {
namespace {

/// A text, the items of a list, or the keys of a map.
void add_listed_names(const Node* value, std::vector<std::string_view>& names) {
  if (value == nullptr) return;
  for (const Node& item : value->is(Node::Kind::map) ? value->entries() : value->items()) {
    const std::string& name = value->is(Node::Kind::map) ? item.key : item.text;
    if (!name.empty()) names.push_back(name);
  }
}

/// Those under any of the `keys`, at any depth.
void add_names_below(const Node& value, std::string_view keys, std::vector<std::string_view>& names) {
  for (const Node& inner : value.entries()) {
    if (is_among(inner.key, keys)) {
      add_listed_names(&inner, names);
    } else {
      add_names_below(inner, keys, names);
    }
  }
}

}  // namespace

RestOfScenario RestOfScenario::with(Node values) const {
  RestOfScenario more = *this;
  more.values_.push_back(std::move(values));
  return more;
}

std::vector<const Node*> RestOfScenario::declared(std::string_view section) const {
  std::vector<const Node*> entries;
  for (const Node& values : values_) {
    const Node* map = values.find(section);
    if (map == nullptr || !map->is(Node::Kind::map)) continue;
    for (const Node& entry : map->entries()) {
      if (!entry.is(Node::Kind::null)) entries.push_back(&entry);
    }
  }
  return entries;
}

std::vector<std::string_view> RestOfScenario::wanted_parts() const {
  std::vector<std::string_view> names;
  for (const Node* order : declared("orders")) add_listed_names(order->find("part"), names);
  for (const Node* stream : declared("arrivals")) add_listed_names(stream->find("parts"), names);
  for (const Node* plan : declared("plans")) names.push_back(plan->key);
  for (const Node* entry : declared("demand")) {
    if (entry->key == "parts") add_listed_names(entry, names);
  }
  return names;
}

std::vector<std::string_view> RestOfScenario::used_machines() const {
  std::vector<std::string_view> names;
  for (const char* section : {"parts", "orders", "machines"}) {
    for (const Node* entry : declared(section)) add_names_below(*entry, "machines machine", names);
  }
  return names;
}

std::vector<std::string_view> RestOfScenario::used_tools() const {
  std::vector<std::string_view> names;
  for (const char* section : {"parts", "orders"}) {
    for (const Node* entry : declared(section)) add_names_below(*entry, "tools tool_set", names);
  }
  return names;
}

std::optional<int> RestOfScenario::start_year() const {
  std::optional<int> latest;
  for (const Node& values : values_) {
    const Node dated = with_today_as_date(values);
    const Node* start = dated.find("start");
    const std::optional<WrittenDate> date = start != nullptr ? parse_date(start->text) : std::nullopt;
    if (date) latest = std::max(latest.value_or(date->year), date->year);
  }
  return latest;
}

}  // namespace shoptwin
