#pragma once

#include <string>

#include "reports/text/terminal.hpp"
#include "scenarios/quote/quote.hpp"

namespace shoptwin {

std::string quote_text(const Terminal& terminal, const Quote& quote);
std::string quote_json(const Quote& quote);

}  // namespace shoptwin
