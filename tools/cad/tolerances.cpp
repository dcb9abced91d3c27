// In AP242 a tolerance names a shape aspect, which stands for faces, either itself or through the aspects that it is
// made of.
#include "tools/cad/tolerances.hpp"

#include <cstdlib>
#include <optional>
#include <set>

#include "planner/core/sorting.hpp"

namespace shoptwin::cad {
namespace {

using geometry::Datum;
using geometry::Tolerance;

/// References between units or aspects go a few steps deep. This ends a damaged file's circle.
constexpr int kDeepestReference = 8;

class ToleranceReader {
 public:
  ToleranceReader(const StepText& file, geometry::Solid& solid) : file_(file), solid_(solid) {
    std::set<int> faces;
    for (const geometry::Face& face : solid.faces) faces.insert(face.number);
    for (const Entity& entity : file.rare_entities()) {
      for (const char* type : {"GEOMETRIC_ITEM_SPECIFIC_USAGE", "ITEM_IDENTIFIED_REPRESENTATION_USAGE"}) {
        const auto arguments = entity.arguments_of(type);
        for (const int item : references_in(arguments.size() > 4 ? arguments[4] : "")) {
          if (faces.contains(item)) faces_of_aspect_.emplace(file.at(arguments[2]).number, item);
        }
      }
      const auto arguments = entity.arguments_of("SHAPE_ASPECT_RELATIONSHIP");
      if (arguments.size() < 4) continue;
      // A datum is the second end of its relationship, and a group of aspects the first.
      const Entity first = file.at(arguments[2]);
      const Entity second = file.at(arguments[3]);
      second.is("DATUM") ? members_.emplace(second.number, first.number)
                         : members_.emplace(first.number, second.number);
    }
  }

  void read() {
    for (const Entity& entity : file_.all_of("DATUM")) {
      const Datum datum = datum_of(entity);
      const auto is_same = [&](const Datum& known) { return known.label == datum.label; };
      if (std::ranges::none_of(solid_.datums, is_same)) solid_.datums.push_back(datum);
    }
    sort_stably(solid_.datums, {}, &Datum::label);
    for (const Entity& entity : file_.rare_entities()) {
      if (entity.text.find("_TOLERANCE") != std::string_view::npos) read_geometric(entity);
      if (entity.is("PLUS_MINUS_TOLERANCE")) read_plus_minus(entity);
      if (entity.is("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION")) read_limits(entity);
    }
  }

 private:
  void add_faces(int aspect, int depth, std::set<int>& faces, std::set<int>& seen) const {
    if (depth > kDeepestReference || !seen.insert(aspect).second) return;
    for (auto [at, end] = faces_of_aspect_.equal_range(aspect); at != end; ++at) faces.insert(at->second);
    for (auto [at, end] = members_.equal_range(aspect); at != end; ++at) add_faces(at->second, depth + 1, faces, seen);
    // A tolerance on a feature of size names that size, which names the aspect.
    const auto size = file_.at(aspect).arguments_of("DIMENSIONAL_SIZE");
    if (!size.empty()) add_faces(file_.at(size[0]).number, depth + 1, faces, seen);
  }
  std::vector<int> faces_of(const Entity& aspect) const {
    std::set<int> faces;
    std::set<int> seen;
    add_faces(aspect.number, 0, faces, seen);
    return {faces.begin(), faces.end()};
  }

  Datum datum_of(const Entity& entity) const {
    return {unquoted(entity.arguments_of("DATUM").back()), faces_of(entity)};
  }

  /// A datum system has compartments, which have a datum or several elements.
  void add_datums(std::string_view text, int depth, std::vector<Datum>& datums) const {
    for (const int number : references_in(text)) {
      const Entity entity = file_.at(number);
      if (entity.is("DATUM")) {
        datums.push_back(datum_of(entity));
      } else if (depth < kDeepestReference && entity.text.starts_with("DATUM_")) {
        add_datums(entity.text, depth + 1, datums);
      }
    }
  }

  /// The millimetres in a unit; nothing if it is no unit of length.
  std::optional<double> millimetres_in(const Entity& unit, int depth) const {
    if (const auto conversion = unit.arguments_of("CONVERSION_BASED_UNIT"); conversion.size() > 1)
      return depth < kDeepestReference ? length_of(file_.at(conversion[1]), depth + 1) : std::nullopt;
    const auto si = unit.arguments_of("SI_UNIT");
    if (si.size() < 2 || si.back() != ".METRE.") return std::nullopt;
    const std::string_view prefix = si[si.size() - 2];
    return prefix == ".MILLI." ? 1 : prefix == ".CENTI." ? 10 : prefix == ".MICRO." ? 0.001 : 1000;
  }

