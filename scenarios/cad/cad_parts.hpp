#pragma once

#include "planner/process/process.hpp"
#include "scenarios/cad/model_cache.hpp"
#include "scenarios/document/node.hpp"

namespace shoptwin {

/// What a part's `cad` was expanded from. Pictures and explanations need it; planning and simulating do not.
struct CadPart {
  std::shared_ptr<const geometry::Model> model;
  process::Process process;
};
/// By the part's name.
using CadParts = std::map<std::string, std::shared_ptr<const CadPart>>;

/// By its ending.
bool names_step_file(const std::string& name);

/// The scenario with each part's `cad` turned into `operations`, `clampings`, `same_setup` and `from_cad`, under what
/// the user wrote beside it. The tools that are proposed are added to `tools`, and the files that are read to `files`.
/// A part whose model cannot be used keeps its `cad`, and gets an error.
Node with_cad_expanded(const Node& root, ModelCache& models, std::vector<std::filesystem::path>& files, CadParts& parts,
                       Problems& problems);

}  // namespace shoptwin
