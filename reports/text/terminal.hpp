#pragma once

#include "reports/sheets/sheets.hpp"

namespace shoptwin {

/// Results as text for a terminal. With `colour`, what is alarming is red.
class Terminal {
 public:
  explicit Terminal(bool colour) : colour_(colour) {}

  /// Aligned columns, with numbers to the right; nothing for a sheet without rows.
  std::string table(const Sheet& sheet, bool with_headers = true) const;
  std::string plans(const Run& run) const;
  std::string run(const Study& study) const;
  std::string optimization(const Study& study) const;
  /// It ends with the verdict. `pack` is where the release pack was written, if anywhere.
  std::string validation(const Study& study, const std::string& pack) const;
  std::string comparison(const Run& a, const Run& b) const;
  /// The answer, then load against capacity as bars.
  std::string capacity(const Study& study, const Run& run, const Capacity& capacity) const;

 private:
  std::string styled(const std::string& text, const char* code) const;
  std::string heading(const Run& run) const;
  std::string orders(const Run& run, std::size_t most) const;

  bool colour_;
};

}  // namespace shoptwin
