#include "scenarios/import/files/biff.hpp"

#include <gsf/gsf.h>

#include <memory>

#include "scenarios/document/text_file.hpp"

namespace shoptwin {
namespace {

template <class Object>
std::unique_ptr<Object, void (*)(gpointer)> owned(Object* object) {
  return {object, g_object_unref};
}

}  // namespace

InputError damaged_xls(const Source& source) {
  return {{&source}, "this xls workbook is damaged, or it has a password; open it and save it again as .xlsx or CSV"};
}

std::string workbook_stream(std::string_view bytes, const Source& source) {
  // libgsf would print its own words about a damaged file.
  g_log_set_default_handler([](const gchar*, GLogLevelFlags, const gchar*, gpointer) {}, nullptr);
  const auto file =
      owned(gsf_input_memory_new(reinterpret_cast<const guint8*>(bytes.data()), std::ssize(bytes), FALSE));
  const auto compound = owned(gsf_infile_msole_new(file.get(), nullptr));
  for (const char* name : {"Workbook", "WORKBOOK", "workbook", "Book", "BOOK"}) {
    const auto stream = owned(compound ? gsf_infile_child_by_name(compound.get(), name) : nullptr);
    if (!stream) continue;
    const gsf_off_t size = gsf_input_size(stream.get());
    if (size <= 0 || size > std::ssize(bytes)) break;
    std::string records(size, '\0');
    if (gsf_input_read(stream.get(), size, reinterpret_cast<guint8*>(records.data())) == nullptr) break;
    return records;
  }
  throw damaged_xls(source);
}

bool BiffRecords::next() {
  constexpr std::size_t kHeader = 4;
  if (stream_.size() < kHeader) return false;
  record_ = stream_.substr(0, kHeader);
  type_ = static_cast<unsigned>(number(2));
  const std::size_t length = number(2);
  if (stream_.size() < kHeader + length) throw damaged_xls(source_);
  record_ = stream_.substr(kHeader, length);
  stream_.remove_prefix(kHeader + length);
  return true;
}

bool BiffRecords::continues() const {
  constexpr std::string_view kContinue{"\x3c\0", 2};
  return stream_.starts_with(kContinue);
}

bool BiffRecords::cross() {
  if (!record_.empty()) return false;
  if (!continues() || !next() || record_.empty()) throw damaged_xls(source_);
  return true;
}

std::uint64_t BiffRecords::number(int bytes) {
  std::uint64_t value = 0;
  for (int byte = 0; byte < bytes; ++byte) {
    cross();
    value |= std::uint64_t{static_cast<unsigned char>(record_[0])} << (8 * byte);
    record_.remove_prefix(1);
  }
  return value;
}

void BiffRecords::skip(std::size_t bytes) {
  for (; bytes > 0; --bytes) number(1);
}

std::string BiffRecords::text(int length_bytes, const std::string& code_page) {
  constexpr unsigned kWide = 1;
  constexpr unsigned kPhonetic = 4;
  constexpr unsigned kRich = 8;
  const std::size_t length = number(length_bytes);
  if (!code_page.empty()) {
    std::string bytes;
    while (bytes.size() < length) bytes += static_cast<char>(number(1));
    return from_code_page(bytes, code_page);
  }
  // Some programs leave the flags off an empty string.
  if (length == 0 && record_.empty() && !continues()) return "";
  std::uint64_t flags = number(1);
  std::size_t trailer = (flags & kRich) != 0 ? 4 * number(2) : 0;
  if ((flags & kPhonetic) != 0) trailer += number(4);
  std::u16string units;
  while (units.size() < length) {
    // Where a string goes on in the next record, that says anew how wide its letters are.
    if (cross()) flags = number(1);
    units += static_cast<char16_t>(number((flags & kWide) != 0 ? 2 : 1));
  }
  skip(trailer);
  return composed(from_utf16(units));
}

}  // namespace shoptwin
