#include "scenarios/load/document.hpp"

#include <algorithm>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/overlay.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/document/today.hpp"
#include "scenarios/import/export_doubts.hpp"
#include "scenarios/load/advice.hpp"

namespace shoptwin {
namespace {

namespace fs = std::filesystem;

/// Such a setting changes what the main file reads, so it must be made before that is read.
bool is_about_files(std::string_view setting) {
  const std::string_view section = setting.substr(0, setting.find_first_of(".="));
  return section == "include" || section == "tables" || section == "amend_tables" || section == "time_unit";
}

void settle_time_unit(const Node& file, Source& source, Problems& problems) {
  const Value unit(file.find("time_unit"), problems);
  const auto name = unit.text();
  source.time_unit = name ? parse_unit(*name) : std::nullopt;
  if (!name || source.time_unit) return;
  unit.refuse("is not a unit; use s, min, h or d");
  source.time_unit = std::chrono::minutes(1);
}

/// Text pasted from a web page or a mail is often indented with no-break spaces.
std::string with_plain_indents(std::string text) {
  if (text.find("\u00a0") == std::string::npos) return text;
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool between = plain.empty() || std::string_view(" \n:,-").find(plain.back()) != std::string_view::npos;
    const bool no_break = between && text.compare(i, 2, "\u00a0") == 0;
    plain += no_break ? ' ' : text[i];
    i += no_break ? 1 : 0;
  }
  return plain;
}

RestOfScenario with_names_of(RestOfScenario known, const FileTree& tree) {
  for (const FileTree& include : tree.includes) known = with_names_of(std::move(known), include);
  return known.with(tree.file);
}

/// Warns of each table that `amend_tables` has given a newer file, if that looks wrong beside the one that it replaces.
void compare_with_replaced(const Layer& read, const Node& tables_before, const RestOfScenario& known,
                           Problems& problems) {
  const auto is_replaced = [&](const TableAccount& table) {
    const Node* before = tables_before.find(table_name(table.kind));
    return !table.is_confirmed && table.kind != TableKind::actuals && before != nullptr &&
           file_of_table(*before) != table.source->name;
  };
  if (std::ranges::none_of(read.tables, is_replaced)) return;
  Problems unheard;
  std::deque<Source> sources;
  std::vector<fs::path> files;
  try {
    const Node comparable = tables_before.without({"actuals"});
    const Layer earlier = read_tables(Value(&comparable, unheard), known, sources, files);
    unheard.stop_on_errors();
    for (const TableAccount& table : read.tables) {
      const auto old = std::ranges::find(earlier.tables, table.kind, &TableAccount::kind);
      if (is_replaced(table) && old != earlier.tables.end()) warn_of_doubts(table, *old, problems);
    }
  } catch (const InputError&) {
    // A file that has been replaced need not be there any more, or be readable.
  }
}

/// A scenario without a `name` has its file's.
Node named_after(const fs::path& path, const Node& root) {
  if (root.find("name") != nullptr) return root;
  const Node name = Node::of(without_controls(path.stem().string())).as("name");
  return lay_over(Node::of(Node::Kind::map, {name}, root.origin), root.without({"name"}));
}

}  // namespace

Node Document::parse(const std::string& text, const std::string& name, Author author, Problems& problems) const {
  Source& source = shelf_->sources.emplace_back(Source{name, {}});
  Node file = read_yaml(text, source, problems, author);
  if (file.is(Node::Kind::blank)) return Node::of(Node::Kind::map, {}, {&source, 1, 1});
  if (!file.is(Node::Kind::map)) {
    throw InputError(file.origin, "this is not a scenario, which is a map of sections like `machines:` and `orders:`");
  }
  const Value format(file.find("format"), problems);
  if (format.whole(1, 1'000'000).value_or(1) != 1) {
    throw InputError(format.origin(), "this scenario is in a newer format than 1; install a newer Shoptwin");
  }
  settle_time_unit(file, source, problems);
  return file;
}

