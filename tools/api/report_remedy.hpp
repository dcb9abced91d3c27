#pragma once

#include "reports/store/store.hpp"
#include "scenarios/experiment/execution.hpp"

namespace shoptwin::api {

// The capacity plan of a shop with a forecast names the best remedy. These give one to a study that is no remedy
// itself.

/// Searches the scenario's `options`, if it has any, with a small effort. A stored run has no options, so this must
/// come before the study is stored. What is wrong with the options is only a warning.
void add_quick_remedy(Study& study, const Document& document, const Execution& execution, Problems& problems);

/// Takes the answer of the latest `remedy` on the same scenario, unless the study has a later one of its own.
void add_stored_remedy(Study& study, const Store& store);

}  // namespace shoptwin::api
