#pragma once

// A change is what a user asked for in the page, as a JSON object. It is stored like that, and its overlay is worked
// out anew each time, from the shop that lies beneath it then. Each has an `id`, a `kind`, and `words` that describe
// it.
//
// - machine, person, fixture: `which` and `count`.
// - overtime: `from`, `to`, `machines`, `people`, `can_set_up`, `wage`, and a `number` for its calendar and crew.
// - shift: the same, and `days`.
// - breakdown: `which`, `from`, `to` and `member`.
// - order: `name`, `part`, `quantity`, `due` and `first`.
// - booking: `name`, and in `yaml` an overlay that adds that order.
// - edit: any overlay, in `yaml`.
// - plans: the `file` that `optimize` wrote.
// - option: the `name` of one of the scenario's `options`. It becomes an edit as it is added.
//
// An order or a booking has `exported_as` once an export has it. `under` and `needs` record what lay beneath a change
// when it was made; see what_lay_beneath.hpp.

#include <stdexcept>

#include "tools/changes/yaml_values.hpp"

namespace shoptwin::changes {

/// A change cannot be laid over the shop as that is.
class Misfit : public std::runtime_error {
 public:
  explicit Misfit(const std::string& sentence, std::string at_fault = "")
      : runtime_error(sentence), field(std::move(at_fault)) {}

  std::string field;  ///< The key of the change that is wrong, if it is one.
};

enum class Standing {
  in_force,
  exported,  ///< An export has the order now, and the change only keeps its place in the queues.
  over,      ///< Its time has passed, or its order has left the shop.
  misfit,
};
inline constexpr std::array<std::string_view, 4> kStandingNames{"in-force", "exported", "over", "misfit"};

/// What a change comes to on the shop beneath it.
struct Effect {
  Node overlay = Node::map({});
  Standing standing = Standing::in_force;
  std::string note{};  ///< A sentence for the user, or for a misfit the reason.
};

/// How a change is described.
struct Wording {
  std::string name;   ///< A few words, for a variant that is given no name.
  std::string words;  ///< All of it.
};

inline bool adds_an_order(const Json& change) { return change.at("kind") == "order" || change.at("kind") == "booking"; }

}  // namespace shoptwin::changes