  std::optional<double> length_of(const Entity& measure, int depth = 0) const {
    for (const char* type : {"MEASURE_WITH_UNIT", "LENGTH_MEASURE_WITH_UNIT", "MEASURE_REPRESENTATION_ITEM"}) {
      const auto arguments = measure.arguments_of(type);
      if (arguments.size() < 2) continue;
      const std::string_view value = arguments[arguments.size() - 2];
      const std::optional<double> unit = millimetres_in(file_.at(arguments.back()), depth);
      if (unit) return *unit * std::strtod(std::string(value.substr(value.find('(') + 1)).c_str(), nullptr);
    }
    return std::nullopt;
  }

  void read_geometric(const Entity& entity) {
    constexpr std::string_view kEnding = "_TOLERANCE";
    for (const std::string_view type : entity.types()) {
      if (!type.ends_with(kEnding) || type.ends_with("GEOMETRIC_TOLERANCE") || type == "PLUS_MINUS_TOLERANCE") continue;
      const auto arguments = entity.arguments_of(entity.is("GEOMETRIC_TOLERANCE") ? "GEOMETRIC_TOLERANCE" : type);
      if (arguments.size() < 4) return;
      Tolerance tolerance{"", length_of(file_.at(arguments[2])).value_or(0), faces_of(file_.at(arguments[3]))};
      for (const char letter : type.substr(0, type.size() - kEnding.size()))
        tolerance.kind += letter == '_' ? ' ' : static_cast<char>(std::tolower(letter));
      const auto with_datums = entity.arguments_of("GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE");
      add_datums(!with_datums.empty()   ? with_datums.back()
                 : arguments.size() > 4 ? arguments[4]
                                        : "",
                 0, tolerance.datums);
      solid_.tolerances.push_back(std::move(tolerance));
      return;
    }
  }

  void add_dimension(const Entity& dimension, double zone, std::string fit) {
    const auto ends = dimension.arguments_of("DIMENSIONAL_LOCATION");
    if (ends.size() > 3) {
      solid_.tolerances.push_back(
          {Tolerance::kDistance, zone, faces_of(file_.at(ends[3])), {{"", faces_of(file_.at(ends[2]))}}});
    } else if (std::vector<int> faces = faces_of(dimension); !faces.empty()) {
      solid_.tolerances.push_back({Tolerance::kSize, zone, std::move(faces), {}, std::move(fit)});
    }
  }

  void read_plus_minus(const Entity& entity) {
    const auto arguments = entity.arguments_of("PLUS_MINUS_TOLERANCE");
    const Entity range = file_.at(arguments.front());
    const Entity dimension = file_.at(arguments.back());
    if (const auto fit = range.arguments_of("LIMITS_AND_FITS"); fit.size() > 2)
      return add_dimension(dimension, 0, unquoted(fit[0]) + unquoted(fit[2]));
    const auto bounds = range.arguments_of("TOLERANCE_VALUE");
    if (bounds.size() < 2) return;
    const std::optional<double> lower = length_of(file_.at(bounds[0]));
    const std::optional<double> upper = length_of(file_.at(bounds[1]));
    if (lower && upper) add_dimension(dimension, std::abs(*upper - *lower), "");
  }

  /// A size may be given as its two limits.
  void read_limits(const Entity& entity) {
    const auto arguments = entity.arguments_of("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION");
    geometry::Range limits;
    for (const int number : references_in(file_.at(arguments.back()).text)) {
      const Entity item = file_.at(number);
      const std::optional<double> value =
          item.text.find(" limit'") != std::string_view::npos ? length_of(item) : std::nullopt;
      if (value) limits.take_in(*value);
    }
    if (limits.size() > 0) add_dimension(file_.at(arguments.front()), limits.size(), "");
  }

  const StepText& file_;
  geometry::Solid& solid_;
  std::multimap<int, int> faces_of_aspect_;
  std::multimap<int, int> members_;
};

}  // namespace

void read_tolerances(const StepText& file, geometry::Solid& solid) { ToleranceReader(file, solid).read(); }

}  // namespace shoptwin::cad
