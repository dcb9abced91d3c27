#include "scenarios/input/text_file.hpp"

#include <iconv.h>
#include <uchardet/uchardet.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <bitset>
#include <cstring>
#include <fstream>
#include <memory>

#include "scenarios/input/spelling.hpp"

namespace shoptwin {
namespace {

using namespace std::string_view_literals;

struct Converted {
  bool known = false;  ///< The encoding exists.
  bool whole = false;
  std::string text;  ///< As far as it went.
};

Converted convert(std::string_view bytes, const std::string& from, const char* to = "UTF-8") {
  iconv_t converter = iconv_open(to, from.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return {};
  Converted result{true, false, {}};
  char* in = const_cast<char*>(bytes.data());
  std::size_t in_left = bytes.size();
  std::array<char, 65'536> buffer{};
  do {
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    result.whole = iconv(converter, &in, &in_left, &out, &out_left) != static_cast<std::size_t>(-1);
    result.text.append(buffer.data(), out);
  } while (!result.whole && errno == E2BIG);
  iconv_close(converter);
  return result;
}

/// How many letters look out of place when the bytes are read in this code page; -1 if they cannot be.
long oddities(std::string_view bytes, const std::string& code_page) {
  const Converted wide = convert(bytes, code_page, "WCHAR_T");
  if (!wide.whole) return -1;
  std::wstring text(wide.text.size() / sizeof(wchar_t) + 2, L' ');
  std::memcpy(&text[1], wide.text.data(), wide.text.size());
  const auto small = [](wchar_t c) { return c >= 'a' && c <= 'z'; };
  const auto plain = [&](wchar_t c) { return small(c | 0x20); };
  const auto accented = [](wchar_t c) { return c >= 0xc0 && c < 0x180 && c != 0xd7 && c != 0xf7; };
  long odd = 0;
  for (std::size_t i = 1; i + 1 < text.size(); ++i) {
    const wchar_t c = text[i];
    if (c < 0x80) continue;
    const bool in_word = plain(text[i - 1]) || plain(text[i + 1]);
    const bool sign = L"\u00a0\u00b0\u00b5\u00d7\u2013\u2019\u20ac"sv.find(c) != std::wstring_view::npos;
    if (c < 0xa0 || (in_word && !accented(c) && !sign)) odd += 2;
    if (accented(c) && accented(text[i - 1]) && accented(text[i + 1])) ++odd;
    if (((c >= 0xc0 && c < 0xdf && c != 0xd7) || c == 0x152 || c == 0x160 || c == 0x178 || c == 0x17d) &&
        small(text[i - 1]))
      ++odd;
  }
  return odd;
}

/// uchardet needs a fair amount of text, so its guess competes with the code pages that shops most often use.
std::string detect_code_page(std::string_view bytes) {
  uchardet_t detector = uchardet_new();
  uchardet_handle_data(detector, bytes.data(), std::min<std::size_t>(bytes.size(), 1 << 20));
  uchardet_data_end(detector);
  std::string guess = lower_case(uchardet_get_charset(detector));
  uchardet_delete(detector);
  if (guess.empty() || guess == "iso-8859-1" || guess == "iso-8859-15" || guess == "iso-8859-3") guess = "windows-1252";
  if (guess == "iso-8859-2") guess = "windows-1250";

  std::bitset<256> seen;
  for (const char byte : bytes) seen.set(static_cast<unsigned char>(byte));
  const bool varied = (seen >> 128).count() >= 8;
  std::string best = "iso-8859-1";
  long fewest = -1;
  for (const std::string& candidate :
       std::array<std::string, 7>{varied ? guess : "windows-1252", "windows-1252", "windows-1250", guess, "cp850",
                                  "macintosh", "windows-1251"}) {
    const long odd = oddities(bytes, candidate);
    if (odd >= 0 && (fewest < 0 || odd < fewest)) std::tie(best, fewest) = std::pair(candidate, odd);
    if (fewest == 0) break;
  }
  return best;
}

/// The encoding that the first bytes give away, if any. A byte-order mark is removed.
std::string marked_encoding(std::string& bytes) {
  constexpr std::array<std::pair<std::string_view, const char*>, 5> kMarks{{{"\xef\xbb\xbf", "UTF-8"},
                                                                            {"\xff\xfe\0\0"sv, "UTF-32LE"},
                                                                            {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                                                            {"\xff\xfe", "UTF-16LE"},
                                                                            {"\xfe\xff", "UTF-16BE"}}};
  for (const auto& [mark, name] : kMarks) {
    if (!bytes.starts_with(mark)) continue;
    bytes.erase(0, mark.size());
    return name;
  }
  std::array<std::size_t, 2> zeros{};
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 400);
  for (std::size_t i = 0; i < sample; ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (std::min(zeros[0], zeros[1]) > 0 || zeros[0] + zeros[1] <= sample / 8) return "";
  return zeros[0] == 0 ? "UTF-16LE" : "UTF-16BE";
}

int line_of(std::string_view text_before) { return static_cast<int>(std::ranges::count(text_before, '\n')) + 1; }

void unify_line_ends(std::string& text) {
  std::size_t write = 0;
  for (std::size_t read = 0; read < text.size(); ++read) {
    // A file converted twice has CR CR LF.
    const bool before_feed =
        text[read] == '\r' && (text.compare(read + 1, 1, "\n") == 0 || text.compare(read + 1, 2, "\r\n") == 0);
    if (!before_feed) text[write++] = text[read] == '\r' ? '\n' : text[read];
  }
  text.resize(write);
  while (!text.empty() && (text.back() == '\x1a' || text.back() == '\0')) text.pop_back();
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, std::size_t limit, const Origin& named_at) {
  const auto refuse = [&](const std::string& why) {
    return named_at.source == nullptr ? InputError::in_file(path.string(), why)
                                      : InputError(named_at, fmt::format("{}: {}", in_quotes(path.string()), why));
  };
  std::error_code failure;
  const auto status = std::filesystem::status(path, failure);
  if (failure) throw refuse(fmt::format("cannot read it: {}; check its name and folder", failure.message()));
  if (!std::filesystem::is_regular_file(status)) throw refuse("this is not a plain file; name a file");
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  std::array<char, 65'536> buffer{};
  while (file.read(buffer.data(), buffer.size()) || file.gcount() > 0) {
    bytes.append(buffer.data(), file.gcount());
    if (bytes.size() <= limit) continue;
    throw refuse(
        fmt::format("it is larger than {} MiB, the limit; keep long lists of orders and routings in `tables`, "
                    "and export only the open ones",
                    limit >> 20));
  }
  if (!file.eof()) throw refuse(fmt::format("cannot read it: {}", std::strerror(errno)));
  return bytes;
}

bool is_utf8(std::string_view bytes) { return is_ascii(bytes) || convert(bytes, "UTF-8", "UTF-16LE").whole; }

std::string composed(std::string text) {
  if (is_ascii(text)) return text;
  std::string result;
  // A word at a time, because sorting a flood of accents takes the square of their number.
  for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
    end = std::min(text.size(), text.find_first_of(" \t\n,;", at + 1));
    const std::string word = text.substr(at, end - at);
    const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> whole(
        is_ascii(word) || word.size() > 256 ? nullptr
                                            : utf8proc_NFC(reinterpret_cast<const utf8proc_uint8_t*>(word.c_str())),
        std::free);
    result += whole ? reinterpret_cast<const char*>(whole.get()) : word;
  }
  return result;
}

std::string decode_text(std::string bytes, const std::string& encoding, const Source& source, std::string_view mend,
                        Problems& problems) {
  std::string from = marked_encoding(bytes);
  if (from.empty()) from = encoding;
  if (from.empty() && !is_utf8(bytes) && bytes.find('\0') == std::string::npos) {
    from = detect_code_page(bytes);
    problems.warning({&source}, "this is not UTF-8, so it was read as {}; if names look wrong, {}", from, mend);
  }
  if (!from.empty()) {
    Converted converted = convert(bytes, from);
    if (!converted.known) {
      throw InputError({&source},
                       fmt::format("{} is not a known encoding; use one like utf-8 or windows-1252", in_quotes(from)));
    }
    if (!converted.whole || !is_utf8(converted.text)) {
      throw InputError({&source, line_of(converted.text)}, fmt::format("this is not {} text; {}", from, mend));
    }
    bytes = std::move(converted.text);
  }
  unify_line_ends(bytes);
  while (bytes.starts_with("\ufeff")) bytes.erase(0, 3);
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos || !is_utf8(bytes)) {
    throw InputError({&source, line_of(std::string_view(bytes).substr(0, zero))},
                     "this is not a text file; save it as plain text");
  }
  return composed(std::move(bytes));
}

}  // namespace shoptwin
