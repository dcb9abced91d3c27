#include "scenarios/import/files/package.hpp"

#include <expat.h>
#include <zip.h>

#include <algorithm>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

/// Some programs on Windows write backslashes into a zip archive's names.
std::string part_key(std::string_view name) {
  std::string key = lower_case(name);
  std::ranges::replace(key, '\\', '/');
  return key.starts_with('/') ? key.substr(1) : key;
}

/// Carries callbacks into expat, and their exceptions back out past its C frames.
struct Listener {
  XML_Parser parser;
  const Package::Opens& opens;
  const Package::Closes& closes;
  std::string text;
  std::exception_ptr thrown;
  int depth = 0;

  template <class Call>
  void guarded(Call call) {
    try {
      if (!thrown) call();
    } catch (...) {
      thrown = std::current_exception();
      XML_StopParser(parser, XML_FALSE);
    }
  }
};

void listen(Listener& listener) {
  XML_SetUserData(listener.parser, &listener);
  XML_SetElementHandler(
      listener.parser,
      [](void* data, const char* name, const char** attributes) {
        Listener& self = *static_cast<Listener*>(data);
        if (++self.depth > static_cast<int>(limits::kNesting)) XML_StopParser(self.parser, XML_FALSE);
        self.guarded([&] { self.opens({local_name(name), attributes, self.text}); });
        self.text.clear();
      },
      [](void* data, const char* name) {
        Listener& self = *static_cast<Listener*>(data);
        --self.depth;
        if (self.closes) self.guarded([&] { self.closes(local_name(name), self.text); });
        self.text.clear();
      });
  XML_SetCharacterDataHandler(listener.parser, [](void* data, const char* text, int length) {
    static_cast<Listener*>(data)->text.append(text, length);
  });
  // No workbook declares entities, and one that did could expand them without end.
  XML_SetStartDoctypeDeclHandler(listener.parser, [](void* data, const char*, const char*, const char*, int) {
    XML_StopParser(static_cast<Listener*>(data)->parser, XML_FALSE);
  });
}

}  // namespace

std::string_view Package::Element::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    const std::string_view key = pair[0];
    if (key.ends_with(attribute) && local_name(key) == attribute) return pair[1];
  }
  return {};
}

Package::Package(const std::string& bytes, const Source& source) : source_(source) {
  zip_source_t* data = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  zip_t* archive = data != nullptr ? zip_open_from_source(data, ZIP_RDONLY, nullptr) : nullptr;
  if (archive == nullptr) {
    zip_source_free(data);
    throw damaged();
  }
  archive_ = {archive, zip_discard};
  for (zip_int64_t index = zip_get_num_entries(archive, 0) - 1; index >= 0; --index) {
    if (const char* name = zip_get_name(archive, index, 0)) parts_[part_key(name)] = index;
  }
}

InputError Package::damaged() const {
  return {{&source_},
          fmt::format("this {} workbook is damaged, or it has a password; open it and save it again as .xlsx or CSV",
                      is_open_document() ? "ods" : "xlsx")};
}

bool Package::read(const std::string& part, const Opens& opens, const Closes& closes) const {
  const auto found = parts_.find(part_key(part));
  zip_stat_t stat;
  if (found == parts_.end() || zip_stat_index(archive_.get(), found->second, 0, &stat) != 0) return false;
  if (stat.size > limits::kSheetBytes) {
    throw InputError({&source_},
                     fmt::format("unpacked, a sheet is larger than {} MiB, the limit; export fewer rows, or save "
                                 "it as CSV",
                                 limits::kSheetBytes >> 20));
  }
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(archive_.get(), stat.index, 0),
                                                                zip_fclose);
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(XML_ParserCreate(nullptr), XML_ParserFree);
  if (!file || !parser) throw damaged();
  Listener listener{parser.get(), opens, closes, {}, {}};
  listen(listener);
  // Most parts are small. The byte more shows when one is longer than the archive says.
  constexpr zip_uint64_t kLargestRead = 1 << 20;
  std::vector<char> buffer(std::min(stat.size + 1, kLargestRead));
  for (zip_uint64_t total = 0;;) {
    const zip_int64_t length = zip_fread(file.get(), buffer.data(), buffer.size());
    total += length;
    if (length < 0 || total > stat.size) throw damaged();
    const XML_Status status = XML_Parse(parser.get(), buffer.data(), static_cast<int>(length), length == 0 ? 1 : 0);
    if (listener.thrown) std::rethrow_exception(listener.thrown);
    if (status != XML_STATUS_OK) throw damaged();
    if (length == 0) return true;
  }
}

}  // namespace shoptwin
