#include "tools/changes/stack.hpp"

#include <algorithm>

#include "scenarios/document/overlay.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/yaml_reader.hpp"
#include "tools/changes/added_orders.hpp"
#include "tools/changes/form_changes.hpp"
#include "tools/changes/what_lay_beneath.hpp"

namespace shoptwin::changes {
namespace {

using Kind = Node::Kind;

/// `fresh` with a null for each key that only `old` has, so that it takes the place of that map and does not merge.
Node replacing(const Node& fresh, const Node* old) {
  if (old == nullptr || !old->is(Kind::map) || !fresh.is(Kind::map) || fresh.find("distribution") != nullptr)
    return fresh;
  std::vector<Node> entries;
  for (const Node& entry : fresh.entries()) entries.push_back(replacing(entry, old->find(entry.key)));
  for (const Node& entry : old->entries()) {
    if (std::ranges::count(fresh.entries(), entry.key, &Node::key) == 0)
      entries.push_back(Node::of(Kind::null, {}).as(entry.key));
  }
  return fresh.with_entries(std::move(entries));
}

/// One overlay that does to `files` what `lower` and then `upper` do. Laying one over the other is not enough where the
/// lower removes or replaces a map and the upper gives one again: the files' keys would then show through.
Node joined(const Node& lower, const Node& upper, const Node* files) {
  if (!upper.is(Kind::map) || upper.is_addition()) return lay_over(lower, upper);
  if (!lower.is(Kind::map)) return replacing(upper, files);
  if (lower.is_addition() || lower.find("distribution") != nullptr || upper.find("distribution") != nullptr)
    return lay_over(lower, upper);
  std::vector<Node> entries(lower.entries().begin(), lower.entries().end());
  for (const Node& entry : upper.entries()) {
    const auto same = std::ranges::find(entries, entry.key, &Node::key);
    const Node* beneath = files != nullptr ? files->find(entry.key) : nullptr;
    if (same == entries.end()) {
      entries.push_back(entry);
    } else if (entry.is(Kind::null) && beneath == nullptr) {
      // Only an earlier change had added it, so the files have nothing to remove.
      entries.erase(same);
    } else {
      *same = joined(*same, entry, beneath);
    }
  }
  return lower.with_entries(std::move(entries));
}

/// New plans take the place of all advice before them, and bring their own dispatch rule.
Node without_what_plans_replace(const Node& overlay) {
  const Node rest = overlay.without({"advice"});
  const Node* simulation = rest.find("simulation");
  return simulation != nullptr && simulation->is(Kind::map) ? rest.with_entry(simulation->without({"dispatch"})) : rest;
}

}  // namespace

Node Stack::overlay_in(const std::string& yaml) {
  Problems problems;
  const Node overlay = read_yaml(yaml, sources_->emplace_back(Source{"the change", {}}), problems, Author::program);
  if (problems.errors() > 0) throw Misfit("It cannot be read: " + problems.take().front().message);
  return overlay.is(Kind::map) ? overlay : Node::map({});
}

bool Stack::is_from_a_change(const Node& node) const {
  return std::ranges::any_of(*sources_, [&](const Source& source) { return &source == node.origin.source; });
}

Effect Stack::effect_of_order(const Json& change, const Node& overlay, bool is_new) const {
  const Node* added = value_at(overlay, {"orders", change.at("name")});
  if (added == nullptr) throw Misfit("It holds no order.");
  const bool is_exported = change.contains("exported_as");
  const Node* row = value_at(shop_, {"orders", is_exported ? change.at("exported_as").get<std::string>() : added->key});
  if (row == nullptr && is_exported) return {.standing = Standing::over, .note = "The order has left the export."};
  if (row == nullptr) {
    // What a booking says under `advice` is only for the plans that were in use then.
    const bool has_advice = !plans_file_.empty() || shop_.find("advice") != nullptr;
    return {has_advice ? overlay : overlay.without({"advice"})};
  }
  if (is_new || is_from_a_change(*row))
    throw Misfit(fmt::format("There is an order {} already.", in_quotes(row->key)), "name");
  const std::string part = text_at(*row, {"part"});
  if (!is_exported && spelling_key(part) != spelling_key(text_at(*added, {"part"})))
    throw Misfit(fmt::format("The export has another order {}, for the part {}.", in_quotes(row->key), in_quotes(part)),
                 "name");
  return place_for_exported(*added, *row, shop_);
}

Effect Stack::effect_of(const Json& change, bool is_new) {
  if (!is_from_form(change)) {
    const Node overlay = overlay_in(change.at("yaml"));
    return adds_an_order(change) ? effect_of_order(change, overlay, is_new) : for_what_is_left(change, overlay, shop_);
  }
  if (is_new) refuse_idle_change(change, shop_);
  // Overtime that is past would still keep its crew in every report.
  if (is_over(change, shop_)) return {.standing = Standing::over, .note = "Its time has passed."};
  const Node overlay = overlay_in(yaml_of(overlay_of_form(change, shop_)));
  return adds_an_order(change) ? effect_of_order(change, overlay, is_new) : Effect{overlay};
}

Effect Stack::add(const Json& change, bool is_new) {
  if (change.at("kind") == "plans") {
    plans_file_ = change.at("file");
    overlay_ = without_what_plans_replace(overlay_);
    return {};
  }
  Effect effect = effect_of(change, is_new);
  shop_ = lay_over(shop_, effect.overlay);
  overlay_ = joined(overlay_, effect.overlay, &files_);
  return effect;
}

}  // namespace shoptwin::changes
