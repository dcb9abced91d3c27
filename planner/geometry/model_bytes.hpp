#pragma once

#include <optional>
#include <string>

#include "planner/geometry/model.hpp"

namespace shoptwin::geometry {

/// The geometry program ends with this code if its output is the reason for a refusal, and not a model.
inline constexpr int kRefusedExitCode = 2;

/// A model as the geometry program hands it over, and as the cache keeps it.
std::string bytes_of(const Model& model);
/// Nothing if the bytes are damaged, or from a program whose models have another layout.
std::optional<Model> model_from(const std::string& bytes);

}  // namespace shoptwin::geometry
