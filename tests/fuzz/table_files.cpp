// The readers that make a grid of a file. A changed zip archive or compound file would nearly always be refused by its
// library, so the input is what is inside, and is wrapped in a sound one.
#include <gsf/gsf.h>

#include <boost/crc.hpp>

#include "scenarios/document/spelling.hpp"
#include "scenarios/import/files/table_file.hpp"
#include "tests/fuzz/harnesses.hpp"

namespace shoptwin::fuzz {
namespace {

std::string little_endian(std::size_t number, int bytes) {
  std::string text;
  for (; bytes > 0; --bytes, number >>= 8) text += static_cast<char>(number & 0xff);
  return text;
}

/// A zip archive, without compression, of the input's pieces under these names. An empty piece is left out.
std::string zip_of(const std::string& input, const std::vector<std::string>& names) {
  const auto zeros = [](std::size_t count) { return std::string(count, '\0'); };
  const std::vector<std::string> parts = pieces_of(input, names.size());
  std::string files;
  std::string directory;
  std::size_t count = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i].empty()) continue;
    boost::crc_32_type checksum;
    checksum.process_bytes(parts[i].data(), parts[i].size());
    const std::string size = little_endian(parts[i].size(), 4);
    // The zeros stand for the versions, flags, method, date, comments and attributes.
    const std::string head = fmt::format("{}{}{}{}{}{}", zeros(10), little_endian(checksum(), 4), size, size,
                                         little_endian(names[i].size(), 2), zeros(2));
    directory += fmt::format("PK\1\2{}{}{}{}{}", zeros(2), head, zeros(10), little_endian(files.size(), 4), names[i]);
    files += fmt::format("PK\3\4{}{}{}", head, names[i], parts[i]);
    ++count;
  }
  return files + directory + "PK\5\6" + zeros(4) + little_endian(count, 2) + little_endian(count, 2) +
         little_endian(directory.size(), 4) + little_endian(files.size(), 4) + zeros(2);
}

std::string compound_file_of(const std::string& records) {
  GsfOutput* memory = gsf_output_memory_new();
  GsfOutfile* compound = gsf_outfile_msole_new(memory);
  GsfOutput* stream = gsf_outfile_new_child(compound, "Workbook", FALSE);
  gsf_output_write(stream, records.size(), reinterpret_cast<const guint8*>(records.data()));
  gsf_output_close(stream);
  gsf_output_close(GSF_OUTPUT(compound));
  std::string bytes(reinterpret_cast<const char*>(gsf_output_memory_get_bytes(GSF_OUTPUT_MEMORY(memory))),
                    gsf_output_size(memory));
  for (gpointer object : std::initializer_list<gpointer>{stream, compound, memory}) g_object_unref(object);
  return bytes;
}

/// Stands in for the search for a header. It looks at the cells, so that the sanitizers see one that lies astray.
HeaderFit fit_by_cells(const Grid& grid) {
  constexpr std::size_t kMostSeen = 50;
  HeaderFit fit;
  for (std::size_t row = 0; row < std::min(grid.rows(), kMostSeen); ++row) {
    for (std::size_t column = 0; column < std::min(grid.width(row), kMostSeen); ++column)
      fit.columns += std::string(grid.cell(row, column).as_shown()).empty() ? 0 : 1;
  }
  return fit;
}

/// Whether it has an attribute like number-rows-repeated="100", with three digits or more.
bool repeats_often(std::string_view xml) {
  constexpr std::string_view kAttribute = "repeated=\"";
  for (std::size_t at = 0; (at = xml.find(kAttribute)) != std::string_view::npos;) {
    xml.remove_prefix(at + kAttribute.size());
    if (all_digits(xml.substr(0, 3))) return true;
  }
  return false;
}

void read_every_sheet(std::string bytes) {
  const Source source{"workbook", {}};
  Problems problems;
  TableFile(std::move(bytes), source, "", problems).read("", fit_by_cells);
}

}  // namespace

void delimited(const std::string& input) {
  const Source source{"text", {}};
  fit_by_cells(read_delimited(input, source, fit_by_cells));
}

void xlsx(const std::string& input) {
  read_every_sheet(zip_of(input, {"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/s", "xl/sharedStrings.xml",
                                  "xl/styles.xml", "_rels/.rels"}));
}

void ods(const std::string& input) {
  // A cell may be repeated up to a table's limit, which takes seconds. So only a sample of such inputs is read.
  constexpr std::size_t kOneIn = 200;
  if (repeats_often(input) && std::hash<std::string>()(input) % kOneIn != 0) return;
  read_every_sheet(zip_of(input, {"content.xml"}));
}

void xls(const std::string& input) { read_every_sheet(compound_file_of(input)); }

}  // namespace shoptwin::fuzz
