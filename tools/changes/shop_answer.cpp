#include "tools/changes/shop_answer.hpp"

#include <algorithm>

#include "reports/pages/shop_facts.hpp"
#include "scenarios/document/overlay.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/import/export_doubts.hpp"
#include "scenarios/load/variants.hpp"
#include "tools/changes/added_orders.hpp"
#include "tools/changes/fitted_shop.hpp"
#include "tools/changes/form_changes.hpp"
#include "tools/changes/guesses.hpp"
#include "tools/changes/new_changes.hpp"
#include "tools/changes/respelling.hpp"
#include "tools/changes/review.hpp"
#include "tools/changes/scenario_json.hpp"
#include "tools/changes/what_lay_beneath.hpp"

namespace shoptwin::changes {
namespace {

/// For each change its `standing` and `note`. One that sets values has those that are now `under` it, and sentences on
/// the newer ones that it `covers`. An order that no export has yet has the `orders_like_it`.
Json standings_of(const FittedShop& shop, const Stack& stack, const Node& files) {
  Json all = Json::array();
  for (std::size_t i = 0; i < shop.effects.size(); ++i) {
    const Json& change = shop.changes[i];
    const Effect& effect = shop.effects[i];
    Json standing{{"standing", kStandingNames[static_cast<std::size_t>(effect.standing)]}, {"note", effect.note}};
    if (const auto covered = newer_values_covered(change, effect.overlay, files, stack.shop()); !covered.empty())
      standing.update({{"covers", covered}, {"under", values_under(effect.overlay, files)}});
    if (adds_an_order(change) && effect.standing == Standing::in_force) {
      if (const Node* order = value_at(stack.shop(), {"orders", change.at("name")}))
        standing["orders_like_it"] = orders_like(*order, files);
    }
    all.push_back(std::move(standing));
  }
  return all;
}

/// Its `yaml`, or the reason why it is a `misfit`.
Json variant_fit(const Json& variant, Stack stack, const Document* to_load_on) {
  Node overlay = Node::map({});
  try {
    for (const Json& change : variant.at("changes")) {
      const Effect effect = stack.add(change, true);
      check_in_whole_shop(change, effect.overlay, stack.shop());
      overlay = lay_over(overlay, effect.overlay);
    }
    Problems problems;
    if (to_load_on != nullptr)
      read_base(to_load_on->with_text(yaml_document(overlay), "the variant", problems), problems);
    return {{"yaml", yaml_document(overlay)}};
  } catch (const Misfit& misfit) {
    return {{"misfit", misfit.what()}};
  } catch (const InputError& error) {
    const auto first = std::ranges::find(error.diagnostics, Severity::error, &Diagnostic::severity);
    return {{"misfit", fmt::format("It does not go with the rest of the shop: {}.", first->message)}};
  }
}

/// What the tables name and the shop lacks, which a form can add.
Json missing_things(const LoadedShop& shop, const Document& document) {
  Json all = Json::array();
  for (const Diagnostic& error : shop.messages) {
    const auto& [noun, name] = error.unknown;
    const auto table =
        std::ranges::find(document.tables(), error.file, [](const TableAccount& one) { return one.source->name; });
    if (table == document.tables().end() || !is_among(noun, "machine crew fixture tool calendar")) continue;
    const Json thing{{"section", noun + "s"}, {"name", name}, {"file", error.file}};
    if (!contains(all, thing)) all.push_back(thing);
  }
  return all;
}

/// It changes when another export of orders comes, and not when the same one is only copied or read otherwise.
std::string orders_edition(const Document& document) {
  std::string text;
  for (const TableAccount& table : document.tables()) {
    if (table.kind != TableKind::orders) continue;
    text += table.source->name;
    std::vector<std::string> names = names_given_by(table);
    names.insert(names.end(), table.contents->orders_skipped.begin(), table.contents->orders_skipped.end());
    for (const std::string& name : std::set(names.begin(), names.end())) text.append("\n").append(name);
  }
  return text.empty() ? "" : digest_of(text);
}

void add_guesses(Json& facts, const Document& document, const ShopFiles& files, const Json& reading) {
  const Guesses guesses(files.scenario);
  facts["guesses"] = guesses.open_in(document.root());
  for (std::size_t i = 0; i < document.tables().size(); ++i) {
    for (Json& question : questions_json(guesses.about(document.tables()[i], reading)))
      facts["tables"][i]["questions"].push_back(std::move(question));
  }
}

Json document_facts(const LoadedShop& shop, const Document& document) {
  Json facts = table_facts(shop.scenario     ? shop.scenario->document
                           : shop.has_values ? document.settled()
                                             : document,
                           shop.messages);
  const Node& root = document.root();
  Json own_names = Json::array();
  for (const std::string section : {"what_if", "sweep", "options"}) {
    facts["has_" + section] = root.find(section) != nullptr;
    for (const Node& entry : entries_at(root, {section})) own_names.push_back(entry.key);
  }
  Json paths = Json::array();
  for (const std::filesystem::path& file : document.files()) paths.push_back(file.string());
  facts.update({{"own_variants", fingerprint_of(document.only({"what_if", "sweep", "options"}))},
                {"own_names", std::move(own_names)},
                {"starts_today", plainly(text_at(root, {"start"})).starts_with("today")},
                {"orders_edition", orders_edition(document)},
                {"missing", missing_things(shop, document)},
                {"files", std::move(paths)}});
  return facts;
}

Json facts_of(const FittedShop& fitted, const ShopFiles& files, const Json& request) {
  const LoadedShop& shop = fitted.whole;
  Json facts{{"ok", shop.scenario != nullptr},
             {"can_name_tables", shop.document.has_value()},
             {"messages", messages_json(shop.messages)}};
  if (shop.scenario) facts.update(shop_facts(*shop.scenario));
  if (shop.document) {
    facts.update(document_facts(shop, *shop.document));
    add_guesses(facts, *shop.document, files, request.at("reading"));
  }
  // Without the files' tree there is no knowing what the changes come to.
  if (fitted.stack || fitted.changes.empty()) facts["overlay"] = fitted.overlay;
  if (!fitted.stack || !fitted.files.document) return facts;
  facts["standings"] = standings_of(fitted, *fitted.stack, fitted.files.document->root());
  facts["added"] = Json(fitted.changes.begin() + static_cast<std::ptrdiff_t>(fitted.first_new), fitted.changes.end());
  const bool loads_variants = shop.scenario && shop.document && request.value("checks_variants", false);
  for (const Json& variant : request.value("variants", Json::array()))
    facts["variant_fits"].push_back(variant_fit(variant, *fitted.stack, loads_variants ? &*shop.document : nullptr));
  return facts;
}

/// As it was written, with a unit on each duration. Its variants have not been read, and so keep their file's unit.
Node tree_to_show(const LoadedShop& shop, const Document& document) {
  std::vector<Node> read{document.root()};
  if (shop.scenario) read.push_back(shop.scenario->document.root());
  Node tree = with_paths_from_here(with_readable_durations(with_units_spelt(document.settled().root(), read)));
  for (const char* section : {"what_if", "sweep", "options"}) {
    const Source* source = tree.find(section) != nullptr ? tree.find(section)->origin.source : nullptr;
    if (source == nullptr || !source->time_unit) continue;
    for (const char* unit : {"s", "min", "h", "d"}) {
      if (parse_unit(unit) == source->time_unit) tree = lay_over(tree, Node::map({Node::of(unit).as("time_unit")}));
    }
  }
  return tree;
}

/// Its tables are in it as their values. So are its models and programs, unless a variant could change what they give.
std::string whole_yaml(const Scenario& scenario, const Document& document) {
  const bool has_files = needs_other_files(document.root());
  if (document.only({"what_if", "sweep", "options"}).root().entries().empty()) {
    return fmt::format(
        "# It needs no other file.{}\n{}",
        has_files ? " Operations and times from CAD models and NC programs are fixed as they were worked out." : "",
        yaml_document(with_readable_durations(scenario.document.root())));
  }
  const Node spelt = with_units_spelt(document.settled().root(), read_own_variants(document));
  return fmt::format(
      "# {}\n{}",
      has_files
          ? "Keep it in the scenario's folder, where it finds the CAD models and NC programs that its variants need."
          : "It needs no other file.",
      yaml_document(with_paths_from_here(with_readable_durations(spelt))));
}

}  // namespace

std::string shop_answer(ShopFiles files, const Json& request) {
  if (request.contains("scenario_text")) files.overlays.texts[files.scenario] = request.at("scenario_text");
  try {
    const FittedShop fitted = fitted_shop(files, request);
    const LoadedShop& shop = fitted.whole;
    Json facts = facts_of(fitted, files, request);
    if (request.contains("proposal")) {
      const Json& proposal = request.at("proposal");
      facts["review"] = review_of(proposal.at("dropped"), shop, load_tree(files, proposal.at("overlay_in_use")),
                                  proposal.at("known_words"));
    }
    std::string rest;
    if (shop.document && shop.scenario && request.value("wants_yaml", false)) {
      rest = whole_yaml(*shop.scenario, *shop.document);
    } else if (shop.document && shop.has_values) {
      rest = scenario_members(tree_to_show(shop, *shop.document));
    }
    return fmt::format("{}\n{}", dumped(facts), rest);
  } catch (const Refused& refused) {
    return dumped({{"refused", refused.findings}}) + "\n";
  }
}

}  // namespace shoptwin::changes
