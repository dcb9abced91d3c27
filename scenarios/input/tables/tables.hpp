#pragma once

#include <deque>
#include <filesystem>

#include "scenarios/input/tables/grid.hpp"
#include "scenarios/input/value.hpp"

namespace shoptwin {

/// The `orders` and `parts` that a `tables` section brings. Its files are added to `sources` and `files`.
Node read_tables(const Value& tables, std::deque<Source>& sources, std::vector<std::filesystem::path>& files);

/// The bytes of an orders table as a map of orders, or of a routings table as a map of parts.
Node read_table(std::string bytes, bool orders, const Source& source, const Value& settings);

}  // namespace shoptwin
