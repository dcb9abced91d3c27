#include "planner/process/requirements.hpp"

#include <cctype>
#include <charconv>

namespace shoptwin::process {
namespace {

constexpr double kInch = 25.4;

/// Takes a number off the front of a text.
std::optional<double> take_number(std::string_view& text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, std::chars_format::fixed);
  if (error != std::errc() || !(value >= 0 && value < 1000)) return std::nullopt;
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return value;
}

bool take(std::string_view& text, std::string_view sign) {
  if (!text.starts_with(sign)) return false;
  text.remove_prefix(sign.size());
  return true;
}

/// Like 1/4 or 0.25.
std::optional<double> take_fraction(std::string_view& text) {
  const std::optional<double> above = take_number(text);
  if (!above || !take(text, "/")) return above;
  const std::optional<double> below = take_number(text);
  return below > 0 ? std::optional(*above / *below) : std::nullopt;
}

/// The coarse pitches of ISO 261.
std::optional<double> coarse_pitch(double diameter) {
  static const std::map<double, double> pitches{
      {1, 0.25}, {1.2, 0.25}, {1.4, 0.3}, {1.6, 0.35}, {2, 0.4},  {2.5, 0.45}, {3, 0.5}, {3.5, 0.6}, {4, 0.7},
      {5, 0.8},  {6, 1},      {7, 1},     {8, 1.25},   {10, 1.5}, {12, 1.75},  {14, 2},  {16, 2},    {18, 2.5},
      {20, 2.5}, {22, 2.5},   {24, 3},    {27, 3},     {30, 3.5}, {33, 3.5},   {36, 4},  {42, 4.5},  {48, 5}};
  const auto found = pitches.find(diameter);
  return found != pitches.end() ? std::optional(found->second) : std::nullopt;
}

/// The pipe threads of ISO 228, as their major diameter and threads an inch.
std::optional<std::pair<double, double>> pipe_thread(double inches) {
  static const std::map<double, std::pair<double, double>> sizes{{0.125, {9.728, 28}},  {0.25, {13.157, 19}},
                                                                 {0.375, {16.662, 19}}, {0.5, {20.955, 14}},
                                                                 {0.75, {26.441, 14}},  {1, {33.249, 11}}};
  const auto found = sizes.find(inches);
  return found != sizes.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace

double Thread::tap_drill() const { return std::round(10 * (diameter - pitch) + 0.01) / 10; }

std::optional<Thread> thread_named(std::string_view name) {
  std::string plain;
  for (const char letter : name) {
    if (letter != ' ')
      plain += letter == ',' ? '.' : static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  }
  std::string_view text = plain;
  std::optional<double> diameter;
  std::optional<double> pitch;
  if (take(text, "M")) {
    diameter = take_number(text);
    pitch = take(text, "X") || take(text, "×") ? take_number(text) : coarse_pitch(diameter.value_or(0));
  } else if (take(text, "G")) {
    if (const auto size = pipe_thread(take_fraction(text).value_or(0))) {
      diameter = size->first;
      pitch = kInch / size->second;
    }
  } else {
    const bool has_sign = take(text, "#");
    const bool is_fraction = text.find_first_of("/.") != std::string_view::npos;
    const std::optional<double> size = take_fraction(text);
    const std::optional<double> threads_an_inch = take(text, "-") ? take_number(text) : std::nullopt;
    // A numbered size begins at 0.06 inches and rises by 0.013. No thread of two inches or more is as fine as they are.
    constexpr double kCoarsestNumbered = 24;
    const bool is_numbered = has_sign || (!is_fraction && threads_an_inch >= kCoarsestNumbered);
    if (size && threads_an_inch > 0) {
      diameter = kInch * (is_numbered ? 0.06 + 0.013 * *size : *size);
      pitch = kInch / *threads_an_inch;
    }
  }
  // A class of fit or the name of the series may follow.
  const bool ends_well = text.empty() || text.starts_with('-') || text.starts_with("UN") || text.starts_with("LH");
  if (!diameter || !pitch || !ends_well || *pitch <= 0 || *pitch >= *diameter / 2) return std::nullopt;
  return Thread{std::string(name), *diameter, *pitch};
}

std::optional<int> grade_of_fit(std::string_view fit) {
  constexpr int kCoarsestGrade = 18;
  const std::size_t letters = fit.find_first_of("0123456789");
  int grade = 0;
  if (letters == 0 || letters > 2 || std::isalpha(static_cast<unsigned char>(fit[0])) == 0) return std::nullopt;
  const auto [end, error] = std::from_chars(fit.data() + letters, fit.data() + fit.size(), grade);
  return end == fit.data() + fit.size() && grade >= 1 && grade <= kCoarsestGrade ? std::optional(grade) : std::nullopt;
}

double zone_of_grade(int grade, double size) {
  // The standard's unit in micrometres. Grade 6 is ten of them, and five grades more are ten times as wide.
  const double unit = 0.45 * std::cbrt(size) + 0.001 * size;
  return unit * 10 * std::pow(10, (grade - 6) / 5.0) / 1000;
}

bool Requirements::needs_sizing(double diameter) const {
  // A drill holds about grade 10 or 11, and Ra 3.2.
  constexpr int kFinestDrilledGrade = 10;
  constexpr double kFinestDrilledRoughness = 3.2;
  constexpr double kBestDrilledPosition = 0.05;
  return size_zone < zone_of_grade(kFinestDrilledGrade, diameter) * 0.9 || roughness < kFinestDrilledRoughness ||
         form_zone < kBestDrilledPosition;
}

bool Requirements::needs_fine_finish() const {
  constexpr double kFinestUsualZone = 0.05;
  constexpr double kFinestUsualRoughness = 1.6;
  return std::min(size_zone, form_zone) < kFinestUsualZone || roughness < kFinestUsualRoughness;
}

std::vector<Requirements> requirements_of(const geometry::Model& model, const std::map<int, Requirements>& typed) {
  std::vector<Requirements> all(model.features.size());
  for (const geometry::Tolerance& tolerance : model.tolerances) {
    Relation relation{tolerance.kind, tolerance.zone, {}, tolerance.is_geometric()};
    for (const geometry::Datum& datum : tolerance.datums)
      std::ranges::copy(model.features_with(datum.faces), std::back_inserter(relation.features));
    for (const int feature : model.features_with(tolerance.faces)) {
      Requirements& own = all[feature];
      const std::optional<int> grade = grade_of_fit(tolerance.fit);
      const double zone = grade ? zone_of_grade(*grade, model.features[feature].diameter) : tolerance.zone;
      if (zone <= 0) continue;
      double& known = tolerance.kind == geometry::Tolerance::kSize ? own.size_zone : own.form_zone;
      known = std::min(known, zone);
      if (!relation.features.empty()) own.relations.push_back(relation);
    }
  }
  for (const auto& [feature, upper] : typed) {
    Requirements& own = all[feature];
    own.thread = upper.thread;
    own.roughness = upper.roughness;
    if (upper.size_zone < geometry::kEndless) own.size_zone = upper.size_zone;
    if (upper.form_zone < geometry::kEndless) own.form_zone = upper.form_zone;
    if (!upper.relations.empty()) own.relations = upper.relations;
  }
  return all;
}

}  // namespace shoptwin::process
