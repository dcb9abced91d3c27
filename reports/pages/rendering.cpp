#include "reports/pages/rendering.hpp"

#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBI_WRITE_NO_STDIO
#include <stb/stb_image_write.h>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include "planner/core/ids.hpp"

namespace shoptwin {
namespace {

using geometry::Vector;

// The size of a picture in the page's units. The image has more pixels, to stay sharp in print.
constexpr int kPictureWidth = 600;
constexpr int kPictureHeight = 420;
constexpr double kPixelsAUnit = 1.6;

Vector corner_of(const geometry::Box& box, int corner) {
  return {(corner & 1) != 0 ? box.high.x : box.low.x, (corner & 2) != 0 ? box.high.y : box.low.y,
          (corner & 4) != 0 ? box.high.z : box.low.z};
}

/// What each pixel shows of a scene, by a depth buffer.
class Canvas {
 public:
  struct Pixel {
    int item = -1;
    float depth = -std::numeric_limits<float>::max();
    float light = 1;
  };

  Canvas(const Scene& scene, const Camera& camera, double pixels_a_unit)
      : width(static_cast<int>(kPictureWidth * pixels_a_unit)),
        height(static_cast<int>(kPictureHeight * pixels_a_unit)),
        pixels(static_cast<std::size_t>(width) * height) {
    const Vector right = unit(cross(camera.up, camera.towards_eye));
    frame_ = {{right, cross(right, camera.towards_eye), camera.towards_eye}};
    geometry::Box seen;
    for (const Scene::Item& item : scene.items) {
      for (const Vector& point : item.face->points) seen.take_in(frame_.from_file(point));
    }
    for (const auto& line : scene.dashed_lines) {
      for (const Vector& end : line) seen.take_in(frame_.from_file(end));
    }
    constexpr double kShareFilled = 0.94;
    centre_ = seen.centre();
    scale_ = kShareFilled * std::min(width / seen.sizes().x, height / seen.sizes().y);
    for (int i = 0; i < count_of(scene.items); ++i) draw(*scene.items[i].face, i);
  }

  /// In pixels, with the depth towards the eye as z.
  Vector place_of(const Vector& point) const {
    return (frame_.from_file(point) - centre_) * scale_ + Vector{width / 2.0, height / 2.0, 0};
  }
  const Pixel& at(int x, int y) const { return pixels[static_cast<std::size_t>(y) * width + x]; }

  int width;
  int height;
  std::vector<Pixel> pixels;

 private:
  void draw(const geometry::ModelFace& face, int item) {
    // The light comes from above the viewer's left shoulder.
    const Vector lamp = geometry::unit({-0.35, -0.6, 0.72});
    constexpr double kShade = 0.5;
    std::vector<Vector> places;
    std::vector<double> lights;
    for (std::size_t i = 0; i < face.points.size(); ++i) {
      places.push_back(place_of(face.points[i]));
      lights.push_back(kShade + (1 - kShade) * std::max(0.0, dot(frame_.from_file(face.normals[i]), lamp)));
    }
    for (const auto& [i, j, k] : face.triangles)
      fill({places[i], places[j], places[k]}, {lights[i], lights[j], lights[k]}, item);
  }

  void fill(const std::array<Vector, 3>& corners, const Vector& lights, int item) {
    const Vector a = corners[0];
    const Vector b = corners[1] - a;
    const Vector c = corners[2] - a;
    const double area = b.x * c.y - b.y * c.x;
    if (area == 0) return;
    const int last_row = std::min(height - 1, static_cast<int>(std::max({corners[0].y, corners[1].y, corners[2].y})));
    for (int y = std::max(0, static_cast<int>(std::ceil(std::min({corners[0].y, corners[1].y, corners[2].y}))));
         y <= last_row; ++y) {
      geometry::Range row;
      for (std::size_t side = 0; side < 3; ++side) {
        const Vector& from = corners[side];
        const Vector& to = corners[(side + 1) % 3];
        if (from.y != to.y && (from.y - y) * (to.y - y) <= 0)
          row.take_in(from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y));
      }
      if (row.low > row.high) continue;
      for (int x = std::max(0, static_cast<int>(std::ceil(row.low))); x <= std::min(width - 1.0, row.high); ++x) {
        const double u = ((x - a.x) * c.y - (y - a.y) * c.x) / area;
        const double v = (b.x * (y - a.y) - b.y * (x - a.x)) / area;
        const auto depth = static_cast<float>(a.z + u * b.z + v * c.z);
        Pixel& pixel = pixels[static_cast<std::size_t>(y) * width + x];
        if (depth > pixel.depth)
          pixel = {item, depth, static_cast<float>(lights.x * (1 - u - v) + lights.y * u + lights.z * v)};
      }
    }
  }

