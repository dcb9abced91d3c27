#include "scenarios/import/rest_of_scenario.hpp"

#include <algorithm>

#include "scenarios/document/dates.hpp"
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

void add_machines_below(const Node& value, std::vector<std::string_view>& names) {
  for (const Node& inner : value.entries()) {
    if (inner.key == "machines" || inner.key == "machine") {
      add_listed_names(&inner, names);
    } else {
      add_machines_below(inner, names);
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
  return names;
}

std::vector<std::string_view> RestOfScenario::used_machines() const {
  std::vector<std::string_view> names;
  for (const char* section : {"parts", "orders", "machines"}) {
    for (const Node* entry : declared(section)) add_machines_below(*entry, names);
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
