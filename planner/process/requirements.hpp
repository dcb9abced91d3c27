#pragma once

// What the drawing asks of a feature.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "planner/geometry/model.hpp"

namespace shoptwin::process {

struct Thread {
  std::string name;
  double diameter = 0;  ///< The major one.
  double pitch = 0;

  double tap_drill() const;
};

/// Reads "M8", "M8x1", "1/4-20 UNC", "#10-32" or "G1/4".
std::optional<Thread> thread_named(std::string_view name);
/// The grade of an ISO fit: 7 for "H7".
std::optional<int> grade_of_fit(std::string_view fit);
/// The width of an ISO 286 tolerance grade from 5 on, for a size, both in millimetres.
double zone_of_grade(int grade, double size);

/// A tolerance of one feature towards others.
struct Relation {
  std::string kind;  ///< Like "position".
  double zone = geometry::kEndless;
  std::vector<int> features{};
  bool is_to_datums = true;  ///< Otherwise it is a distance, neither end of which need be cut first.
};

struct Requirements {
  std::optional<Thread> thread{};
  double size_zone = geometry::kEndless;  ///< The tolerance of its diameter or width.
  double form_zone = geometry::kEndless;  ///< The tightest of its other tolerances.
  double roughness = geometry::kEndless;  ///< Ra, in micrometres.
  std::vector<Relation> relations{};

  /// Whether a hole of this size needs more than a drill.
  bool needs_sizing(double diameter) const;
  /// Whether a finishing cut must be slower, and be followed by a second.
  bool needs_fine_finish() const;
};

/// What the model's own tolerances ask of each feature, with what the user typed laid over it.
std::vector<Requirements> requirements_of(const geometry::Model& model, const std::map<int, Requirements>& typed);

}  // namespace shoptwin::process
