#include "reports/pages/part_pictures.hpp"

#include "reports/explain/cad_words.hpp"
#include "reports/pages/page_template.hpp"
#include "reports/pages/pages.hpp"
#include "reports/pages/rendering.hpp"
#include "reports/sheets/cad_sheets.hpp"

namespace shoptwin {
namespace {

using geometry::axis_of;
using geometry::Box;
using geometry::normal_of;

// The legend in style.css has these colours too.
constexpr Colour kCutHere = 0xe69f00;
constexpr Colour kCutEarlier = 0xa9d6f2;
constexpr Colour kNotYetCut = 0xe4e6ea;
constexpr Colour kHolderColour = 0x6f7885;
constexpr Colour kUnreached = 0xd1001f;

/// By the kind of feature. They are from Okabe and Ito's and from Tol's palettes for colour-blind readers.
constexpr std::array<Colour, geometry::kFeatureKindNames.size()> kKindColours{
    0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0xf0e442, 0x882255,   0x999933,
    0x44aa99, 0xffeebb, 0x88ccee, 0xddcc77, 0xaa88ee, kNotYetCut, kUnreached};

bool is_hidden(const geometry::Model& model, const geometry::ModelFace& face) {
  return contains(model.features[face.feature].hidden_faces, &face - model.faces.data());
}

/// From above and from one of four corners.
Camera looking_down(const geometry::Vector& up, int corner) {
  constexpr double kFirstTurn = -1.0;
  constexpr double kRise = 0.7;
  const geometry::Vector first = any_across(up);
  const double turn = kFirstTurn + corner * geometry::kPi / 2;
  return {unit(first * std::cos(turn) + cross(up, first) * std::sin(turn) + up * kRise), up};
}

/// As the operator of a lathe sees it, with the chuck to the left, at one of four turns of the spindle.
Camera looking_at_spindle(const geometry::Vector& out_of_chuck, int quarter) {
  const geometry::Vector first = any_across(out_of_chuck) * (quarter < 2 ? 1 : -1);
  const geometry::Vector up = quarter % 2 == 0 ? first : cross(out_of_chuck, first);
  return {unit(cross(out_of_chuck, up) + out_of_chuck * 0.6 + up * 0.45), up};
}

std::vector<std::array<geometry::Vector, 2>> outline_of(const process::Stock& stock) {
  if (stock.shape != process::Stock::Shape::bar) return edges_of_box(stock.box);
  constexpr int kSegments = 24;
  const geometry::Vector axis = normal_of(stock.first_side);
  const geometry::Vector half = axis * (stock.box.sizes()[axis_of(stock.first_side)] / 2);
  const auto rim = [&](int segment) {
    const double angle = 2 * geometry::kPi * segment / kSegments;
    return stock.box.centre() + (any_across(axis) * std::cos(angle) + cross(axis, any_across(axis)) * std::sin(angle)) *
                                    (stock.diameter / 2);
  };
  std::vector<std::array<geometry::Vector, 2>> lines;
  for (int i = 0; i < kSegments; ++i) {
    for (const geometry::Vector& end : {half, -half}) lines.push_back({rim(i) + end, rim(i + 1) + end});
    if (i % (kSegments / 4) == kSegments / 8) lines.push_back({rim(i) + half, rim(i) - half});
  }
  return lines;
}

/// Jaws on two sides of what is held, or a plate under it. They show where it is held, not the real fixture's shape.
std::vector<Box> holder_boxes(const process::PlannedClamping& clamping, const geometry::Model& model, int side_up) {
  const double thickness = 0.08 * length(model.box.sizes());
  const int up = axis_of(side_up);
  Box body = clamping.held;
  (side_up % 2 == 0 ? body.low[up] : body.high[up]) -=
      normal_of(side_up)[up] * thickness * (clamping.kind == process::HolderKind::chuck ? 0 : 0.5);
  if (clamping.kind == process::HolderKind::plate) {
    (side_up % 2 == 0 ? body.high[up] : body.low[up]) =
        side_up % 2 == 0 ? clamping.held.low[up] : clamping.held.high[up];
    for (const int axis : {(up + 1) % 3, (up + 2) % 3}) {
      body.low[axis] = model.box.low[axis] - thickness;
      body.high[axis] = model.box.high[axis] + thickness;
    }
    return {body};
  }
  std::vector<Box> jaws;
  for (int axis = 0; axis < 3; ++axis) {
    if (clamping.kind == process::HolderKind::chuck ? axis == up : axis != clamping.jaw_axis) continue;
    Box jaw = body;
    if (clamping.kind == process::HolderKind::chuck) {
      const int across = 3 - up - axis;
      jaw.low[across] += body.sizes()[across] / 3;
      jaw.high[across] -= body.sizes()[across] / 3;
    }
    jaws.insert(jaws.end(), {jaw, jaw});
    (jaws.end() - 2)->high[axis] = body.low[axis];
    (jaws.end() - 2)->low[axis] = body.low[axis] - thickness;
    jaws.back().low[axis] = body.high[axis];
    jaws.back().high[axis] = body.high[axis] + thickness;
  }
  return jaws;
}

}  // namespace

Json setup_picture(const SetupView& view) {
  const geometry::Model& model = *view.part->model;
  Scene scene;
  for (const geometry::ModelFace& face : model.faces) {
    const auto number = view.number_of_feature.find(face.feature);
    const bool is_cut = number != view.number_of_feature.end();
    const Colour colour = is_cut ? kCutHere : view.earlier_features.contains(face.feature) ? kCutEarlier : kNotYetCut;
    const bool is_left = view.unmachined_features.contains(face.feature) &&
                         (model.features[face.feature].hidden_faces.empty() || is_hidden(model, face));
    scene.items.push_back({&face, is_left ? kUnreached : colour, is_cut ? number->second : 0});
  }
  const geometry::Vector up = model.directions[view.clamping != nullptr ? view.clamping->up : view.direction].vector;
  std::vector<geometry::ModelFace> holder;
  if (view.clamping != nullptr) {
    const int side_up = std::ranges::max({0, 1, 2, 3, 4, 5}, {}, [&](int side) { return dot(normal_of(side), up); });
    for (const Box& box : holder_boxes(*view.clamping, model, side_up))
      std::ranges::move(faces_of_box(box), std::back_inserter(holder));
    if (view.clamping->holds_stock) scene.dashed_lines = outline_of(view.part->process.stock);
  }
  for (const geometry::ModelFace& face : holder) scene.items.push_back({&face, kHolderColour});
  std::optional<Camera> best;
  double most_seen = -1;
  for (int corner = 0; corner < 4; ++corner) {
    const Camera camera = view.is_on_lathe ? looking_at_spindle(up, corner) : looking_down(up, corner);
    if (const double seen = labelled_in_view(scene, camera); seen > most_seen)
      std::tie(best, most_seen) = std::pair(camera, seen);
  }
  return picture_values(scene, *best, "The part as it is clamped");
}

Json part_picture(const geometry::Model& model) {
  Scene scene;
  for (const geometry::ModelFace& face : model.faces)
    scene.items.push_back({&face, kCutEarlier, model.features[face.feature].is_listed() ? face.feature + 1 : 0});
  std::vector<Camera> cameras;
  const int thinnest = std::ranges::min({0, 1, 2}, {}, [&](int axis) { return model.box.sizes()[axis]; });
  for (const int side : {2 * thinnest, 2 * thinnest + 1}) {
    for (int corner = 0; corner < 4; ++corner) cameras.push_back(looking_down(normal_of(side), corner));
  }
  std::vector<double> seen;
  for (const Camera& camera : cameras) seen.push_back(labelled_in_view(scene, camera));
  // The numbers served only to choose the view.
  for (Scene::Item& item : scene.items) item.label = 0;
  return picture_values(scene, cameras[std::ranges::max_element(seen) - seen.begin()], "The part");
}

std::string features_page(const std::string& file, const geometry::Model& model) {
  Scene scene;
  for (const geometry::ModelFace& face : model.faces)
    scene.items.push_back({&face,
                           is_hidden(model, face)
                               ? kUnreached
                               : kKindColours[static_cast<std::size_t>(model.features[face.feature].kind)],
                           face.feature + 1});
  Json views = Json::array();
  for (const int side : {4, 5}) {
    for (const int corner : {0, 2}) {
      const Camera camera = looking_down(normal_of(side), corner);
      const auto label = [&](int axis) {
        return model.directions[2 * axis + (camera.towards_eye[axis] < 0 ? 1 : 0)].label;
      };
      views.push_back(
          picture_values(scene, camera, fmt::format("With {} up, seen from {} and {}", label(2), label(0), label(1))));
    }
  }
  Json kinds = Json::array();
  for (std::size_t kind = 0; kind < kKindColours.size(); ++kind) {
    if (std::ranges::count(model.features, static_cast<geometry::FeatureKind>(kind), &geometry::Feature::kind) > 0)
      kinds.push_back(
          {{"kind", geometry::kFeatureKindNames[kind]}, {"colour", fmt::format("#{:06x}", kKindColours[kind])}});
  }
  if (std::ranges::any_of(model.faces, [&](const geometry::ModelFace& face) { return is_hidden(model, face); }))
    kinds.push_back({{"kind", "out of any tool's reach"}, {"colour", fmt::format("#{:06x}", kUnreached)}});
  Json sentences = Json::array();
  for (const std::string& sentence : model_sentences(model)) sentences.push_back({{"text", sentence}});
  Json sheets = Json::array();
  for (const Sheet& sheet : {features_sheet(model), tolerances_sheet(model)}) {
    if (!sheet.rows.empty()) sheets.push_back({{"title", sheet.title}, {"sheet", table_values(sheet)}});
  }
  return fill_template("features.html", {{"name", std::filesystem::path(file).filename().string()},
                                         {"sentences", std::move(sentences)},
                                         {"kinds", std::move(kinds)},
                                         {"views", std::move(views)},
                                         {"sheets", std::move(sheets)}});
}

}  // namespace shoptwin
