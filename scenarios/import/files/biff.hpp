#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "scenarios/document/diagnostics.hpp"

namespace shoptwin {

InputError damaged_xls(const Source& source);

/// The records of an .xls file, which lie in one stream of its compound file. Throws an InputError without one.
std::string workbook_stream(std::string_view bytes, const Source& source);

/// Reads records in Excel's binary format, as Microsoft's [MS-XLS] describes it. Reading past a record's end throws an
/// InputError.
class BiffRecords {
 public:
  BiffRecords(std::string_view stream, const Source& source) : stream_(stream), source_(source) {}

  /// Moves to the next record; false at the stream's end.
  bool next();
  unsigned type() const { return type_; }
  /// The bytes left in the record, without those that continue it.
  std::size_t left() const { return record_.size(); }
  bool continues() const;

  /// The next so many bytes as a little-endian number.
  std::uint64_t number(int bytes);
  void skip(std::size_t bytes);
  /// A string whose length takes so many bytes. It is Unicode, or with a code page in that.
  std::string text(int length_bytes, const std::string& code_page);

 private:
  /// Moves into the record that continues this one, if this one is used up; true if it did.
  bool cross();

  std::string_view stream_;
  const Source& source_;
  std::string_view record_;
  unsigned type_ = 0;
};

}  // namespace shoptwin
