#pragma once

#include "scenarios/import/files/formats.hpp"
#include "scenarios/import/header.hpp"
#include "scenarios/import/settings.hpp"

namespace shoptwin {

/// The row, or two rows, near the top in which most fields are found.
Header find_header(const Grid& grid, const TableSettings& settings);
/// The fields that a table of this kind must have, and this one lacks.
std::vector<std::string_view> missing_fields(const Header& header, TableKind kind);

/// What a grid looks like to a reader who has no settings; nothing if it is no table that is known.
std::optional<TableKind> likeliest_kind(const Grid& grid);
HeaderFit fit_of(const Grid& grid, const TableSettings& settings);

}  // namespace shoptwin
