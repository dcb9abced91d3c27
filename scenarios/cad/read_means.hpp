#pragma once

// The keys of a shop that only CAD parts use.

#include <map>

#include "planner/process/means.hpp"
#include "scenarios/document/value.hpp"

namespace shoptwin {

/// In millimetres. It is written as those, or with a unit, like 0.25in or 1/4 in.
std::optional<double> read_length(const Value& value, bool may_be_zero = false);
std::vector<double> read_lengths(const Value& list);

/// The machines, tools and fixtures that have a `kind`, with `stock_sizes` and `reclamping_error`.
process::Means read_means(const Value& root);

/// An entry of `materials`.
struct OwnMaterial {
  process::Material material;
  bool is_taken_for_steel = false;  ///< It has no cutting data, and is like no built-in material.
  Origin origin;
};
std::map<std::string, OwnMaterial> read_materials(const Value& root);

/// What a setup sheet says of a tool: "end mill, 12 mm, reach 60". It leaves out a kind that the name begins with.
std::string tool_size_text(const Value& tool);

}  // namespace shoptwin
