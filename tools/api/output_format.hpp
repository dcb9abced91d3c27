#pragma once

#include <filesystem>
#include <initializer_list>

namespace shoptwin::api {

enum class Format { yaml, page, workbook, csv };

/// Which of the formats that a command can write an output's name asks for. Throws an InputError if it asks for
/// another; `what` names the output in that, like "a report".
///
/// A name whose ending is no kind of file, like /dev/stdout or best.2027-03-01, asks for YAML.
Format format_of(const std::filesystem::path& name, const char* what, std::initializer_list<Format> offered);

}  // namespace shoptwin::api
