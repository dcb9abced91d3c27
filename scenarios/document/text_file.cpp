#include "scenarios/document/text_file.hpp"

#include <iconv.h>
#include <uchardet/uchardet.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <bitset>
#include <cstring>
#include <fstream>
#include <memory>

#include "scenarios/document/spelling.hpp"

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
  // Code pages with combining marks hold their last letter back, in case one follows.
  char* out = buffer.data();
  std::size_t out_left = buffer.size();
  iconv(converter, nullptr, nullptr, &out, &out_left);
  result.text.append(buffer.data(), out);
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

/// Whether the bytes read well as CP932, which uchardet gives up on at the first of Windows' own signs, such as ①.
bool is_japanese(std::string_view bytes) {
  // Signs, kana and the common kanji begin with these bytes. Where a western code page has letters there, they stand
  // alone among ASCII ones.
  const auto common = [&](std::size_t at) {
    const auto byte = static_cast<unsigned char>(at < bytes.size() ? bytes[at] : 0);
    return byte >= 0x81 && byte <= 0x98;
  };
  long likely = 0;
  long unlikely = 0;
  bool in_run = false;
  for (std::size_t at = 0; at + 1 < bytes.size(); ++at) {
    const auto byte = static_cast<unsigned char>(bytes[at]);
    const bool single = byte < 0x80 || (byte >= 0xa1 && byte <= 0xdf);
    const bool circled_number = byte == 0x87 && bytes[at + 1] >= 0x40 && bytes[at + 1] <= 0x53;
    if (!single) ++(circled_number || (common(at) && (in_run || common(at + 2))) ? likely : unlikely);
    in_run = !single;
    at += single ? 0 : 1;
  }
  return likely > 2 * unlikely && convert(bytes, "CP932").whole;
}

void append_utf8(std::string& text, utf8proc_int32_t letter) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  text.append(reinterpret_cast<const char*>(bytes.data()), utf8proc_encode_char(letter, bytes.data()));
}

constexpr utf8proc_int32_t kReplacement = 0xfffd;
bool is_surrogate(utf8proc_int32_t unit) { return unit >= 0xd800 && unit < 0xe000; }

/// uchardet needs a fair amount of text, so its guess competes with the code pages that shops most often use.
std::string detect_code_page(std::string_view bytes) {
  uchardet_t detector = uchardet_new();
  uchardet_handle_data(detector, bytes.data(), std::min<std::size_t>(bytes.size(), 1 << 20));
  uchardet_data_end(detector);
  std::string guess = lower_case(uchardet_get_charset(detector));
  uchardet_delete(detector);
  if (guess.empty() || guess == "iso-8859-1" || guess == "iso-8859-15" || guess == "iso-8859-3") guess = "windows-1252";
  if (guess == "iso-8859-2") guess = "windows-1250";
  // Windows adds signs of its own to the national standards.
  if (guess == "big5") guess = "cp950";
  if (guess == "euc-kr") guess = "cp949";
  if (guess == "shift_jis") guess = "cp932";
  if (is_japanese(bytes)) return "cp932";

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

std::filesystem::path file_named(const std::string& name, const Origin& origin) {
  std::string plain = name;
  std::ranges::replace(plain, '\\', '/');
  const bool in_file = origin.source != nullptr && origin.line > 0;
  return (in_file ? std::filesystem::path(origin.source->name).parent_path() : std::filesystem::path()) / plain;
}

std::string read_bytes(const std::filesystem::path& path, std::size_t limit, const Origin& named_at,
                       std::string_view how_to_shrink) {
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
    throw refuse(fmt::format("it is larger than {} MiB, the limit; {}", limit >> 20, how_to_shrink));
  }
  if (!file.eof()) throw refuse(fmt::format("cannot read it: {}", std::strerror(errno)));
  return bytes;
}

bool is_utf8(std::string_view bytes) { return is_ascii(bytes) || convert(bytes, "UTF-8", "UTF-16LE").whole; }

std::string from_code_page(std::string_view bytes, const std::string& code_page) {
  return is_ascii(bytes) ? std::string(bytes) : convert(bytes, code_page).text;
}

std::string from_utf16(std::u16string_view units) {
  std::string text;
  for (std::size_t at = 0; at < units.size(); ++at) {
    utf8proc_int32_t letter = units[at];
    if (is_surrogate(letter) && letter < 0xdc00 && at + 1 < units.size() && is_surrogate(units[at + 1]) &&
        units[at + 1] >= 0xdc00)
      letter = 0x10000 + ((letter - 0xd800) << 10) + (units[++at] - 0xdc00);
    append_utf8(text, is_surrogate(letter) ? kReplacement : letter);
  }
  return text;
}

std::string without_controls(std::string text) {
  if (std::ranges::all_of(text, [](char byte) { return byte >= ' ' && byte <= '~'; })) return text;
  constexpr utf8proc_int32_t kControlPictures = 0x2400;
  std::string mended;
  for (std::size_t at = 0; at < text.size();) {
    utf8proc_int32_t letter = 0;
    const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(&text[at]),
                                         static_cast<utf8proc_ssize_t>(text.size() - at), &letter);
    if (length < 0) letter = static_cast<unsigned char>(text[at]);
    at += std::max<utf8proc_ssize_t>(1, length);
    if (U"\r\u0085\u2028\u2029"sv.find(static_cast<char32_t>(letter)) != std::u32string_view::npos) letter = ' ';
    if (letter < ' ' && letter != '\t' && letter != '\n') letter += kControlPictures;
    // XML, and so a workbook, has no place for the last two.
    if ((letter >= 0x7f && letter < 0xa0) || letter == 0xfffe || letter == 0xffff) letter = kReplacement;
    append_utf8(mended, letter);
  }
  return composed(std::move(mended));
}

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
