// The block, bar or casting that a part is cut from.
#include <fmt/core.h>

#include <numeric>
#include <tuple>

#include "planner/core/ids.hpp"
#include "planner/geometry/ray_caster.hpp"
#include "planner/process/planning.hpp"

namespace shoptwin::process {
namespace {

using geometry::axis_of;
using geometry::Box;
using geometry::Vector;

/// What serrated jaws need to bite into, and what a chuck needs for each millimetre of a bar's diameter.
double extra_to_grip(const Planning& planning) {
  if (planning.is_turned()) return std::clamp(planning.model.bar->diameter / 4, 5.0, 15.0);
  return planning.cutting.part_size < 200 ? 4 : 8;
}

/// The side that the drawing's first datum is on, if it is flat.
std::optional<int> side_of_main_datum(const geometry::Model& model) {
  for (const geometry::Tolerance& tolerance : model.tolerances) {
    if (!tolerance.is_geometric() || tolerance.datums.empty()) continue;
    for (const geometry::ModelFace& face : model.faces) {
      if (face.side >= 0 && contains(tolerance.datums[0].faces, face.number)) return face.side;
    }
  }
  return std::nullopt;
}

/// The seconds of work that can be done from a side, and not from its opposite.
double work_only_from(const Planning& planning, int side) {
  double seconds = 0;
  for (const Task& task : planning.tasks) {
    const auto option = std::ranges::find(task.options, side, &Option::direction);
    if (option != task.options.end() &&
        std::ranges::count(task.options, geometry::opposite_of(side), &Option::direction) == 0)
      seconds += option->cuts.usual_seconds(planning.workpiece.material);
  }
  return seconds;
}

double turned_volume_only_from(const geometry::Model& model, int side) {
  double volume = 0;
  for (const geometry::Feature& feature : model.features) {
    if (feature.is_turned && feature.directions() == std::vector{side}) volume += feature.volume;
  }
  return volume;
}

/// A block lies flat, unless it is nearly a cube and saves setups another way up. The first datum is cut first, since
/// all else is measured from it; without one, the side with more work, while there is still stock to hold.
int first_side_of(const Planning& planning) {
  const geometry::Model& model = planning.model;
  int axis = model.bar ? model.bar->axis : 0;
  if (!model.bar) {
    constexpr double kNearlyAsThin = 2;
    const Vector sizes = model.box.sizes();
    const auto drawbacks = [&](int a) {
      const bool is_tall =
          sizes[a] > std::min(kNearlyAsThin * model.box.sizes_largest_first()[2], geometry::kDeepestCut / 2);
      return std::tuple(is_tall, is_tall ? 0 : count_further_directions(planning, 2 * a),
                        std::lround(sizes[a] / kSameLength),
                        -work_only_from(planning, 2 * a) - work_only_from(planning, 2 * a + 1));
    };
    axis = std::ranges::min({2, 1, 0}, {}, drawbacks);
  }
  if (const std::optional<int> datum = side_of_main_datum(model); datum && axis_of(*datum) == axis) return *datum;
  const auto work = [&](int side) {
    return std::pair(planning.is_turned() ? std::round(turned_volume_only_from(model, side)) : 0,
                     work_only_from(planning, side));
  };
  return work(2 * axis) >= work(2 * axis + 1) ? 2 * axis : 2 * axis + 1;
}

class StockChooser {
 public:
  explicit StockChooser(Planning& planning)
      : planning_(planning),
        model_(planning.model),
        given_(planning.workpiece.stock_sizes),
        stock_(planning.process.stock) {}

