#include "tools/cad/step_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <set>

#include "tools/cad/refusal.hpp"

namespace shoptwin::cad {
namespace {

constexpr std::string_view kSpace = " \t\r\n";

std::string_view stripped(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(kSpace)));
  return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

/// Calls `take` with the place of each letter that is outside quotes, and its depth in brackets.
template <class Take>
void for_each_letter(std::string_view text, Take take) {
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\'') is_quoted = !is_quoted;
    if (is_quoted) continue;
    if (text[at] == ')') --depth;
    take(at, depth);
    if (text[at] == '(') ++depth;
  }
}

/// Each type of an entity, with the text between its brackets.
std::vector<std::pair<std::string_view, std::string_view>> records_of(std::string_view text) {
  if (text.starts_with('(')) text = text.substr(1, text.size() - 2);
  std::vector<std::pair<std::string_view, std::string_view>> records;
  std::size_t begun = 0;
  std::size_t opened = 0;
  for_each_letter(text, [&](std::size_t at, int depth) {
    if (depth == 0 && text[at] == '(') opened = at;
    if (depth != 0 || text[at] != ')' || opened < begun) return;
    records.emplace_back(stripped(text.substr(begun, opened - begun)), text.substr(opened + 1, at - opened - 1));
    begun = at + 1;
  });
  return records;
}

/// Comments become spaces, so that lines keep their numbers.
void blank_comments(std::string& text) {
  bool is_quoted = false;
  for (std::size_t at = 0; at + 1 < text.size(); ++at) {
    if (text[at] == '\'') is_quoted = !is_quoted;
    if (is_quoted || text[at] != '/' || text[at + 1] != '*') continue;
    const std::size_t end = std::min(text.find("*/", at + 2), text.size() - 2) + 2;
    for (; at < end; ++at) text[at] = text[at] == '\n' ? '\n' : ' ';
    --at;
  }
}

bool is_common(std::string_view text) {
  constexpr std::array<std::string_view, 13> kCommon{
      "CARTESIAN_POINT", "DIRECTION", "ORIENTED_EDGE", "EDGE_",  "VERTEX_POINT", "AXIS2_",  "LINE",
      "VECTOR",          "FACE_",     "CIRCLE",        "PCURVE", "POLYLINE",     "B_SPLINE"};
  return std::ranges::any_of(kCommon, [&](std::string_view type) { return text.starts_with(type); });
}

void check_beginning(std::string_view bytes) {
  if (stripped(bytes).empty()) throw Refusal("the file is empty; export the part again as STEP");
  if (bytes.starts_with("PK") || bytes.starts_with("\x1f\x8b"))
    throw Refusal("the file is compressed; unpack it, and name the STEP file that is in it");
  constexpr std::size_t kBeginning = 4096;
  if (bytes.substr(0, kBeginning).find("ISO-10303-21") == std::string_view::npos)
    throw Refusal(
        "this is not a STEP file, which begins with ISO-10303-21; export the part as STEP AP203, AP214 or AP242");
  if (bytes.rfind("END-ISO-10303-21") == std::string_view::npos)
    throw Refusal("the file is cut short, since it does not end with END-ISO-10303-21; copy or export it again");
}

}  // namespace

std::vector<std::string_view> Entity::arguments_of(std::string_view type) const {
  std::vector<std::string_view> arguments;
  if (text.find(type) == std::string_view::npos) return arguments;
  for (const auto& record : records_of(text)) {
    if (record.first != type) continue;
    const std::string_view inside = record.second;
    std::size_t begun = 0;
    for_each_letter(inside, [&](std::size_t at, int depth) {
      if (depth != 0 || inside[at] != ',') return;
      arguments.push_back(stripped(inside.substr(begun, at - begun)));
      begun = at + 1;
    });
    arguments.push_back(stripped(inside.substr(begun)));
  }
  return arguments;
}

std::vector<std::string_view> Entity::types() const {
  std::vector<std::string_view> all;
  for (const auto& record : records_of(text)) all.push_back(record.first);
  return all;
}

std::vector<int> references_in(std::string_view text) {
  std::vector<int> numbers;
  for_each_letter(text, [&](std::size_t at, int /*depth*/) {
    if (text[at] == '#') std::from_chars(text.data() + at + 1, text.data() + text.size(), numbers.emplace_back(0));
  });
  return numbers;
}

std::string unquoted(std::string_view argument) {
  return std::string(argument.size() >= 2 && argument[0] == '\'' ? argument.substr(1, argument.size() - 2) : "");
}

StepText::StepText(std::string bytes) : text_(std::move(bytes)) {
  check_beginning(text_);
  text_.erase(0, text_.find("ISO-10303-21"));
  blank_comments(text_);
  const std::string_view all = text_;
  std::size_t begun = 0;
  for_each_letter(all, [&](std::size_t at, int /*depth*/) {
    if (all[at] != ';') return;
    const std::string_view statement = stripped(all.substr(begun, at - begun));
    begun = at + 1;
    if (statement.starts_with("DATA") && header_.empty()) header_ = all.substr(0, begun);
    const std::size_t equals = statement.find('=');
    if (!statement.starts_with('#') || equals == std::string_view::npos) return;
    const Entity entity{references_in(statement.substr(0, equals))[0], stripped(statement.substr(equals + 1))};
    entities_[entity.number] = entity.text;
    if (!is_common(entity.text)) rare_.push_back(entity);
  });
}

Entity StepText::at(int number) const {
  const auto found = entities_.find(number);
  return {number, found != entities_.end() ? found->second : std::string_view()};
}

Entity StepText::at(std::string_view argument) const {
  const std::vector<int> numbers = references_in(argument);
  return numbers.empty() ? Entity() : at(numbers[0]);
}

std::vector<Entity> StepText::all_of(std::string_view type) const {
  std::vector<Entity> found;
  std::ranges::copy_if(rare_, std::back_inserter(found), [&](const Entity& one) { return one.is(type); });
  return found;
}

int StepText::line_of(const Entity& entity) const {
  return 1 + static_cast<int>(std::count(text_.data(), entity.text.data(), '\n'));
}

std::optional<std::pair<Entity, int>> StepText::gather(std::vector<Entity> pending, std::set<int>& numbers) const {
  std::optional<std::pair<Entity, int>> missing;
  for (const Entity& root : pending) numbers.insert(root.number);
  while (!pending.empty()) {
    const Entity entity = pending.back();
    pending.pop_back();
    for (const int number : references_in(entity.text)) {
      if (at(number).text.empty()) {
        missing = {entity, number};
      } else if (numbers.insert(number).second) {
        pending.push_back(at(number));
      }
    }
  }
  return missing;
}

std::string StepText::with_only(const std::vector<Entity>& solids) const {
  std::set<int> kept;
  if (const auto missing = gather(solids, kept)) {
    throw Refusal(fmt::format("the file is damaged: line {} refers to #{}, which is missing; export it again",
                              line_of(missing->first), missing->second));
  }
  // A solid gets its unit and its product from these, which nothing else refers to. A fault in their other parts does
  // no harm.
  for (const char* type :
       {"ADVANCED_BREP_SHAPE_REPRESENTATION", "SHAPE_DEFINITION_REPRESENTATION", "SHAPE_REPRESENTATION_RELATIONSHIP",
        "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION", "APPLICATION_PROTOCOL_DEFINITION"})
    gather(all_of(type), kept);
  std::string text(header_);
  for (const int number : kept) text += fmt::format("\n#{}={};", number, at(number).text);
  return text + "\nENDSEC;\nEND-ISO-10303-21;\n";
}

}  // namespace shoptwin::cad
