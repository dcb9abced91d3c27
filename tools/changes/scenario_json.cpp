#include "tools/changes/scenario_json.hpp"

#include <algorithm>

#include "scenarios/document/spelling.hpp"
#include "tools/changes/yaml_values.hpp"

namespace shoptwin::changes {
namespace {

/// Whether every reader of JSON would write this number back with the same letters. 023900 and 1.50 stay text.
bool is_plain_number(std::string_view text) {
  constexpr std::size_t kMostDigits = 15;
  if (text.starts_with('-') && text != "-0") text.remove_prefix(1);
  const std::size_t point = std::min(text.find('.'), text.size());
  const std::string_view whole = text.substr(0, point);
  if (text.size() > kMostDigits || !all_digits(whole) || (whole.size() > 1 && whole.starts_with('0'))) return false;
  return point == text.size() ||
         (all_digits(text.substr(point + 1)) && !text.ends_with('0') && !text.starts_with("0.0000"));
}

class JsonWriter {
 public:
  std::string text;
  Json order = Json::array();

  void write(const Node& node) {
    if (node.is(Node::Kind::text)) {
      text += is_plain_number(node.text) || node.text == "true" || node.text == "false" ? node.text : dumped(node.text);
    } else if (node.is(Node::Kind::list)) {
      write_list(node);
    } else if (node.is(Node::Kind::null)) {
      // In a list, null is a name like any other.
      text += dumped(node.text.empty() ? "null" : node.text);
    } else {
      write_map(node);
    }
  }

 private:
  void write_list(const Node& list) {
    text += '[';
    for (const Node& item : list.entries()) {
      if (&item != list.entries().data()) text += ',';
      path_.push_back(std::to_string(&item - list.entries().data()));
      write(item);
      path_.pop_back();
    }
    text += ']';
  }

  void write_map(const Node& map) {
    text += '{';
    std::vector<std::string_view> names;
    for (const Node& entry : map.entries()) {
      if (entry.is(Node::Kind::null)) continue;
      text.append(names.empty() ? "" : ",").append(dumped(entry.key)).append(":");
      names.push_back(entry.key);
      path_.push_back(entry.key);
      write(entry);
      path_.pop_back();
    }
    text += '}';
    if (names.size() > 1 && std::ranges::any_of(names, all_digits))
      order.push_back({{"path", path_}, {"names", names}});
  }

  Path path_;
};

}  // namespace

std::string scenario_members(const Node& root) {
  JsonWriter writer;
  writer.write(root);
  return fmt::format(R"("scenario":{},"order":{})", writer.text, dumped(writer.order));
}

}  // namespace shoptwin::changes
