#pragma once

// Draws meshes as a PNG image, so that a page needs no script to show a part, and prints as it looks.

#include <map>

#include "planner/geometry/model.hpp"
#include "reports/text/json_text.hpp"

namespace shoptwin {

/// Like 0xe69f00.
using Colour = std::uint32_t;

/// A view without perspective.
struct Camera {
  geometry::Vector towards_eye;
  geometry::Vector up;
};

struct Scene {
  struct Item {
    const geometry::ModelFace* face;
    Colour colour;
    int label = 0;  ///< The number that is written on its feature; 0 for none.
  };

  std::vector<Item> items;
  std::vector<std::array<geometry::Vector, 2>> dashed_lines{};
};

/// The six faces of a box.
std::vector<geometry::ModelFace> faces_of_box(const geometry::Box& box);

/// Its twelve edges.
std::vector<std::array<geometry::Vector, 2>> edges_of_box(const geometry::Box& box);

/// How many of the labelled features can be seen, and as a fraction how much of the picture they fill.
double labelled_in_view(const Scene& scene, const Camera& camera);

/// The values for picture.html.
Json picture_values(const Scene& scene, const Camera& camera, const std::string& description);

}  // namespace shoptwin