  void choose() {
    stock_.first_side = first_side_of(planning_);
    if (planning_.is_cast()) return;
    if (given_.size() == 2 && !model_.bar)
      throw Unworkable{
          "stock",
          "two sizes are a bar's diameter and length, but the part is not round; give the three sizes of a block"};
    const int axis = axis_of(stock_.first_side);
    const Vector sizes = model_.bar && given_.size() != 3 ? bar_sizes() : block_sizes();
    Vector centre = stock_.shape == Stock::Shape::bar ? model_.bar->centre : model_.box.centre();
    // The first side gets an ordinary allowance, and all that is left is behind the part, to hold it by.
    const double spare = sizes[axis] - model_.box.sizes()[axis];
    const double in_front = std::min(spare / 2, given_.empty() ? planning_.workpiece.allowance : kUsualAllowance);
    centre[axis] -= geometry::normal_of(stock_.first_side)[axis] * (spare / 2 - in_front);
    stock_.grip = spare - in_front;
    stock_.box = {centre - sizes * 0.5, centre + sizes * 0.5};
    stock_.volume = stock_.box.volume() * (stock_.shape == Stock::Shape::bar ? geometry::kPi / 4 : 1);
  }

 private:
  double rounded_up(double size, const std::vector<double>& on_offer, const char* what) const {
    const auto next = std::ranges::lower_bound(on_offer, size - kSameLength);
    if (next != on_offer.end()) return std::max(*next, size);
    if (!on_offer.empty()) {
      planning_.process.cautions.emplace_back(
          "stock", fmt::format("its stock needs a {} of {:.4g} mm, and `stock_sizes` end at {:.4g}; "
                               "order it, or add a size",
                               what, size, on_offer.back()));
    }
    return size;
  }

  Vector bar_sizes() {
    const double allowance = planning_.workpiece.allowance;
    const double own_length = model_.box.sizes()[model_.bar->axis];
    stock_.shape = Stock::Shape::bar;
    stock_.diameter = given_.empty()
                          ? rounded_up(model_.bar->diameter + 2 * allowance, planning_.means.bar_sizes, "diameter")
                          : given_[0];
    stock_.is_parted_off = std::ranges::any_of(
        planning_.lathes, [&](const Machine* lathe) { return lathe->bar_feeder >= stock_.diameter; });
    const double behind = stock_.is_parted_off ? kPartingWidth : allowance > 0 ? extra_to_grip(planning_) : 0;
    const double length = given_.empty() ? own_length + 2 * allowance + behind : given_[1];
    if (stock_.diameter < model_.bar->diameter - kSameLength || length < own_length - kSameLength) {
      throw Unworkable{"stock",
                       fmt::format("the part is {:.5g} mm in diameter and {:.5g} long, and so does not fit in it; give "
                                   "the bar's diameter and then its length",
                                   model_.bar->diameter, own_length)};
    }
    // A length that leaves no room for the parting tool is that of a sawn piece.
    if (length < own_length + kPartingWidth - kSameLength) stock_.is_parted_off = false;
    Vector sizes{stock_.diameter, stock_.diameter, stock_.diameter};
    sizes[model_.bar->axis] = length;
    return sizes;
  }

  Vector block_sizes() const {
    const double allowance = planning_.workpiece.allowance;
    Vector sizes = model_.box.sizes();
    if (given_.empty()) {
      sizes = sizes + Vector{2, 2, 2} * allowance;
      if (allowance > 0) sizes[axis_of(stock_.first_side)] += extra_to_grip(planning_);
    }
    std::array axes{0, 1, 2};
    std::ranges::stable_sort(axes, {}, [&](int axis) { return sizes[axis]; });
    if (given_.empty()) {
      // The longest size is sawn to length.
      sizes[axes[0]] = rounded_up(sizes[axes[0]], planning_.means.flat_sizes, "thickness");
      sizes[axes[1]] = rounded_up(sizes[axes[1]], planning_.means.flat_sizes, "width");
      return sizes;
    }
    std::vector<double> rising = given_;
    std::ranges::sort(rising);
    for (int i = 0; i < 3; ++i) {
      const std::array own = model_.box.sizes_largest_first();
      if (rising[i] < sizes[axes[i]] - kSameLength)
        throw Unworkable{
            "stock",
            fmt::format("the part is {:.5g} x {:.5g} x {:.5g} mm, and so does not fit in it; give a larger one", own[0],
                        own[1], own[2])};
      sizes[axes[i]] = std::max(rising[i], sizes[axes[i]]);
    }
    return sizes;
  }

