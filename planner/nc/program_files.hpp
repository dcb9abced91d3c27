#pragma once

#include <filesystem>
#include <istream>
#include <map>
#include <memory>
#include <optional>
#include <string>

namespace shoptwin::nc {

/// Opens the files of programs. It keeps the text of small ones, so that timing a program again for another machine
/// reads no file again. Large ones are streamed from the disk each time, to bound the memory.
class ProgramFiles {
 public:
  /// Throws a Refusal if the file cannot be read or is too large.
  std::unique_ptr<std::istream> open(const std::filesystem::path& path);
  /// From now on the path stands for this text, whatever is on the disk.
  void keep(const std::filesystem::path& path, std::string text);

 private:
  std::map<std::filesystem::path, std::string> kept_;
  std::size_t kept_bytes_ = 0;
};

/// The file beside `caller` that is named after a program's number, like O0123.nc or 123.NC for O123.
std::optional<std::filesystem::path> file_of_subprogram(const std::filesystem::path& caller, int number);

}  // namespace shoptwin::nc
