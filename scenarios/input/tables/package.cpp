#include "scenarios/input/tables/package.hpp"

#include <expat.h>
#include <zip.h>

#include "scenarios/input/limits.hpp"

namespace shoptwin {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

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
        self.text.clear();
        self.guarded([&] { self.opens({local_name(name), attributes}); });
      },
      [](void* data, const char* name) {
        Listener& self = *static_cast<Listener*>(data);
        --self.depth;
        if (self.closes) self.guarded([&] { self.closes(local_name(name), self.text); });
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
}

InputError Package::damaged() const {
  return {{&source_}, "this is not a sound xlsx workbook; open it and save it again as .xlsx or CSV"};
}

bool Package::read(const std::string& part, const Opens& opens, const Closes& closes) const {
  zip_stat_t stat;
  if (zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &stat) != 0) return false;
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
  std::vector<char> buffer(1 << 20);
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
