// docs/cad-times.md credits the sources of these figures.
#include "planner/process/materials.hpp"

#include <array>
#include <cctype>

namespace shoptwin::process {
namespace {

struct BuiltIn {
  std::string_view name;
  std::string_view other_names;  ///< In lower case and without signs, with a space before and after each.
  double density;
  double cutting_speed;
  double feed_per_tooth;
  double cutting_force;
};

constexpr std::array<BuiltIn, 11> kBuiltIn{{
    {"aluminium", " aluminum alu al 6061 6061t6 6082 7075 7075t6 2024 5083 ", 2.70, 367, 0.08, 641},
    {"steel", " mildsteel carbonsteel c45 1018 1045 s235 s355 ", 7.85, 170, 0.06, 2298},
    {"alloy-steel", " lowalloysteel 4140 4340 42crmo4 16mncr5 ", 7.85, 120, 0.05, 2809},
    {"tool-steel", " ", 7.85, 70, 0.03, 3191},
    {"stainless-steel", " stainless 303 304 316 316l 14301 14404 ", 7.9, 94, 0.04, 2553},
    {"cast-iron", " greycastiron graycastiron gg25 ", 7.2, 145, 0.06, 1286},
    {"brass", " ", 8.5, 245, 0.06, 800},
    {"copper", " bronze ", 8.9, 140, 0.06, 1100},
    {"titanium", " ti6al4v ", 4.43, 60, 0.03, 2300},
    {"nickel-alloy", " inconel inconel718 ", 8.2, 28, 0.03, 3500},
    {"plastic", " pom acetal delrin nylon ", 1.4, 300, 0.10, 200},
}};

std::string letters_and_digits(std::string_view name) {
  std::string plain;
  for (const char letter : name) {
    if (std::isalnum(static_cast<unsigned char>(letter)) != 0) plain += static_cast<char>(std::tolower(letter));
  }
  return plain;
}

}  // namespace

std::optional<Material> built_in_material(std::string_view name) {
  const std::string plain = letters_and_digits(name);
  for (const BuiltIn& one : kBuiltIn) {
    if (plain == letters_and_digits(one.name) || one.other_names.find(" " + plain + " ") != std::string_view::npos)
      return Material{std::string(name), one.density, {}, one.cutting_speed, one.feed_per_tooth, one.cutting_force};
  }
  return std::nullopt;
}

std::vector<std::string_view> built_in_material_names() {
  std::vector<std::string_view> names;
  for (const BuiltIn& one : kBuiltIn) names.push_back(one.name);
  return names;
}

}  // namespace shoptwin::process
