#pragma once

#include <filesystem>
#include <vector>

#include "scenarios/import/fields.hpp"

namespace shoptwin {

/// Where one table was found.
struct Export {
  TableKind kind;
  std::filesystem::path file;
  std::string sheet;     ///< Empty where the file has only one.
  bool is_flat = false;  ///< It has routings, and the orders' own columns too.
  /// It has routings that can stand in for a table of orders: each is for one order, or for one part with its quantity.
  bool implies_orders = false;
  std::string names_orders{};  ///< The header of the parts, if they must name the orders too.
};

/// The tables in one file, by their headers. Throws an InputError if it cannot be read.
std::vector<Export> tables_in(const std::filesystem::path& path);

/// Tells the files' tables apart by their headers, and gives them in the order of their kinds. A flat file is two of
/// them. Throws an InputError unless there are routings, and orders or demand, and no kind twice.
std::vector<Export> tell_apart(const std::vector<std::filesystem::path>& files);

}  // namespace shoptwin
