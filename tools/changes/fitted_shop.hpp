#pragma once

#include "tools/changes/loaded_shop.hpp"

namespace shoptwin::changes {

/// A scenario with as many of the page's changes as fit it.
struct FittedShop {
  LoadedShop files;              ///< Without any change. It is not loaded if there is no change or variant.
  std::optional<Stack> stack;    ///< None then, or if the files cannot be read.
  Json changes = Json::array();  ///< The earlier ones, and then the new ones as they are to be stored.
  std::vector<Effect> effects;   ///< One for each of those, if there is a stack.
  std::size_t first_new = 0;
  std::string overlay;
  LoadedShop whole;
};

/// Lays the request's `changes` and then its `new_changes` over the files and its `reading`. An earlier change that
/// brings an error is left out, so that it cannot block the rest. Throws a Refused if a new one does not fit.
///
/// With `is_sound`, the shop has no errors as it is, so the new changes are refused for any. They are also refused if
/// they leave an earlier change without a place, unless the request lists its id under `misfits`.
FittedShop fitted_shop(const ShopFiles& files, const Json& request);

}  // namespace shoptwin::changes
