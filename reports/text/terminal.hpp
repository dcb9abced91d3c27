#pragma once

#include "reports/sheets/sheets.hpp"

namespace shoptwin {

/// Results as text for a terminal: the answer, and at most a screen of detail. With `colour`, what is alarming is red.
class Terminal {
 public:
  /// For a pipe or a file, which has no width of its own.
  static constexpr std::size_t kUsualWidth = 120;

  explicit Terminal(bool colour, std::size_t width = kUsualWidth) : colour_(colour), width_(width) {}

  /// Aligned columns, with numbers to the right; nothing for a sheet without rows.
  std::string table(const Sheet& sheet, bool with_headers = true) const;
  /// Unless `in_full`, routings that would fill more than a screen are only counted.
  std::string plans(const Run& run, bool in_full) const;
  std::string run(const Study& study) const;
  std::string optimization(const Study& study) const;
  std::string promise(const Study& study) const;
  std::string remedy(const Study& study) const;
  /// Whether `validation` shows the findings of this kind as a table, because they are too many for a line each.
  static bool is_tabled(const Verdict& verdict, const std::string& code);
  /// It ends with the verdict. `pack` is where the release pack was written, if anywhere.
  std::string validation(const Study& study, const std::string& pack) const;
  std::string comparison(const Run& a, const Run& b) const;
  /// Its chance, the cause of its lateness, and its way through the shop.
  std::string order(const Run& run, OrderId id) const;
  /// The answer, then load against capacity, and what there is to say about unmanned running and tools.
  std::string capacity(const Study& study, const Run& run, const Capacity& capacity) const;

 private:
  static constexpr const char* kBold = "1";
  static constexpr const char* kRed = "31";
  static constexpr const char* kGreen = "32";
  static constexpr const char* kMoreInReport = "`shoptwin report -o report.html` writes the full report.\n";

  /// The same as `table`, but the columns that do not fit the width go on in further tables, each with the first
  /// column.
  std::string wide_table(const Sheet& sheet) const;
  /// For every period.
  std::string load(const Run& run, const Capacity& capacity) const;
  /// The capacity plan, in words and tables.
  std::string months(const Study& study, const Run& run, const MonthlyCapacity& plan) const;
  /// For how long the machines run without people, which tools should stay in their magazines, and which to buy.
  std::string cells(const Run& run) const;
  std::string styled(const std::string& text, const char* code) const;
  /// One line that names the run.
  std::string title(const Run& run) const;
  /// The title, and what its replications are.
  std::string heading(const Run& run) const;
  /// All if they fit, and otherwise the latest.
  std::string orders(const Run& run, std::size_t most) const;
  std::string changes(const Run& a, const Run& b, std::size_t most_of_a_kind) const;
  std::string variants(const Study& study) const;

  bool colour_;
  std::size_t width_;
};

}  // namespace shoptwin