FileTree Document::read(const fs::path& path, const Origin& named_at, const std::vector<std::string>& settings,
                        Problems& problems) const {
  if (is_among(lower_case(path.extension().string()), ".step .stp .p21")) {
    const std::string why = fmt::format(
        "this is a CAD model, not a scenario; `shoptwin features {0}` shows what is in it. To plan it, write a "
        "scenario with "
        "`machines: {{vmc: {{kind: mill}}}}` and `parts: {{my-part: {{cad: {0}, material: aluminium}}}}`",
        printable(path.string()));
    throw InputError::in_file(path.string(), why);
  }
  const auto given = shelf_->texts.find(path);
  std::string bytes = given != shelf_->texts.end() ? given->second : read_bytes(path, limits::kScenarioBytes, named_at);
  const fs::path identity = fs::weakly_canonical(path);
  if (contains(shelf_->open, identity)) {
    throw InputError(named_at,
                     fmt::format("{} includes itself, in a loop; remove this include", in_quotes(path.string())));
  }
  shelf_->files.push_back(path);
  shelf_->bytes += bytes.size();
  if (shelf_->open.size() > limits::kIncludeDepth || shelf_->files.size() > limits::kFiles ||
      shelf_->bytes > limits::kScenarioBytes) {
    throw InputError(named_at,
                     fmt::format("the includes pass a limit ({} deep, {} files, {} MiB together); include fewer",
                                 limits::kIncludeDepth, limits::kFiles, limits::kScenarioBytes >> 20));
  }
  const Source undecoded{path.string(), {}};
  const std::string text =
      with_plain_indents(decode_text(std::move(bytes), "", undecoded, "save it as UTF-8", problems));
  Node file = parse(text, path.string(), Author::user, problems);
  Source& source = shelf_->sources.back();
  for (const std::string& setting : settings) file = apply(file, setting, problems);
  settle_time_unit(file, source, problems);
  if (shelf_->files.size() == 1) shelf_->main_time_unit = source.time_unit;
  shelf_->open.push_back(identity);
  FileTree whole = with_includes(file, problems);
  shelf_->open.pop_back();
  return whole;
}

FileTree Document::with_includes(const Node& file, Problems& problems) const {
  FileTree tree{file};
  for (const Value& include : Value(file.find("include"), problems).items()) {
    if (const auto name = include.text())
      tree.includes.push_back(read(file_named(*name, include.origin()), include.origin(), {}, problems));
  }
  return tree;
}

Layer Document::expand(const FileTree& tree, Problems& problems) const {
  refuse_amendments(tree, problems);
  return flattened(tree, with_names_of(RestOfScenario().with(all_.root), tree), problems);
}

Layer Document::flattened(const FileTree& tree, const RestOfScenario& known, Problems& problems) const {
  const Node& file = tree.file;
  Layer below{Node::of(Node::Kind::map, {}, file.origin)};
  for (const FileTree& include : tree.includes)
    below = stacked(below, flattened(include, known.with(below.root), problems));
  if (const Value tables(file.find("tables"), problems); tables) {
    const std::size_t errors = problems.errors();
    const Layer read = read_tables(tables, known.with(below.root), shelf_->sources, shelf_->files);
    // With rows missing, whatever names them would add errors that are none.
    if (problems.errors() > errors) {
      shelf_->faulty_tables = read.tables;
      problems.stop_on_errors();
    }
    if (tree.tables_before) compare_with_replaced(read, *tree.tables_before, known.with(below.root), problems);
    below = stacked(below, read, &problems);
  }
  below.root = lay_over(below.root, file.without({"include", "tables", "amend_tables", "time_unit", "format"}));
  return below;
}

Node Document::apply(const Node& base, const std::string& setting, Problems& problems) const {
  const Source& source = shelf_->sources.emplace_back(Source{"--set " + printable(setting), shelf_->main_time_unit});
  const Origin origin{&source};
  bool in_name = false;
  const auto equals = std::ranges::find_if(setting, [&](char letter) {
    in_name = in_name != (letter == '"');
    return letter == '=' && !in_name;
  });
  if (equals == setting.end() || trimmed({equals + 1, setting.end()}).empty() || !is_utf8(setting)) {
    throw InputError(origin, "write it as path=value, like machines.vmc.count=3; the value null removes");
  }
  // The value's own line and column would only confuse.
  const auto placeless = [&](const auto& self, Node node) -> Node {
    std::vector<Node> children;
    for (const Node& child : node.entries()) children.push_back(self(self, child));
    node.children = Node::list(std::move(children)).children;
    node.origin = origin;
    node.key_line = 0;
    return node;
  };
  const Node value = placeless(placeless, read_yaml({equals + 1, setting.end()}, source, problems));
  const std::vector<std::string> path = split_path(trimmed({setting.begin(), equals}), origin);
  const Node overlay = overlay_for(base, path, value, origin);
  // A misspelt name would add a machine that nothing uses, and pass for a change that does not help.
  const Node* section =
      path.size() == 2 && (path[0] == "machines" || path[0] == "fixtures") ? base.find(path[0]) : nullptr;
  if (section != nullptr && section->find(path[1]) == nullptr) {
    problems.warning(origin, "there was no {} under {}, so this adds it; check the name", in_quotes(path[1]), path[0]);
  }
  return lay_over(base, overlay, &problems);
}

void Document::pin(const std::string& key, std::optional<std::int64_t> value) {
  if (!value) return;
  const Source& source = shelf_->sources.emplace_back(Source{"--" + key, {}});
  pinned_.push_back(Node::of(std::to_string(*value), {&source}).as(key));
}

