#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>

namespace shoptwin {

/// A model could not be read. The message names the cause and the mend, but not the file.
class ModelRefused : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The program `shoptwin-cad`: the one that SHOPTWIN_CAD names, or else that beside this program. Throws a ModelRefused
/// that says what to install if there is none.
std::filesystem::path geometry_program();

/// Runs it on a STEP file, and gives the model's bytes. Throws a ModelRefused, also if it crashes or takes too long.
std::string run_geometry_program(const std::filesystem::path& program, const std::filesystem::path& file,
                                 const std::string& solid);

}  // namespace shoptwin
