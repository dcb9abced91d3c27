// The readers that give text its meaning: tables, the YAML tree, and the loader of a scenario.
#include "scenarios/document/overlay.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/document/yaml_reader.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/load/variants.hpp"
#include "tests/fuzz/harnesses.hpp"

namespace shoptwin::fuzz {
namespace {

/// Whether it could have come from `decode_text`, as all YAML does.
bool is_decoded(const std::string& text) {
  return text.find_first_of(std::string_view("\0\r", 2)) == std::string::npos && is_utf8(text);
}

/// What the program has written must read back, so there a refusal is a finding too.
template <class Reading>
void require_to_read_back(const std::string& written, Reading write_again) {
  std::string again;
  try {
    Problems problems;
    again = write_again(problems);
  } catch (const InputError& refusal) {
    again = refusal.diagnostics.front().text();
  }
  if (again != written) fmt::print(stderr, "This was written:\n{}\nReading it back gave:\n{}\n", written, again);
  require(again == written);
}

}  // namespace

// The first byte chooses the kind of table. The file follows, and then the table's settings in YAML.
void tables(const std::string& input) {
  using enum TableKind;
  static const std::vector<std::vector<TableKind>> kinds{
      {orders}, {routings}, {machines}, {actuals}, {orders, routings}, {tools}, {routings, machines, tools}, {demand}};
  if (input.empty() || !is_decoded(input)) return;
  const std::vector<std::string> pieces = pieces_of(input.substr(1), 2);
  const Source file{"table", {}, true};
  const Source scenario{"shop.yaml", {}};
  Problems problems;
  const Node settings = pieces[1].empty() ? Node() : read_yaml(pieces[1], scenario, problems);
  const std::size_t kind = static_cast<unsigned char>(input[0] - '0') % kinds.size();
  read_tables(pieces[0], kinds[kind], file, Value(pieces[1].empty() ? nullptr : &settings, problems));
}

// The input is a document, an overlay, and a path that the overlay is set at.
void yaml(const std::string& input) {
  if (!is_decoded(input)) return;
  const std::vector<std::string> pieces = pieces_of(input, 3);
  const Source source{"shop.yaml", {}};
  Problems problems;
  Node root = read_yaml(pieces[0], source, problems);
  if (!root.is(Node::Kind::map)) return;
  if (!pieces[1].empty()) {
    Node overlay = read_yaml(pieces[1], source, problems);
    if (!pieces[2].empty()) overlay = overlay_for(root, split_path(pieces[2], {&source}), overlay, {&source});
    if (overlay.is(Node::Kind::map)) root = lay_over(root, overlay, &problems);
  }
  if (problems.errors() > 0 || root.entries().empty()) return;
  const std::string written = yaml_document(root);
  require_to_read_back(
      written, [&](Problems& again) { return yaml_document(read_yaml(written, source, again, Author::program)); });
}

// The input is a scenario, an overlay, and a --set.
void scenarios(const std::string& input) {
  if (!is_decoded(input)) return;
  const std::vector<std::string> pieces = pieces_of(input, 3);
  Problems problems;
  // The folder does not exist, so that relative includes find nothing.
  Document document = Document::from_text(pieces[0], "/nonexistent/shop.yaml", problems);
  if (!pieces[1].empty()) document = document.with_text(pieces[1], "/nonexistent/overlay.yaml", problems);
  if (!pieces[2].empty()) document = document.with(Overlays{{}, {pieces[2]}}, problems);
  const std::vector<Variant> variants = read_variants(document, problems);
  check_for_simulation(*variants.back().scenario, problems);
  const std::string stored = yaml_document(variants.back().scenario->document.root());
  require_to_read_back(stored, [&](Problems& again) {
    return yaml_document(read_scenario(Document::from_text(stored, "stored", again), again).document.root());
  });
}

}  // namespace shoptwin::fuzz
