#pragma once

#include <filesystem>
#include <string>

#include "scenarios/input/diagnostics.hpp"

namespace shoptwin {

/// A file's bytes. Throws an InputError at `named_at` if it cannot be read or has more than `limit`.
std::string read_bytes(const std::filesystem::path& path, std::size_t limit, const Origin& named_at);

/// The bytes as UTF-8 with plain line ends. The encoding is that of a byte-order mark, else the one given, else UTF-16
/// or UTF-8 if they are that, else a detected code page, which a warning names together with `mend`.
std::string decode_text(std::string bytes, const std::string& encoding, const Source& source, std::string_view mend,
                        Problems& problems);

bool is_utf8(std::string_view bytes);

/// With each letter and its accents as one character. A Mac writes them apart, and the names would look alike but
/// differ.
std::string composed(std::string text);

}  // namespace shoptwin
