#pragma once

#include <filesystem>
#include <optional>

#include "scenarios/document/node.hpp"
#include "scenarios/import/fields.hpp"

namespace shoptwin {

/// A YAML file with those that it includes, before any of their tables is read.
struct FileTree {
  Node file;
  std::vector<FileTree> includes{};
  std::optional<Node> tables_before{};  ///< Its `tables` as they were written, if an amendment has changed them.
};

/// An entry under `tables`.
struct NamedTable {
  TableKind kind;
  std::filesystem::path named;  ///< The file that it names, by which `amend_tables` knows it.
  std::filesystem::path read;   ///< The file that is read for it.
};

/// The file that an entry under `tables` names. Empty if it names none, which is an error once the table is read.
std::filesystem::path file_of_table(const Node& table);

/// Lays each entry under `amend_tables` over the table that it names. The trees lie on each other, the lowest first.
/// Gives all their tables in that order.
std::vector<NamedTable> amend_tables(std::span<FileTree> trees, Problems& problems);

/// For a variant, an option or a stored run, whose tables have been read: notes an error for each `amend_tables`.
void refuse_amendments(const FileTree& tree, Problems& problems);

}  // namespace shoptwin
