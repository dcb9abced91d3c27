// Names that come from a feature's geometry, so that they are the same in every export of a part, however it lies, and
// outlast a revision that changes other features.
#include <fmt/core.h>

#include <map>
#include <numeric>
#include <tuple>

#include "planner/core/ids.hpp"
#include "planner/core/random_stream.hpp"
#include "planner/core/sorting.hpp"
#include "planner/geometry/recognition.hpp"

namespace shoptwin::geometry {
namespace {

constexpr std::size_t kCodeLetters = 3;

/// In tenths of a millimetre. The step lies where neither metric nor inch sizes often do, since a length just on it
/// could be rounded either way.
long tenths(double millimetres) {
  constexpr double kStep = 0.387;
  return std::lround(std::floor(10 * millimetres + kStep));
}
long signed_tenths(double millimetres) { return millimetres < 0 ? -tenths(-millimetres) : tenths(millimetres); }

/// One of the ways to lay the box's axes out with the longest first.
struct Layout {
  std::array<int, 3> axes{0, 1, 2};
  int flips = 0;  ///< A bit for each axis that is reversed.

  std::array<long, 3> place_of(const Vector& offset) const {
    std::array<long, 3> place{};
    for (int i = 0; i < 3; ++i) place[i] = signed_tenths((flips >> i & 1) != 0 ? -offset[axes[i]] : offset[axes[i]]);
    return place;
  }
};

std::array<long, 3> box_in_tenths(const Box& box) {
  const auto [a, b, c] = box.sizes_largest_first();
  return {tenths(a), tenths(b), tenths(c)};
}

/// The features' sizes and places, the largest first, in steps of so many tenths of a millimetre.
std::vector<std::array<long, 7>> arrangement_of(const Model& model, const Layout& layout, long step) {
  // Sizes often end in half a step, and seldom in 0.7 of one.
  const auto rounded = [&](long value) { return (value + (value < 0 ? -1 : 1) * (3 * step / 10)) / step; };
  std::vector<std::array<long, 7>> list;
  for (const Feature& feature : model.features) {
    if (feature.kind == FeatureKind::stock) continue;
    const auto [a, b, c] = box_in_tenths(feature.box);
    const auto [x, y, z] = layout.place_of(feature.box.centre() - model.box.centre());
    list.push_back(
        {(rounded(a) + 1) * (rounded(b) + 1), rounded(a), rounded(b), rounded(c), rounded(x), rounded(y), rounded(z)});
  }
  std::sort(list.rbegin(), list.rend());
  return list;
}

/// The layout that puts the largest features furthest up its axes. It goes by the geometry alone, and a small new
/// feature changes it only if the part was symmetrical before.
Layout standard_layout(const Model& model) {
  std::vector<Layout> layouts;
  Layout layout;
  do {
    const auto size = [&](int i) { return tenths(model.box.sizes()[layout.axes[i]]); };
    for (layout.flips = 0; size(0) >= size(1) && size(1) >= size(2) && layout.flips < 8; ++layout.flips)
      layouts.push_back(layout);
  } while (std::ranges::next_permutation(layout.axes).found);
  // Whole millimetres decide first, so that the triangles of a curved face seldom tell two mirror images apart.
  return std::ranges::max(layouts, {}, [&](const Layout& one) {
    return std::pair(arrangement_of(model, one, 10), arrangement_of(model, one, 1));
  });
}

std::string size_text(const Feature& feature) {
  const auto whole = [](double size) { return std::max(1L, (tenths(size) + 5) / 10); };
  if (feature.diameter > 0) return std::to_string(whole(feature.diameter));
  const std::array sizes = feature.box.sizes_largest_first();
  return fmt::format("{}x{}", whole(sizes[0]), whole(sizes[1]));
}

std::string name_for(const Model& model, const Feature& feature, const Layout& layout) {
  // A side of the stock is named as the whole side, whatever is cut out of it.
  Feature shape = feature;
  for (int axis = 0; feature.kind == FeatureKind::stock && !feature.is_turned && axis < 3; ++axis) {
    if (tenths(feature.box.sizes()[axis]) == 0) continue;
    shape.box.low[axis] = model.box.low[axis];
    shape.box.high[axis] = model.box.high[axis];
  }
  const Vector offset = shape.box.centre() - model.box.centre();
  std::string geometry = std::to_string(tenths(feature.diameter));
  int corner = 0;
  for (int i = 0; i < 3; ++i) {
    const int axis = layout.axes[i];
    const long place = layout.place_of(offset)[i];
    // Measured from the nearer side, a place stays the same when the part is made longer at its other end.
    geometry += fmt::format(" {} {}", tenths(shape.box.sizes()[axis]),
                            place == 0 ? -1 : tenths(model.box.sizes()[axis] / 2 - std::abs(offset[axis])));
    corner |= place < 0 ? 1 << i : 0;
  }
  // No vowels, so that no code spells a word; and no letter that looks like a digit.
  constexpr std::string_view kLetters = "bcdfghjkmnpqrstvwxz23456789";
  std::string code;
  for (std::uint64_t key = name_key(geometry); code.size() < kCodeLetters; key /= kLetters.size())
    code += kLetters[key % kLetters.size()];
  const FeatureKind kind = feature.kind != FeatureKind::stock       ? feature.kind
                           : feature.is_turned && feature.depth > 0 ? FeatureKind::turned
                                                                    : FeatureKind::face;
  return fmt::format("{}-{}-{}{}", name_of(kind), size_text(shape), code, static_cast<char>('a' + corner));
}

/// Puts the features in a new order, which lists their old places.
void reorder_features(Model& model, const std::vector<int>& order) {
  std::vector<int> place_of(order.size());
  std::vector<Feature> sorted;
  for (const int f : order) {
    place_of[f] = count_of(sorted);
    sorted.push_back(std::move(model.features[f]));
  }
  model.features = std::move(sorted);
  for (ModelFace& face : model.faces) face.feature = place_of[face.feature];
  for (Feature& feature : model.features) {
    for (Region& region : feature.regions) {
      for (Approach& approach : region.approaches) {
        for (int& entry : approach.entered_through) entry = place_of[entry];
        std::ranges::sort(approach.entered_through);
      }
    }
  }
}

void label_directions(Model& model) {
  for (int side = 0; side < kSides; ++side)
    model.directions[side].label = fmt::format("{}{}", side % 2 == 0 ? '+' : '-', "xyz"[axis_of(side)]);
  int slanted = 0;
  for (const Feature& feature : model.features) {
    for (const Region& region : feature.regions) {
      for (const Approach& approach : region.approaches) {
        std::string& label = model.directions[approach.direction].label;
        if (label.empty()) label = fmt::format("slant-{}", ++slanted);
      }
    }
  }
}

}  // namespace

void name_features(Model& model) {
  const Layout layout = standard_layout(model);
  for (Feature& feature : model.features) feature.name = name_for(model, feature, layout);
  std::vector<int> order(model.features.size());
  std::iota(order.begin(), order.end(), 0);
  sort_stably(order, {}, [&](int f) {
    const Feature& feature = model.features[f];
    return std::tuple(feature.kind, -tenths(feature.diameter), -box_in_tenths(feature.box)[0], feature.name,
                      layout.place_of(feature.box.centre() - model.box.centre()));
  });
  reorder_features(model, order);
  std::map<std::string, int> uses;
  for (Feature& feature : model.features) {
    if (const int use = ++uses[feature.name]; use > 1) feature.name += std::to_string(use);
  }
  label_directions(model);
}

std::string_view kind_and_size(std::string_view name) { return name.substr(0, name.find('-', name.find('-') + 1)); }

std::string_view without_corner(std::string_view name) {
  return name.substr(0, kind_and_size(name).size() + 1 + kCodeLetters);
}

}  // namespace shoptwin::geometry
