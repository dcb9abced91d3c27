#pragma once

#include <string>

#include "scenarios/experiment/study.hpp"

namespace shoptwin {

/// For the first page of the capacity plan: what the study's remedy costs, when it pays back and where that answer is
/// from; or else how to get one. `run` is the one that is reported on.
std::string remedy_in_brief(const Study& study, const Run& run, bool is_anything_short);

}  // namespace shoptwin
