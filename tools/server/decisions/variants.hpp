#pragma once

// The variants that are being tried are kept in the notes. Each has an `id`, a `name`, `changes` as
// tools/changes/change.hpp describes them, and perhaps the `years` over which their `price`s are written off. An
// adopted variant stays there. It is only left off the list while a change in force names it as its `variant`.

#include "tools/server/served_scenario.hpp"

namespace shoptwin::serve {

/// In change_forms.cpp: what one of the forms of the screen What if asks for, as far as that can be checked without
/// the shop. `number` is one that no other change has. A rush order without a name gets `free_name`.
Json change_from(const Form& form, int number, const std::string& free_name);

/// The sum of its changes' prices; nothing if none has one.
std::optional<double> price_of(const Json& variant);

/// The name of the listed variant that adds an order of this name, if one does.
std::optional<std::string> variant_with_order(const ShopView& shop, const std::string& name);
/// A name like NEW or NEW-2 that no order, change or variant has.
std::string free_order_name(const ShopView& shop, const std::string& stem);

/// It changes with whatever a comparison of the variants or a remedy rests on, other than the shop itself.
std::string variants_digest(const ShopView& shop);

/// Why the variant at this place in the shop's list cannot be tried; empty if it can.
std::string misfit_of_variant(const ShopAnswer& shop, std::size_t place);

}  // namespace shoptwin::serve
