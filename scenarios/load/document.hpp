#pragma once

#include <deque>
#include <filesystem>

#include "scenarios/document/yaml_reader.hpp"
#include "scenarios/import/tables.hpp"
#include "scenarios/load/amendments.hpp"
#include "scenarios/load/expansion.hpp"

namespace shoptwin {

/// What the command line lays over a scenario: first the files, then the settings, each like `path=value`.
struct Overlays {
  std::vector<std::filesystem::path> with;
  std::vector<std::string> set;
  /// These two come last, and also hold against whatever is laid over the scenario later, such as a variant.
  std::optional<std::int64_t> seed{};
  std::optional<std::int64_t> replications{};
  /// For trying out a file before it is written: the text to read in its place, for the main file or one of `with`.
  std::map<std::filesystem::path, std::string> texts{};

  bool empty() const { return with.empty() && set.empty() && !seed && !replications; }
};

/// A scenario's files laid over each other, before their values are read. Every function here notes what it can go on
/// from in `problems`, and throws an InputError otherwise.
class Document {
 public:
  /// Throws `UnreadTables` if the YAML is sound and only its tables cannot be read.
  static Document from_file(const std::filesystem::path& path, const Overlays& overlays, Problems& problems);
  /// From text that the program wrote. Messages call it `name`.
  static Document from_text(const std::string& text, const std::string& name, Problems& problems);
  /// From the scenario of a stored run, which has its tables' values in it.
  static Document from_store(const std::string& text, const std::string& name, Problems& problems);

  Document with(const Overlays& overlays, Problems& problems) const;
  /// An overlay within one of this document's files may include others and name tables, as a file does.
  Document with(const Node& overlay, Problems& problems) const;
  /// An overlay within one of this document's files, laid over those that it includes.
  Node with_its_includes(const Node& overlay, Problems& problems) const { return expand(overlay, problems).root; }
  /// With a file that `optimize` wrote, in any release, as advice.
  Document with_advice(const std::filesystem::path& path, Problems& problems) const;
  Document with_text(const std::string& text, const std::string& name, Problems& problems) const;
  Document without(std::initializer_list<std::string_view> keys) const;
  Document only(std::initializer_list<std::string_view> keys) const;
  /// Without the key `demand`, and the accounts of the tables that gave it.
  Document without_demand() const;
  /// As it is read and stored: with its tables reconciled, and a start `today` as a date.
  Document settled() const;
  /// With the values of the files that its keys name, such as NC programs, in `root()`. The functions above go on
  /// working on the tree as it was written, and give a document that must be expanded anew.
  Document expanded(Problems& problems) const;

  const Node& root() const { return expanded_ ? *expanded_ : all_.root; }
  /// The model and process behind a part of an expanded document. Null for any other part, and in a stored run.
  const CadPart* cad_part(const std::string& name) const {
    return cad_parts_.contains(name) ? cad_parts_.at(name).get() : nullptr;
  }
  const std::vector<TableAccount>& tables() const { return all_.tables; }
  /// Every file that has been read, for this document or any that it is related to.
  std::vector<std::filesystem::path> files() const;
  /// The tables that the scenario and its --with files name, from the bottom up, even those that another replaces.
  const std::vector<NamedTable>& named_tables() const { return shelf_->named_tables; }

 private:
  /// What documents made from each other share, and their Nodes point into.
  struct Shelf {
    std::deque<Source> sources;
    std::vector<std::filesystem::path> files;
    std::vector<std::filesystem::path> open;
    std::map<std::filesystem::path, std::string> texts;
    std::vector<NamedTable> named_tables;
    std::vector<TableAccount> faulty_tables;
    std::size_t bytes = 0;
    std::optional<Duration> main_time_unit;
    ExpansionCache expansion;
  };

  /// A copy to change, which has no expansion.
  Document as_written() const;

  Node parse(const std::string& text, const std::string& name, Author author, Problems& problems) const;
  // All YAML is read before any table, because an upper file may amend a lower one's tables.
  FileTree read(const std::filesystem::path& path, const Origin& named_at, const std::vector<std::string>& settings,
                Problems& problems) const;
  FileTree with_includes(const Node& file, Problems& problems) const;
  /// `known` has the names in all YAML files, and in the tables below this one.
  Layer flattened(const FileTree& tree, const RestOfScenario& known, Problems& problems) const;
  /// An overlay that comes when the tables below it have been read.
  Layer expand(const FileTree& tree, Problems& problems) const;
  Layer expand(const Node& file, Problems& problems) const { return expand(with_includes(file, problems), problems); }
  Node apply(const Node& base, const std::string& setting, Problems& problems) const;
  void pin(const std::string& key, std::optional<std::int64_t> value);
  /// Lays the pinned values over all others.
  void apply_pinned(Problems& problems);

  std::shared_ptr<Shelf> shelf_ = std::make_shared<Shelf>();
  Layer all_;
  std::optional<Node> expanded_;
  CadParts cad_parts_;
  std::vector<Node> pinned_;  ///< Entries of `simulation` that no later overlay can change.
};

/// The tables of a scenario have errors. `document` has no values, but names them all and accounts for the faulty ones.
class UnreadTables : public InputError {
 public:
  UnreadTables(const InputError& error, Document so_far) : InputError(error), document(std::move(so_far)) {}

  Document document;
};

}  // namespace shoptwin