  Planning& planning_;
  const geometry::Model& model_;
  const std::vector<double>& given_;
  Stock& stock_;
};

}  // namespace

std::string Stock::text() const {
  if (shape == Shape::bar) {
    return fmt::format("{} of {:.5g} mm diameter, {:.5g} mm long{}", is_parted_off ? "fed bar" : "bar", diameter,
                       box.sizes()[axis_of(first_side)], is_parted_off ? " with the parting cut" : "");
  }
  const auto [length, width, height] = box.sizes_largest_first();
  const auto tenth = [](double size) { return std::ceil(10 * size - 0.1) / 10; };
  return fmt::format("{} of {:g} x {:g} x {:g} mm", shape == Shape::block ? "block" : "casting", tenth(length),
                     tenth(width), tenth(height));
}

void choose_stock(Planning& planning) { StockChooser(planning).choose(); }

void measure_casting(Planning& planning) {
  const geometry::Model& model = planning.model;
  std::vector<geometry::ModelFace> skin = planning.workpiece.casting->faces;
  Stock& stock = planning.process.stock;
  stock.shape = Stock::Shape::casting;
  stock.volume = planning.workpiece.casting->volume;
  for (geometry::ModelFace& face : skin) {
    for (Vector& point : face.points)
      stock.box.take_in(point = model.frame.from_file(planning.workpiece.casting->frame.to_file(point)));
  }
  const geometry::RayCaster casting(skin);
  const geometry::RayCaster part(model.faces);
  // The triangles of two models of one curved face differ by about this much.
  const double thinnest = std::max(0.1, 1e-3 * length(model.box.sizes()));
  double area_outside = 0;
  double whole_area = 0;
  planning.excess.resize(model.features.size());
  std::vector<double> machined_area(model.features.size());
  for (const geometry::ModelFace& face : model.faces) {
    Excess& excess = planning.excess[face.feature];
    for (const auto& [a, b, c] : face.triangles) {
      const Vector centre = (face.points[a] + face.points[b] + face.points[c]) * (1.0 / 3);
      const Vector doubled_area = cross(face.points[b] - face.points[a], face.points[c] - face.points[a]);
      const Vector normal = unit(doubled_area);
      const double area = length(doubled_area) / 2;
      whole_area += area;
      if (!casting.is_in_material(centre - normal * thinnest)) area_outside += area;
      const Vector above = centre + normal * thinnest;
      const auto surface = casting.first_hit(above, normal);
      if (!surface || !casting.is_in_material(above)) continue;
      // In a hole that is cast solid, the ray meets the opposite wall first. A quarter of that way is this wall's
      // share.
      const auto wall = part.first_hit(above, normal);
      const bool is_solid = wall && wall->distance < surface->distance;
      excess.is_cored = excess.is_cored || (!is_solid && face.side < 0 &&
                                            model.features[face.feature].kind == geometry::FeatureKind::hole &&
                                            surface->distance < model.features[face.feature].diameter / 2);
      excess.volume += area * (thinnest + (is_solid ? wall->distance / 4 : surface->distance));
      machined_area[face.feature] += area;
    }
  }
  constexpr double kLeastShare = 0.05;
  if (area_outside > kLeastShare * whole_area) {
    throw Unworkable{
        "stock",
        fmt::format(
            "{:.0f}% of the part's surface is outside this casting; export both in the same coordinates and unit",
            100 * area_outside / whole_area)};
  }
  for (std::size_t f = 0; f < model.features.size(); ++f) {
    Excess& excess = planning.excess[f];
    if (machined_area[f] > kLeastShare * model.features[f].area) excess.thickness = excess.volume / machined_area[f];
  }
}

}  // namespace shoptwin::process