void Document::apply_pinned(Problems& problems) {
  for (const Node& value : pinned_)
    all_.root = lay_over(all_.root, overlay_for(all_.root, {"simulation", value.key}, value, value.origin), &problems);
}

Document Document::from_file(const fs::path& path, const Overlays& overlays, Problems& problems) {
  std::vector<std::string> early;
  Overlays late{{}, {}, overlays.seed, overlays.replications};
  for (const std::string& setting : overlays.set) (is_about_files(setting) ? early : late.set).push_back(setting);
  Document document;
  document.shelf_->texts = overlays.texts;
  std::vector<FileTree> trees{document.read(path, {}, early, problems)};
  for (const fs::path& overlay : overlays.with) trees.push_back(document.read(overlay, {}, {}, problems));
  document.shelf_->named_tables = amend_tables(trees, problems);
  RestOfScenario known;
  for (const FileTree& tree : trees) known = with_names_of(std::move(known), tree);
  try {
    document.all_ = document.flattened(trees.front(), known, problems);
    document.all_.root = named_after(path, document.all_.root);
    for (const FileTree& overlay : std::span(trees).subspan(1))
      document.all_ =
          stacked(document.all_, document.flattened(overlay, known.with(document.all_.root), problems), &problems);
  } catch (const InputError& error) {
    document.all_ = {Node::map({}), document.shelf_->faulty_tables};
    throw UnreadTables(error, document);
  }
  document = document.with(late, problems);
  warn_of_incomplete_tables(document.all_, problems);
  return document;
}

Document Document::from_text(const std::string& text, const std::string& name, Problems& problems) {
  Document document;
  document.all_ = document.expand(document.parse(text, name, Author::program, problems), problems);
  return document;
}

Document Document::from_store(const std::string& text, const std::string& name, Problems& problems) {
  Document document = from_text(text, name, problems);
  document.shelf_->sources.front().is_record = true;
  return document;
}

Document Document::as_written() const {
  Document copy = *this;
  copy.expanded_.reset();
  copy.cad_parts_.clear();
  return copy;
}

Document Document::expanded(Problems& problems) const {
  Document changed = *this;
  changed.expanded_ = with_files_expanded(all_.root, shelf_->expansion, changed.cad_parts_, problems);
  return changed;
}

std::vector<fs::path> Document::files() const {
  std::vector<fs::path> all = shelf_->files;
  all.insert(all.end(), shelf_->expansion.files.begin(), shelf_->expansion.files.end());
  return all;
}

Document Document::settled() const {
  Document changed = as_written();
  changed.all_ = reconciled(all_);
  changed.all_.root = with_today_as_date(changed.all_.root);
  return changed;
}

Document Document::with(const Overlays& overlays, Problems& problems) const {
  Document changed = as_written();
  for (const fs::path& path : overlays.with)
    changed.all_ = stacked(changed.all_, expand(read(path, {}, {}, problems), problems), &problems);
  for (const std::string& setting : overlays.set) {
    changed.all_.root = apply(changed.all_.root, setting, problems);
    if (is_about_files(setting)) throw InputError("--set " + printable(setting) + " needs a scenario file; use --with");
  }
  changed.pin("seed", overlays.seed);
  changed.pin("replications", overlays.replications);
  changed.apply_pinned(problems);
  return changed;
}

Document Document::with(const Node& overlay, Problems& problems) const {
  Document changed = as_written();
  changed.all_ = stacked(all_, expand(overlay, problems), &problems);
  changed.apply_pinned(problems);
  return changed;
}

Document Document::with_advice(const fs::path& path, Problems& problems) const {
  Layer overlay = expand(read(path, {}, {}, problems), problems);
  overlay.root = as_advice(overlay.root);
  Document changed = as_written();
  changed.all_ = stacked(all_, overlay, &problems);
  changed.apply_pinned(problems);
  return changed;
}

Document Document::with_text(const std::string& text, const std::string& name, Problems& problems) const {
  return with(parse(text, name, Author::program, problems), problems);
}

Document Document::without_demand() const {
  Document changed = without({"demand"});
  std::erase_if(changed.all_.tables, [](const TableAccount& table) { return table.kind == TableKind::demand; });
  return changed;
}

Document Document::only(std::initializer_list<std::string_view> keys) const {
  std::vector<Node> kept;
  std::ranges::copy_if(all_.root.entries(), std::back_inserter(kept),
                       [&](const Node& entry) { return contains(keys, entry.key); });
  Document changed = as_written();
  changed.all_.root = all_.root.with_entries(std::move(kept));
  return changed;
}

Document Document::without(std::initializer_list<std::string_view> keys) const {
  Document changed = as_written();
  changed.all_.root = all_.root.without(keys);
  return changed;
}

}  // namespace shoptwin
