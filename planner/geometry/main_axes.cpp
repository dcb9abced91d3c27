// Lines a solid up with its main faces, however it lies in the file.
#include "planner/core/sorting.hpp"
#include "planner/geometry/solid.hpp"

namespace shoptwin::geometry {
namespace {

/// A line that faces are square to or turn round, and their area.
struct AxisVote {
  Vector axis;
  double area = 0;
};

/// The most important first.
std::vector<AxisVote> votes_of(const Solid& solid) {
  std::vector<const Face*> faces;
  for (const Face& face : solid.faces) {
    if (face.surface != Surface::free_form && face.surface != Surface::sphere) faces.push_back(&face);
  }
  // The largest face of each direction gives it most exactly.
  sort_stably(faces, std::ranges::greater(), &Face::area);
  std::vector<AxisVote> votes;
  for (const Face* face : faces) {
    auto vote = std::ranges::find_if(votes, [&](const AxisVote& one) { return is_parallel(one.axis, face->axis); });
    if (vote == votes.end()) vote = votes.insert(vote, {face->axis});
    vote->area += face->area;
  }
  sort_stably(votes, std::ranges::greater(), &AxisVote::area);
  return votes;
}

/// The area that is square to the frame. A face that also lies on the frame's box counts again, which decides between
/// the sides of a block and the slanted walls of what is cut into it.
double fitness_of(const Frame& frame, const Solid& solid) {
  Box box;
  for (const Face& face : solid.faces) {
    for (const Vector& point : face.points) box.take_in(frame.from_file(point));
  }
  double area = 0;
  for (const Face& face : solid.faces) {
    if (std::ranges::none_of(frame.axes, [&](const Vector& axis) { return is_parallel(axis, face.axis); })) continue;
    const bool is_outermost = face.surface == Surface::plane &&
                              box.extent(frame.from_file(face.axis)) - dot(face.axis, face.origin) < solid.deflection;
    area += is_outermost ? 3 * face.area : face.area;
  }
  return area / box.volume();
}

/// Renames and turns the axes so that each is as near as can be to the file's of the same name.
Frame nearest_to_file(Frame frame) {
  Frame named;
  std::vector<Vector> left(frame.axes.begin(), frame.axes.end());
  for (const int axis : {2, 0}) {
    const auto nearest = std::ranges::max_element(left, {}, [&](const Vector& one) { return std::abs(one[axis]); });
    named.axes[axis] = (*nearest)[axis] < 0 ? -*nearest : *nearest;
    left.erase(nearest);
  }
  named.axes[1] = cross(named.axes[2], named.axes[0]);
  return named;
}

}  // namespace

Frame main_axes(const Solid& solid) {
  constexpr std::size_t kFirstAxesTried = 4;
  constexpr std::size_t kSecondAxesTried = 6;
  // Frames that are equally good, but for rounding, must not be chosen by chance.
  constexpr double kClearlyBetter = 1 + 1e-6;
  const std::vector<AxisVote> votes = votes_of(solid);
  Frame best;
  double best_fitness = 0;
  for (std::size_t i = 0; i < std::min(kFirstAxesTried, votes.size()); ++i) {
    const Vector first = votes[i].axis;
    std::vector<Vector> seconds;
    for (const AxisVote& vote : votes) {
      if (is_perpendicular(vote.axis, first) && seconds.size() < kSecondAxesTried)
        seconds.push_back(unit(across(vote.axis, first)));
    }
    // A round part with only slanted or parallel faces besides takes its turn from those, if it has any.
    for (const AxisVote& vote : votes) {
      if (seconds.empty() && !is_parallel(vote.axis, first)) seconds.push_back(unit(across(vote.axis, first)));
    }
    if (seconds.empty()) seconds.push_back(any_across(first));
    for (const Vector& second : seconds) {
      const Frame frame{{first, second, cross(first, second)}};
      const double fitness = fitness_of(frame, solid);
      if (fitness <= best_fitness * kClearlyBetter) continue;
      best = frame;
      best_fitness = fitness;
    }
  }
  return nearest_to_file(best);
}

void express_in(const Frame& frame, Solid& solid) {
  const auto turn = [&](Vector& vector) { vector = frame.from_file(vector); };
  for (Face& face : solid.faces) {
    turn(face.origin);
    turn(face.axis);
    for (std::vector<Vector>* list : {&face.points, &face.normals, &face.outline}) std::ranges::for_each(*list, turn);
  }
  for (Edge& edge : solid.edges) {
    turn(edge.middle);
    turn(edge.tangent);
    std::ranges::for_each(edge.normals, turn);
  }
}

}  // namespace shoptwin::geometry
