#pragma once

#include "reports/text/json_text.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin {

void add_promise(JsonObject& object, const Study& study);
void add_remedy(JsonObject& object, const Remedy& remedy, const Run& base);

}  // namespace shoptwin
