#pragma once

#include <string>

#include "scenarios/load/variants.hpp"

namespace shoptwin {

/// An overlay that gives every machine, crew, tool and part of the shop random rates and prices.
std::string random_rates(const Shop& shop, int seed);

/// The scenario with an overlay, whose bare numbers have no unit.
Variant variant_with(const Variant& base, const std::string& overlay);

}  // namespace shoptwin
