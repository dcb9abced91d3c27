#include "scenarios/document/yaml_writer.hpp"

#include <algorithm>

#include "scenarios/document/spelling.hpp"

namespace shoptwin {
namespace {

using Kind = Node::Kind;

bool needs_quotes(std::string_view text) {
  const auto safe = [](char c) {
    return is_digit(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') ||
           std::string_view("+-_./% ").find(c) != std::string_view::npos;
  };
  return text.empty() || !std::ranges::all_of(text, safe) || text.front() == ' ' || text.back() == ' ' ||
         text.front() == '%' || text == "-" || text.starts_with("- ") || text.starts_with("---") ||
         text.starts_with("...") || lower_case(text) == "null";
}

void write_text(std::string& out, std::string_view text) {
  if (!needs_quotes(text)) {
    out += text;
    return;
  }
  out += '"';
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    // Written as it is, a no-break space could be taken for an indent when the file is read.
    if (text.substr(at).starts_with("\u00a0")) {
      out += "\\u00a0";
      ++at;
      continue;
    }
    if (letter == '"' || letter == '\\') out += '\\';
    if (static_cast<unsigned char>(letter) < ' ' || letter == '\x7f') {
      out += fmt::format("\\x{:02x}", static_cast<int>(letter));
    } else {
      out += letter;
    }
  }
  out += '"';
}

std::string with_unit(const Node& node) {
  const std::optional<Duration> unit = node.origin.source->time_unit;
  const std::int64_t length = parse_duration(node.text, unit).value.value_or(kNoTime).count();
  if (length % 60'000 == 0) return fmt::format("{}min", length / 60'000);
  return length % 1000 == 0 ? fmt::format("{}s", length / 1000) : fmt::format("{}ms", length);
}

void write_flow(std::string& out, const Node& node) {
  if (node.is(Kind::text)) return write_text(out, node.in_time_unit ? with_unit(node) : node.text);
  if (node.is(Kind::null)) {
    out += node.text.empty() ? "null" : node.text;
    return;
  }
  out += node.is(Kind::list) ? '[' : '{';
  for (const Node& child : node.entries()) {
    if (&child != node.entries().data()) out += ", ";
    if (node.is(Kind::map)) {
      write_text(out, child.key);
      out += ": ";
    }
    if (!child.is(Kind::blank)) write_flow(out, child);
  }
  out += node.is(Kind::list) ? ']' : '}';
}

bool is_flat(const Node& node) {
  // Between brackets, a blank item at the end would be lost.
  if (node.is(Kind::list) && !node.entries().empty() && node.entries().back().is(Kind::blank)) return false;
  return std::ranges::none_of(node.entries(), [](const Node& child) { return child.children != nullptr; });
}

/// Writes what follows a key's colon or an item's dash.
void write_block(std::string& out, const Node& node, std::size_t indent, bool after_dash) {
  if (node.is(Kind::blank) ||
      (is_flat(node) && node.entries().size() <= (node.is(Kind::map) ? 10 : 40) && indent > 0)) {
    out += node.is(Kind::blank) ? "" : " ";
    if (!node.is(Kind::blank)) write_flow(out, node);
    out += '\n';
    return;
  }
  if (indent > 0) out += after_dash ? ' ' : '\n';
  for (const Node& child : node.entries()) {
    if (!std::exchange(after_dash, false)) out.append(indent, ' ');
    if (node.is(Kind::map)) write_text(out, child.key);
    out += node.is(Kind::map) ? ':' : '-';
    write_block(out, child, indent + 2, node.is(Kind::list));
  }
}

}  // namespace

std::string yaml_document(const Node& root) {
  std::string out;
  write_block(out, root, 0, false);
  return out;
}

std::string yaml_line(const Node& node) {
  std::string out;
  write_flow(out, node);
  return out;
}

}  // namespace shoptwin
