#pragma once

#include "scenarios/import/files/formats.hpp"
#include "scenarios/import/files/package.hpp"

namespace shoptwin {

/// A file that holds tables, in whichever format its first bytes give away; its name does not count.
class TableFile {
 public:
  /// `encoding` is that of a text file, or empty to detect it. Throws an InputError if this is no table.
  TableFile(std::string bytes, const Source& source, const std::string& encoding, Problems& problems);
  TableFile(const TableFile&) = delete;
  TableFile& operator=(const TableFile&) = delete;

  bool is_workbook() const { return workbook_ != nullptr; }
  /// The sheets that are not hidden; for a text file, one without a name.
  std::vector<std::string> sheets() const;
  /// The named sheet, or without a name the only one that fits.
  Grid read(const std::string& sheet, const HeaderFitting& fit) const;

 private:
  Grid read_tab(std::size_t tab) const;

  std::string bytes_;
  const Source& source_;
  std::optional<Package> package_;
  std::unique_ptr<Workbook> workbook_;
};

}  // namespace shoptwin
