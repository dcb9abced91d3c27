#pragma once

#include <filesystem>
#include <map>
#include <memory>

#include "planner/geometry/model.hpp"
#include "scenarios/document/diagnostics.hpp"

namespace shoptwin {

/// Gives the models of STEP files. Each is kept in memory, and on disk under a hash of the file's content, so that only
/// a new or changed file starts the geometry program. The folder is SHOPTWIN_CACHE, or else `shoptwin` in the user's
/// cache.
class ModelCache {
 public:
  /// `solid` may be empty. Throws an InputError at `named_at`, or at the file if that is nowhere.
  std::shared_ptr<const geometry::Model> model_of(const std::filesystem::path& file, const std::string& solid,
                                                  const Origin& named_at);

 private:
  struct Outcome {
    std::shared_ptr<const geometry::Model> model;
    std::string refusal;  ///< If there is no model.
  };

  std::map<std::pair<std::filesystem::path, std::string>, Outcome> known_;
};

}  // namespace shoptwin
