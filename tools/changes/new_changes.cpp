#include "tools/changes/new_changes.hpp"

#include <algorithm>

#include "scenarios/document/spelling.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/load/options.hpp"
#include "tools/changes/added_orders.hpp"
#include "tools/changes/edit_words.hpp"
#include "tools/changes/form_changes.hpp"
#include "tools/changes/loaded_shop.hpp"
#include "tools/changes/places.hpp"
#include "tools/changes/respelling.hpp"
#include "tools/changes/what_lay_beneath.hpp"

namespace shoptwin::changes {
namespace {

Document with_changes(const Document& files, const Stack& stack, Problems& problems) {
  return files.with_text(yaml_document(stack.overlay()), "the earlier changes", problems);
}

/// All changes end up in one file, where a `time_unit` would hold for the others too.
std::string without_time_unit(const std::string& yaml, const Document& files, const Stack& stack) {
  constexpr const char* kName = "the edit";
  Problems problems;
  Source source{kName, {}};
  const Node overlay = read_yaml(yaml, source, problems, Author::program);
  if (overlay.find("time_unit") == nullptr) return yaml;
  source.time_unit = parse_unit(overlay.find("time_unit")->text);
  try {
    const Document whole = with_changes(files, stack, problems).with_text(yaml, kName, problems);
    return yaml_document(with_units_spelt(overlay.without({"time_unit"}), read_own_variants(whole)));
  } catch (const InputError& error) {
    Json findings = Json::array();
    for (const Diagnostic& one : error.diagnostics) {
      if (one.severity == Severity::error)
        findings.push_back(finding_at(path_to(overlay, one).value_or(Path()), one.message));
    }
    throw Refused{findings};
  }
}

std::string overlay_of_option(const std::string& name, const Document& files, const Stack& stack) {
  Problems problems;
  const Document document = with_changes(files, stack, problems);
  const Scenario base = read_scenario(without_variants(document), problems);
  std::vector<Option> options = read_options(document, base, problems);
  if (options.empty()) options = one_more_of_each(base);
  const auto option = std::ranges::find(options, name, &Option::name);
  if (option == options.end()) throw Misfit(fmt::format("The shop no longer has the option {}.", in_quotes(name)));
  const Node overlay = overlay_with_additions(*option);
  const Scenario taken = read_scenario(without_variants(document).with(overlay, problems), problems);
  return yaml_document(with_units_spelt(overlay, {taken.document.root()}));
}

std::vector<Json> completed_edit(Json edit, const Document& files, const Stack& stack) {
  const bool is_option = edit.at("kind") == "option";
  edit["yaml"] =
      is_option ? overlay_of_option(edit.at("name"), files, stack) : without_time_unit(edit.at("yaml"), files, stack);
  edit["kind"] = "edit";
  edit.erase("name");
  std::vector<Json> all = with_orders_apart(edit, [&](const Node& order) {
    return order.find("part") != nullptr && value_at(stack.shop(), {"orders", order.key}) == nullptr;
  });
  if (all.front().at("kind") != "edit") return all;
  Json& rest = all.front();
  const Node overlay = node_of(values_of_yaml(rest.at("yaml"), "the edit"));
  if (!rest.contains("words")) rest["words"] = words_for_edit(overlay, stack.shop());
  rest["needs"] = things_needed(overlay, stack.shop());
  rest["under"] = values_under(overlay, files.root());
  return all;
}

}  // namespace

Json finding_at(const Path& path, const std::string& message) {
  return {{"severity", "error"}, {"message", message}, {"path", path}};
}

std::vector<Json> completed(const Json& asked, const Document& files, const Stack& stack) {
  if (asked.at("kind") == "edit" || asked.at("kind") == "option") return completed_edit(asked, files, stack);
  Json change = asked;
  if (!is_from_form(change)) return {change};
  const Json overlay = overlay_of_form(change, stack.shop());
  const Wording wording = wording_of_form(change, stack.shop());
  change.update({{"words", wording.words}, {"short_name", wording.name}});
  if (change.contains("count")) change["under"] = values_under(node_of(overlay), files.root());
  return {change};
}

}  // namespace shoptwin::changes
