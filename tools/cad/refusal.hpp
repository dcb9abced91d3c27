#pragma once

#include <stdexcept>

namespace shoptwin::cad {

/// The file cannot be used. The message names the cause and the mend, but not the file.
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace shoptwin::cad
