#pragma once

#include "tools/server/form.hpp"

namespace shoptwin::serve {

/// What one of the forms of the screen What if asks for.
struct Change {
  std::string name;   ///< A few words, for a variant that is given no name.
  std::string words;  ///< All of it.
  Json overlay;
};

/// `facts` are the scenario's. `number` is one that no other change has, for naming a new calendar and its crew.
Change change_from(const Form& form, const Json& facts, int number);

}  // namespace shoptwin::serve
