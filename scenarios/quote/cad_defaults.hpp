#pragma once

#include <string>
#include <vector>

#include "scenarios/quote/quote.hpp"

namespace shoptwin {

/// A sentence for each default that the price of a CAD part rests on, with the key that replaces it. `written` is the
/// scenario before its models were expanded. There are none for any other part.
std::vector<std::string> cad_defaults(const Quote& quote, const Node& written);

}  // namespace shoptwin
