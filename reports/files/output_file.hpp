#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace shoptwin {

/// Throws an InputError if the file is one of the inputs, is a database, or could not be written.
void check_output(const std::filesystem::path& path, const std::vector<std::filesystem::path>& inputs);

/// Writes the file whole or not at all; an older one stays until the new one is safe. Throws an InputError.
void write_output(const std::filesystem::path& path, std::string_view bytes);

}  // namespace shoptwin
