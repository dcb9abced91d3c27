#pragma once

#include "scenarios/study/study.hpp"

namespace shoptwin {

/// The work that the orders still have for one machine group, as mean times.
struct OpenWork {
  GroupId machine;
  int orders = 0;
  double changeover_s = 0;
  double work_s = 0;
};

/// For each group, in file order. The run has its plans, and need have no results.
std::vector<OpenWork> open_work(const Run& run);

}  // namespace shoptwin
