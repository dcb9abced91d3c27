#pragma once

#include "scenarios/load/scenario.hpp"

namespace shoptwin {

inline constexpr std::string_view kBaseName = "base";

/// The scenario as it stands, or with one `what_if` or one combination of the `sweep` laid over it.
struct Variant {
  std::string name;
  std::shared_ptr<const Scenario> scenario;
  std::vector<std::pair<std::string, std::string>> swept;  ///< The sweep's paths, each with its value here.
};

/// Less `what_if`, `sweep` and `options`, none of which is part of a shop.
Document without_variants(const Document& document);
/// A machine or fixture that a variant adds but nothing can use would pass for one that does not help.
void warn_of_unused(const Scenario& base, const Scenario& variant, const std::string& name, Problems& problems);

Variant read_base(const Document& document, Problems& problems);

/// The base, then each `what_if`, then the `sweep`. Throws an InputError with the errors of all of them.
std::vector<Variant> read_variants(const Document& document, Problems& problems);

}  // namespace shoptwin
