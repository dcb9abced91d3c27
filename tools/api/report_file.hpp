#pragma once

#include "scenarios/experiment/capacity.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin::api {

/// Throws an InputError unless the name ends in .html, .xlsx or .csv.
void check_report_name(const std::filesystem::path& path);

/// Writes the kind of report that the name's ending asks for.
void write_report(const std::filesystem::path& path, const Study& study, const Run& run, const Capacity& capacity);

}  // namespace shoptwin::api
