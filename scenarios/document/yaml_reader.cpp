#include "scenarios/document/yaml_reader.hpp"

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>
#include <unordered_map>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"

namespace shoptwin {
namespace {

using Kind = Node::Kind;

/// Stands for a bare `<<` as a key, which a quoted one, being a name, must not be taken for.
constexpr std::string_view kMerge{"\0<<", 3};
constexpr const char* kTabs =
    "this line is indented with a tab; YAML needs spaces, so replace each tab with two spaces";

InputError too_deep(const Origin& origin) {
  return {origin,
          fmt::format("this is nested more than {} levels deep, the limit; check the brackets", limits::kNesting)};
}

/// What a value comes to with its aliases expanded.
struct Bulk {
  std::size_t values = 1;
  std::size_t bytes = 0;
  std::size_t depth = 0;
};

/// Builds Nodes from yaml-cpp's events. Its own tree drops repeated keys, ignores `<<`, and is many times the size.
class Builder : public YAML::EventHandler {
 public:
  Builder(const std::string& text, const Source& source, const std::set<int>& tabbed, Problems& problems, Author author)
      : text_(text), source_(source), tabbed_(tabbed), problems_(problems), author_(author) {}

  Node root;

  void OnDocumentStart(const YAML::Mark& mark) override { document_ = mark; }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    Node node = Node::of(Kind::blank, {}, origin(mark));
    const bool is_value = !open_.empty() && open_.back().key;
    for (const std::string_view word : {"null", "Null", "NULL", "~"}) {
      if (mark.pos < 0 ||
          !std::string_view(text_).substr(std::min<std::size_t>(mark.pos, text_.size())).starts_with(word))
        continue;
      // The mark of a blank value is that of the next key, which may itself begin with such a word.
      const std::size_t after = text_.find_first_not_of(' ', mark.pos + word.size());
      if (is_value && after != std::string::npos && std::string_view(",]}#\n").find(text_[after]) == std::string::npos)
        continue;
      node.kind = Kind::null;
      node.text = word;
    }
    if (node.is(Kind::blank) && is_value) node.origin = open_.back().key->origin;
    add(std::move(node), {}, anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) throw InputError(origin(mark), "this alias stands inside its own anchor; remove it");
    count(found->second.second, origin(mark));
    add(found->second.first, found->second.second, 0);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    check_indent(mark);
    if (tag != "?" && tag != "!" && !tag.starts_with("tag:yaml.org")) {
      problems_.error(origin(mark), "{} is a YAML tag, which has no meaning here; put the value in quotes",
                      in_quotes(tag));
    }
    if (tag == "?" && join_decimals(mark, value)) return;
    const Bulk bulk{1, value.size(), 0};
    count(author_ == Author::user ? bulk : Bulk{0, 0, 0}, origin(mark));
    const bool merges =
        tag == "?" && value == "<<" && !open_.empty() && open_.back().kind == Kind::map && !open_.back().key;
    const auto is_control = [](char byte) {
      return static_cast<unsigned char>(byte) < ' ' && byte != '\n' && byte != '\t';
    };
    // yaml-cpp gives the escapes \_ and \N as bare bytes, which are mended here too.
    std::string text = merges ? std::string(kMerge) : without_controls(value);
    if (std::ranges::any_of(value, is_control))
      problems_.warning(origin(mark), "this text holds a control character, so it is read as {}; remove it",
                        in_quotes(text));
    add(Node::of(std::move(text), origin(mark)), bulk, anchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value style) override {
    open(Kind::list, mark, anchor, style);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value style) override {
    open(Kind::map, mark, anchor, style);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

  Origin origin(const YAML::Mark& mark) const { return {&source_, mark.line + 1, mark.column + 1}; }
  Origin document() const { return origin(document_); }

 private:
  struct Open {
    Kind kind;
    Origin origin;
    YAML::anchor_t anchor;
    bool flow;
    std::vector<Node> children;
    std::optional<Node> key;
    Bulk bulk;
    bool drop_blank = false;
  };

  void check_indent(const YAML::Mark& mark) const {
    if ((open_.empty() || !open_.back().flow) && tabbed_.contains(mark.line + 1))
      throw InputError({&source_, mark.line + 1, 1}, kTabs);
  }

  /// Between brackets YAML splits `1,5 h` at its comma. Puts that together again.
  bool join_decimals(const YAML::Mark& mark, const std::string& value) {
    if (open_.empty() || mark.pos < 2 || value.empty() || !is_digit(value[0])) return false;
    Open& into = open_.back();
    const std::size_t at = mark.pos;
    if (!into.flow || into.key || into.children.empty() || at + value.size() > text_.size()) return false;
    if (text_[at - 1] != ',' || !is_digit(text_[at - 2]) || !all_digits(into.children.back().text)) return false;
    const std::size_t after = text_.find_first_not_of(' ', at + value.size());
    if (after != std::string::npos && text_[after] == ':') return false;
    const bool has_unit = !all_digits(value) && (value.ends_with('%') || parse_duration(value, std::nullopt).value);
    if (into.kind == Kind::list && !has_unit) return false;
    into.children.back().text += "," + without_controls(value);
    into.drop_blank = into.kind == Kind::map;
    return true;
  }

  void count(const Bulk& bulk, const Origin& at) {
    total_.values += bulk.values;
    total_.bytes += bulk.bytes;
    if (open_.size() + bulk.depth > limits::kNesting) throw too_deep(at);
    if (total_.values <= limits::kValues && total_.bytes <= limits::kExpandedBytes) return;
    throw InputError(at, fmt::format("with its aliases expanded the file has more than {} values or {} MiB, the limit; "
                                     "use fewer aliases, and `tables` for long lists",
                                     limits::kValues, limits::kExpandedBytes >> 20));
  }

  void open(Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor, YAML::EmitterStyle::value style) {
    check_indent(mark);
    count({author_ == Author::user ? 1U : 0U, 0, 1}, origin(mark));
    const bool flow = style == YAML::EmitterStyle::Flow || (!open_.empty() && open_.back().flow);
    open_.push_back({kind, origin(mark), anchor, flow, {}, {}, {1, 0, 1}});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    if (done.kind == Kind::map) done.children = distinct(std::move(done.children));
    done.children.shrink_to_fit();
    add(Node::of(done.kind, std::move(done.children), done.origin), done.bulk, done.anchor);
  }

  /// The entries with each `<<` replaced by what it brings. The map's own entries win, and then the earlier merged.
  std::vector<Node> distinct(std::vector<Node> entries) {
    std::unordered_map<std::string_view, int> lines;
    bool plain = true;
    for (const Node& entry : entries) {
      const auto [first, is_new] = lines.try_emplace(entry.key, entry.key_line);
      plain = plain && is_new && entry.key != kMerge;
      if (is_new || entry.key == kMerge) continue;
      problems_.error(entry.key_origin(), "{} is given twice, first on line {}; rename or remove one of them",
                      in_quotes(entry.key), first->second);
    }
    if (plain) return entries;
    std::vector<Node> all;
    std::set<std::string_view> taken;
    for (const Node& entry : entries) {
      if (entry.key != kMerge) {
        if (taken.insert(entry.key).second) all.push_back(entry);
        continue;
      }
      for (const Node& merged : entry.items()) {
        if (!merged.is(Kind::map)) problems_.error(entry.key_origin(), "`<<` takes a map, like `<<: *standard`");
        for (const Node& brought : merged.is(Kind::map) ? merged.entries() : std::span<const Node>()) {
          if (lines.try_emplace(brought.key, 0).second) all.push_back(brought);
        }
      }
    }
    return all;
  }

  void add(Node node, const Bulk& bulk, YAML::anchor_t anchor) {
    if (anchor != 0) anchors_.insert_or_assign(anchor, std::pair(node, bulk));
    if (open_.empty()) {
      root = std::move(node);
      return;
    }
    Open& into = open_.back();
    if (std::exchange(into.drop_blank, false)) return;
    into.bulk = {into.bulk.values + bulk.values, into.bulk.bytes + bulk.bytes,
                 std::max(into.bulk.depth, bulk.depth + 1)};
    if (into.kind == Kind::map && !into.key) {
      if (node.text.empty())
        throw InputError(node.origin, "a name is missing or is not plain text here; write `name: value`");
      into.key = std::move(node);
      return;
    }
    if (into.key) {
      node.key = std::move(into.key->text);
      node.key_line = into.key->origin.line;
      node.key_column = into.key->origin.column;
      into.key.reset();
    }
    into.children.push_back(std::move(node));
  }

  const std::string& text_;
  const Source& source_;
  const std::set<int>& tabbed_;
  Problems& problems_;
  Author author_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, std::pair<Node, Bulk>> anchors_;
  Bulk total_;
  YAML::Mark document_;
};

/// The lines that have content behind a tab.
std::set<int> tabbed_lines(std::string_view text) {
  std::set<int> lines;
  for (int line = 1; !text.empty() && lines.size() < 100'000; ++line) {
    const std::string_view row = text.substr(0, text.find('\n'));
    const std::size_t content = row.find_first_not_of(" \t");
    if (content != std::string_view::npos && row[content] != '#' && row.find('\t') < content) lines.insert(line);
    text.remove_prefix(std::min(text.size(), row.size() + 1));
  }
  return lines;
}

/// yaml-cpp reads a bracket to its end before it reports any of it, so a flood of them must be caught beforehand.
/// Brackets in quotes and comments count too, which is why the mark is far above the real limit.
void refuse_bracket_flood(std::string_view text, const Source& source) {
  std::size_t depth = 0;
  int line = 1;
  for (const char letter : text) {
    if (letter == '\n') ++line;
    if ((letter == ']' || letter == '}') && depth > 0) --depth;
    if ((letter == '[' || letter == '{') && ++depth > 200 * limits::kNesting) throw too_deep({&source, line});
  }
}

}  // namespace

Node read_yaml(const std::string& text, const Source& source, Problems& problems, Author author) {
  if (author == Author::user) refuse_bracket_flood(text, source);
  const std::set<int> tabbed = tabbed_lines(text);
  std::istringstream stream(text);
  Builder builder(text, source, tabbed, problems, author);
  try {
    YAML::Parser parser(stream);
    parser.HandleNextDocument(builder);
    Node root = std::exchange(builder.root, {});
    for (int extra = 0; parser.HandleNextDocument(builder); ++extra) {
      if (builder.root.is(Kind::blank) && extra < 10) continue;
      throw InputError(builder.document(),
                       "the scenario has ended before this; check the indentation, and remove any `---` above");
    }
    return root;
  } catch (const YAML::Exception& error) {
    const Origin at = builder.origin(error.mark);
    if (!tabbed.empty() && *tabbed.begin() <= at.line + 1) throw InputError({&source, *tabbed.begin(), 1}, kTabs);
    throw InputError(at, fmt::format("this is not valid YAML ({}); check the indentation, colons, brackets and quotes "
                                     "here and just above",
                                     printable(error.msg)));
  }
}

}  // namespace shoptwin
