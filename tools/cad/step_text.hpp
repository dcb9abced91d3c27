#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace shoptwin::cad {

/// One entity of a STEP file, like `#7=PLANE('',#6)`.
struct Entity {
  int number = 0;
  std::string_view text;  ///< What follows the equals sign.

  /// The arguments of one of its types, since a complex entity has several. Empty if it is not of that type.
  std::vector<std::string_view> arguments_of(std::string_view type) const;
  bool is(std::string_view type) const { return !arguments_of(type).empty(); }
  std::vector<std::string_view> types() const;
};

/// The numbers of all entities that a text refers to.
std::vector<int> references_in(std::string_view text);
/// An argument without its quotes.
std::string unquoted(std::string_view argument);

/// The entities of a STEP file as text, which takes a tenth of the time that OpenCASCADE needs to read them. So a file
/// that is no use is refused at once, and tolerances are read with the units that they are written in.
class StepText {
 public:
  /// Throws a Refusal if it is no STEP file, or is cut short.
  explicit StepText(std::string bytes);
  StepText(const StepText&) = delete;
  StepText& operator=(const StepText&) = delete;

  /// An entity without text if there is none.
  Entity at(int number) const;
  /// The first that an argument refers to.
  Entity at(std::string_view argument) const;
  std::vector<Entity> all_of(std::string_view type) const;
  /// All but the points, curves and faces, which are most of a file.
  const std::vector<Entity>& rare_entities() const { return rare_; }
  /// The file with only the entities that its solids need, since the drawn annotations of AP242 can be most of it.
  /// Throws a Refusal if one of those is missing.
  std::string with_only(const std::vector<Entity>& solids) const;

 private:
  int line_of(const Entity& entity) const;
  /// Adds the numbers of these entities and of all that they refer to. Gives one that refers to a missing number, if
  /// any.
  std::optional<std::pair<Entity, int>> gather(std::vector<Entity> pending, std::set<int>& numbers) const;

  std::string text_;  ///< Without comments.
  std::string_view header_;
  std::map<int, std::string_view> entities_;
  std::vector<Entity> rare_;
};

}  // namespace shoptwin::cad
