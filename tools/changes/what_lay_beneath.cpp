#include "tools/changes/what_lay_beneath.hpp"

#include <algorithm>
#include <set>

#include "planner/core/words.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "tools/changes/edit_words.hpp"
#include "tools/changes/respelling.hpp"

namespace shoptwin::changes {
namespace {

/// What is recorded for a thing that a change removes. Its values may change without that mattering.
constexpr const char* kPresent = "one";

/// Calls `visit` with the path of each value that replaces or removes the one below it.
template <class Visit>
void for_each_replacement(const Node& node, Path& path, Visit visit) {
  if (node.is_addition()) return;
  if (!node.is(Node::Kind::map) || node.find("distribution") != nullptr) return visit(path, node);
  for (const Node& entry : node.entries()) {
    path.push_back(entry.key);
    for_each_replacement(entry, path, visit);
    path.pop_back();
  }
}

/// Empty if there is no value.
std::string line_at(const Node& root, const Path& path, const Node& replacement) {
  const Node* value = value_at(root, path);
  if (value == nullptr) return "";
  if (replacement.is(Node::Kind::null) && value->is(Node::Kind::map)) return kPresent;
  return value->is(Node::Kind::text) ? value->text : yaml_line(*value);
}

}  // namespace

Json things_needed(const Node& overlay, const Node& shop) {
  Json paths = Json::array();
  for (const Node& section : overlay.entries()) {
    for (const Node& thing : noun_for(section.key).empty() ? std::span<const Node>() : section.entries()) {
      if (value_at(shop, {section.key, thing.key}) != nullptr) paths.push_back(Path{section.key, thing.key});
    }
  }
  return paths;
}

Effect for_what_is_left(const Json& change, const Node& overlay, const Node& shop) {
  std::set<Path> gone;
  for (const Path path : change.value("needs", Json::array())) {
    if (value_at(shop, path) == nullptr) gone.insert(path);
  }
  if (gone.empty()) return {overlay};
  std::vector<std::string> missed;
  std::vector<Node> sections;
  for (const Node& section : overlay.entries()) {
    std::vector<Node> kept;
    for (const Node& thing : section.entries()) {
      if (!gone.contains({section.key, thing.key})) {
        kept.push_back(thing);
      } else if (section.key != "orders" && !thing.is(Node::Kind::null)) {
        // Orders leave every day, and what was to be removed is not missed.
        missed.push_back(path_in_words({section.key, thing.key}));
      }
    }
    if (kept.size() == section.entries().size()) {
      sections.push_back(section);
    } else if (!kept.empty()) {
      sections.push_back(section.with_entries(std::move(kept)));
    }
  }
  const std::string note = missed.empty() ? "" : fmt::format("The shop no longer has the {}.", listed(missed, "or"));
  if (!sections.empty()) return {overlay.with_entries(std::move(sections)), Standing::in_force, note};
  if (!missed.empty()) throw Misfit(note);
  return {.standing = Standing::over, .note = "What it was about has left the shop."};
}

Json values_under(const Node& overlay, const Node& files) {
  Json all = Json::array();
  Path path;
  for_each_replacement(overlay, path, [&](const Path& at, const Node& value) {
    all.push_back(Json::array({at, line_at(files, at, value)}));
  });
  return all;
}

std::vector<std::string> newer_values_covered(const Json& change, const Node& overlay, const Node& files,
                                              const Node& whole_shop) {
  std::map<Path, std::string> recorded;
  for (const Json& entry : change.value("under", Json::array())) recorded[entry.at(0)] = entry.at(1);
  std::vector<std::string> sentences;
  Path path;
  for_each_replacement(overlay, path, [&](const Path& at, const Node& value) {
    if (!recorded.contains(at)) return;
    const std::string now = line_at(files, at, value);
    const std::string own = line_at(overlay, at, value);
    if (now.empty() || now == recorded.at(at) || now == own || line_at(whole_shop, at, value) != own) return;
    const Node newer = with_readable_durations(*value_at(files, at));
    if (now == kPresent) {
      sentences.push_back(
          fmt::format("The exports or files now have the {}, which this change removes.", path_in_words(at)));
    } else if (newer.is(Node::Kind::text) && (own.empty() || value.is(Node::Kind::text))) {
      sentences.push_back(fmt::format("For {}, the exports or files now give {}, and this change keeps it at {}.",
                                      path_in_words(at), newer.text, own.empty() ? "none" : own));
    } else {
      sentences.push_back(fmt::format(
          "For {}, the exports or files have changed, and this change stays in their place.", path_in_words(at)));
    }
  });
  return sentences;
}

}  // namespace shoptwin::changes
