#include "scenarios/load/amendments.hpp"

#include <algorithm>

#include "scenarios/document/overlay.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/document/value.hpp"

namespace shoptwin {
namespace {

namespace fs = std::filesystem;

bool is_same_place(const fs::path& a, const fs::path& b) {
  // A file that a newer one has replaced need not be there any more.
  std::error_code ignored;
  return fs::absolute(a, ignored).lexically_normal() == fs::absolute(b, ignored).lexically_normal() ||
         fs::equivalent(a, b, ignored);
}

class Amender {
 public:
  explicit Amender(Problems& problems) : problems_(problems) {}

  void walk(FileTree& tree) {
    for (FileTree& include : tree.includes) walk(include);
    const Node* section = tree.file.find("tables");
    for (std::size_t kind = 0; section != nullptr && kind < kTableNames.size(); ++kind) {
      const Node* table = section->find(kTableNames[kind]);
      if (table == nullptr || file_of_table(*table).empty()) continue;
      tables_.push_back({static_cast<TableKind>(kind), file_of_table(*table), file_of_table(*table)});
      homes_.push_back(&tree);
    }
    // A copy, because amending one of its own tables changes the file.
    const Node file = tree.file;
    const Value amendments(file.find("amend_tables"), problems_);
    amendments.with_keys("amend_tables");
    for (std::size_t kind = 0; kind < kTableNames.size(); ++kind) {
      for (const Value& entry : amendments[kTableNames[kind]].entries()) amend(static_cast<TableKind>(kind), entry);
    }
  }

  const std::vector<NamedTable>& tables() const { return tables_; }

 private:
  void amend(TableKind kind, const Value& entry) {
    if (!entry.is(Node::Kind::map)) return entry.refuse("must be a map of the table's settings, like {file: new.csv}");
    const fs::path named = file_named(entry.key(), entry.node().key_origin());
    const auto found = std::find_if(tables_.rbegin(), tables_.rend(), [&](const NamedTable& table) {
      return table.kind == kind && is_same_place(table.named, named);
    });
    if (found == tables_.rend()) {
      return problems_.warning(
          entry.node().key_origin(),
          "this has no effect, because no table of {} in an earlier file names {}; correct or remove it",
          table_name(kind), in_quotes(entry.key()));
    }
    FileTree& tree = *homes_[found.base() - 1 - tables_.begin()];
    Node& home = tree.file;
    const Node& section = *home.find("tables");
    if (!tree.tables_before) tree.tables_before = section;
    Node table = *section.find(table_name(kind));
    if (!table.is(Node::Kind::map)) table = Node::of(Node::Kind::map, {Node(table).as("file")}, table.origin);
    table = lay_over(table, entry.node()).as(std::string(table_name(kind)));
    found->read = file_of_table(table);
    home = home.with_entry(section.with_entry(table));
  }

  Problems& problems_;
  std::vector<NamedTable> tables_;
  std::vector<FileTree*> homes_;  ///< For each table, the file that names it.
};

}  // namespace

fs::path file_of_table(const Node& table) {
  const Node* name = table.is(Node::Kind::map) ? table.find("file") : &table;
  return name != nullptr && name->is(Node::Kind::text) ? file_named(name->text, name->origin) : fs::path();
}

std::vector<NamedTable> amend_tables(std::span<FileTree> trees, Problems& problems) {
  Amender amender(problems);
  for (FileTree& tree : trees) amender.walk(tree);
  return amender.tables();
}

void refuse_amendments(const FileTree& tree, Problems& problems) {
  for (const FileTree& include : tree.includes) refuse_amendments(include, problems);
  if (const Node* amendments = tree.file.find("amend_tables")) {
    problems.error(amendments->key_origin(),
                   "`amend_tables` comes too late here, because the tables have been read; name the table again under "
                   "`tables`, with `replaces: true`");
  }
}

}  // namespace shoptwin
