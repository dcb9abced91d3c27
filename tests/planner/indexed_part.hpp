#pragma once

#include <string>

namespace shoptwin {

/// A scenario with one small part on machines that take time to index. It may have programs, features with several
/// operations, and a step under `first` or `last`, which counts among the operations. It may have no valid plan.
std::string indexed_part(int seed, int operations);
/// The same under the objective `time`, where a machine may have pallets or a pool.
std::string indexed_part_on_pallets(int seed, int operations);

}  // namespace shoptwin