  geometry::Frame frame_;
  Vector centre_;
  double scale_ = 1;
};

/// A pixel at which another face begins is darkened, which draws the edges.
std::string png_of(const Scene& scene, const Canvas& canvas) {
  constexpr float kLightOfEdge = 0.3F;
  constexpr int kChannels = 3;
  std::vector<unsigned char> colours;
  colours.reserve(canvas.pixels.size() * kChannels);
  for (int y = 0; y < canvas.height; ++y) {
    for (int x = 0; x < canvas.width; ++x) {
      const Canvas::Pixel& pixel = canvas.at(x, y);
      const bool is_edge =
          x > 0 && y > 0 && (canvas.at(x - 1, y).item != pixel.item || canvas.at(x, y - 1).item != pixel.item);
      const Colour colour = pixel.item < 0 ? 0xffffff : scene.items[pixel.item].colour;
      const float light = is_edge ? kLightOfEdge : std::clamp(pixel.light, 0.0F, 1.0F);
      for (const int shift : {16, 8, 0})
        colours.push_back(static_cast<unsigned char>(static_cast<float>(colour >> shift & 0xff) * light));
    }
  }
  std::string png;
  const auto append = [](void* text, void* bytes, int count) {
    static_cast<std::string*>(text)->append(static_cast<char*>(bytes), count);
  };
  // Each pixel is stored as its difference from the one before, which is quicker than trying all five filters.
  stbi_write_force_png_filter = 1;
  stbi_write_png_to_func(append, &png, canvas.width, canvas.height, kChannels, colours.data(), 0);
  return png;
}

std::string base64_of(const std::string& bytes) {
  using namespace boost::archive::iterators;
  using Letters = base64_from_binary<transform_width<std::string::const_iterator, 6, 8>>;
  return std::string(Letters(bytes.begin()), Letters(bytes.end())).append((3 - bytes.size() % 3) % 3, '=');
}

/// The places at which each labelled feature can be seen, in the page's units, by its label and then the feature.
std::map<std::pair<int, int>, std::vector<Vector>> places_in_view(const Scene& scene, const Canvas& canvas, int step) {
  std::map<std::pair<int, int>, std::vector<Vector>> places;
  const double units = static_cast<double>(kPictureWidth) / canvas.width;
  for (int y = 0; y < canvas.height; y += step) {
    for (int x = 0; x < canvas.width; x += step) {
      const int item = canvas.at(x, y).item;
      if (item >= 0 && scene.items[item].label > 0)
        places[{scene.items[item].label, scene.items[item].face->feature}].push_back({x * units, y * units, 0});
    }
  }
  return places;
}

/// Each label stands on its feature, as near to the middle as it can without covering another. The smallest features
/// have the least choice, and so come first. One that is smaller than its label has it beside it.
Json labels_of(const Scene& scene, const Canvas& canvas) {
  constexpr double kApart = 23;
  constexpr std::size_t kPlacesUnderLabel = 150;
  const auto by_feature = places_in_view(scene, canvas, 2);
  std::vector<std::pair<int, const std::vector<Vector>*>> features;
  for (const auto& [key, places] : by_feature) features.emplace_back(key.first, &places);
  std::ranges::stable_sort(features, {}, [](const auto& one) { return one.second->size(); });
  std::vector<Vector> taken;
  Json labels = Json::array();
  for (const auto& [label, places] : features) {
    const Vector beside = places->size() < kPlacesUnderLabel ? Vector{11, -11, 0} : Vector();
    Vector middle;
    for (const Vector& place : *places) middle = middle + place * (1.0 / static_cast<double>(places->size()));
    std::optional<Vector> best;
    for (const Vector& place : *places) {
      if (best && length(place - middle) >= length(*best - middle)) continue;
      if (std::ranges::all_of(taken, [&](const Vector& other) { return length(other - place - beside) > kApart; }))
        best = place;
    }
    if (!best) continue;
    taken.push_back(*best + beside);
    labels.push_back({{"x", std::lround(taken.back().x)}, {"y", std::lround(taken.back().y)}, {"text", label}});
  }
  return labels;
}

}  // namespace

std::vector<geometry::ModelFace> faces_of_box(const geometry::Box& box) {
  std::vector<geometry::ModelFace> faces;
  for (int side = 0; side < geometry::kSides; ++side) {
    geometry::ModelFace& face = faces.emplace_back();
    for (int corner = 0; corner < 8; ++corner) {
      if ((corner >> geometry::axis_of(side) & 1) != side % 2) face.points.push_back(corner_of(box, corner));
    }
    face.normals.assign(face.points.size(), geometry::normal_of(side));
    face.triangles = {{0, 1, 2}, {1, 3, 2}};
  }
  return faces;
}

std::vector<std::array<Vector, 2>> edges_of_box(const geometry::Box& box) {
  std::vector<std::array<Vector, 2>> edges;
  for (int corner = 0; corner < 8; ++corner) {
    for (const int bit : {1, 2, 4}) {
      if ((corner & bit) == 0) edges.push_back({corner_of(box, corner), corner_of(box, corner | bit)});
    }
  }
  return edges;
}

double labelled_in_view(const Scene& scene, const Camera& camera) {
  constexpr double kCoarsePixelsAUnit = 0.3;
  const Canvas canvas(scene, camera, kCoarsePixelsAUnit);
  double seen = 0;
  for (const auto& entry : places_in_view(scene, canvas, 1))
    seen += 1 + static_cast<double>(entry.second.size()) / static_cast<double>(canvas.pixels.size());
  return seen;
}

Json picture_values(const Scene& scene, const Camera& camera, const std::string& description) {
  const Canvas canvas(scene, camera, kPixelsAUnit);
  Json edges = Json::array();
  for (const auto& line : scene.dashed_lines) {
    const Vector from = canvas.place_of(line[0]) * (1 / kPixelsAUnit);
    const Vector to = canvas.place_of(line[1]) * (1 / kPixelsAUnit);
    edges.push_back({{"x1", std::lround(from.x)},
                     {"y1", std::lround(from.y)},
                     {"x2", std::lround(to.x)},
                     {"y2", std::lround(to.y)}});
  }
  return {{"width", kPictureWidth},     {"height", kPictureHeight},
          {"description", description}, {"png", base64_of(png_of(scene, canvas))},
          {"edges", std::move(edges)},  {"labels", labels_of(scene, canvas)}};
}

}  // namespace shoptwin
