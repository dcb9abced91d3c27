#pragma once

#include "tools/changes/loaded_shop.hpp"

namespace shoptwin::changes {

/// All that the server must know of one state of the page's shop, since it reads no scenario itself.
///
/// The request is that of `fitted_shop`, and may also have:
/// - `variants`, whose changes are laid over the shop one variant at a time; with `checks_variants` each is also
/// loaded;
/// - `proposal`, with the `dropped` tables, the `overlay_in_use` and the `known_words`, for `review_of`;
/// - `scenario_text`, to be read in place of the main file; and `wants_yaml`.
///
/// The answer's first line is a JSON object: the facts of `shop_facts` and `table_facts` with those that are added in
/// shop_answer.cpp, or only the findings that have `refused` the new changes. The rest is the scenario, as
/// `scenario_members` or as YAML.
std::string shop_answer(ShopFiles files, const Json& request);

}  // namespace shoptwin::changes
