#pragma once

// Some keys name a file in place of the values that it stands for, as `program: op10.nc` does. Expansion reads such
// files and writes their values into the tree. So the readers of a scenario see only ordinary values, and a stored run
// needs none of the files.

#include <filesystem>
#include <vector>

#include "scenarios/cad/cad_parts.hpp"
#include "scenarios/document/node.hpp"
#include "scenarios/load/program_cache.hpp"

namespace shoptwin {

/// What expansion has learned from files. All Documents that are made from each other share one, so that the variants
/// of a scenario do not read a file again.
struct ExpansionCache {
  std::vector<std::filesystem::path> files;  ///< Each file that was read, once.
  ProgramCache programs;
  ModelCache models;
};

/// The scenario with all such keys expanded. What is expanded already stays as it is. A key whose file cannot be read
/// stays too, and gets an error in `problems`.
Node with_files_expanded(const Node& root, ExpansionCache& cache, CadParts& cad_parts, Problems& problems);

/// One stage of that: each `program` that names a file becomes a map of its `file`, `tools` and `times`, and the tools
/// that nobody has declared are added.
Node with_programs_expanded(const Node& root, ExpansionCache& cache, Problems& problems);

}  // namespace shoptwin
