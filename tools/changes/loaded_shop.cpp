#include "tools/changes/loaded_shop.hpp"

#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/load/options.hpp"

namespace shoptwin::changes {

std::string overlay_text(const Json& reading, const Stack* stack) {
  std::vector<Node> sections;
  if (stack != nullptr && !stack->plans_file().empty())
    sections.push_back(Node::list({Node::of(stack->plans_file())}).as("include"));
  for (const auto& [key, value] : reading.items()) sections.push_back(node_of(value).as(key));
  for (const Node& section : stack != nullptr ? stack->overlay().entries() : std::span<const Node>()) {
    if (!section.is(Node::Kind::map) || !section.entries().empty()) sections.push_back(section);
  }
  return yaml_document(Node::map(std::move(sections)));
}

LoadedShop load_tree(const ShopFiles& files, const std::string& overlay) {
  Overlays overlays = files.overlays;
  overlays.with.emplace_back(files.overlay_name);
  overlays.texts[files.overlay_name] = overlay;
  Problems problems;
  try {
    const Document document = Document::from_file(files.scenario, overlays, problems);
    return {document, true, nullptr, problems.take()};
  } catch (const UnreadTables& error) {
    return {error.document, false, nullptr, error.diagnostics};
  } catch (const InputError& error) {
    return {std::nullopt, false, nullptr, error.diagnostics};
  }
}

LoadedShop load_shop(const ShopFiles& files, const std::string& overlay) {
  LoadedShop loaded = load_tree(files, overlay);
  if (!loaded.document || !loaded.has_values) return loaded;
  Problems problems;
  for (const Diagnostic& message : loaded.messages) problems.add(message);
  try {
    const Variant base = read_base(*loaded.document, problems);
    check_for_simulation(*base.scenario, problems);
    problems.stop_on_errors();
    loaded.scenario = base.scenario;
    loaded.messages = problems.take();
  } catch (const InputError& error) {
    loaded.messages = error.diagnostics;
  }
  return loaded;
}

std::vector<Node> read_own_variants(const Document& document) {
  Problems problems;
  const std::vector<Variant> variants = read_variants(document, problems);
  const Scenario& base = *variants.front().scenario;
  std::vector<Node> trees;
  for (const Variant& variant : variants) trees.push_back(variant.scenario->document.root());
  for (const Option& option : read_options(document, base, problems)) {
    const Document changed = without_variants(document).with(overlay_of(std::array{&option}, base), problems);
    trees.push_back(read_scenario(changed, problems).document.root());
  }
  return trees;
}

}  // namespace shoptwin::changes
