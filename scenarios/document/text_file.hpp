#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "scenarios/document/diagnostics.hpp"

namespace shoptwin {

/// The file that a scenario means by a name: relative to the file that it is written in, with `\` or `/`.
std::filesystem::path file_named(const std::string& name, const Origin& origin);

inline constexpr std::string_view kHowToShrinkShopData =
    "keep long lists of orders and routings in `tables`, and export only the open ones";

/// A file's bytes. Throws an InputError at `named_at` if it cannot be read or has more than `limit`.
std::string read_bytes(const std::filesystem::path& path, std::size_t limit, const Origin& named_at,
                       std::string_view how_to_shrink = kHowToShrinkShopData);

/// The bytes as UTF-8 with plain line ends. The encoding is that of a byte-order mark, else the one given, else UTF-16
/// or UTF-8 if they are that, else a detected code page, which a warning names together with `mend`.
std::string decode_text(std::string bytes, const std::string& encoding, const Source& source, std::string_view mend,
                        Problems& problems);

bool is_utf8(std::string_view bytes);
/// Bytes in a code page as UTF-8, as far as they can be read in it.
std::string from_code_page(std::string_view bytes, const std::string& code_page);
/// UTF-16 as UTF-8. Half a surrogate pair becomes the replacement character.
std::string from_utf16(std::u16string_view units);

/// As text that every output can hold and give back. Tabs and line feeds stay, another line end becomes a space,
/// another control character its visible symbol, and a stray byte its Latin-1 letter.
std::string without_controls(std::string text);

/// With each letter and its accents as one character. A Mac writes them apart, and the names would look alike but
/// differ.
std::string composed(std::string text);

}  // namespace shoptwin
