#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace shoptwin::process {

/// The cutting data are for coated carbide tools.
struct Material {
  std::string name;
  double density = 0;  ///< In grams a cubic centimetre.
  std::optional<double> price_per_kg{};
  double cutting_speed = 0;   ///< In metres a minute, for rough milling and turning.
  double feed_per_tooth = 0;  ///< In millimetres, for an end mill of 10 mm. Other tools' feeds are scaled from it.
  double cutting_force = 0;   ///< In newtons for a square millimetre of chip, which gives the power.
};

/// The built-in material of that name, or of a usual other name or grade, like "aluminum" or "42CrMo4".
std::optional<Material> built_in_material(std::string_view name);
std::vector<std::string_view> built_in_material_names();

}  // namespace shoptwin::process
