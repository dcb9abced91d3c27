// The rows of the table `tools`.
#include <algorithm>
#include <set>

#include "planner/core/words.hpp"
#include "scenarios/import/rows.hpp"

namespace shoptwin {
namespace {

constexpr std::size_t kMostToolsNamed = 5;

class ToolTable {
 public:
  ToolTable(OpenTable& table, const RestOfScenario& known) : table_(table) {
    for (const Node* tool : known.declared("tools")) {
      if (tool->find("life") != nullptr) wear_elsewhere_.insert(tool->key);
    }
  }

  Node read() {
    read_rows(table_, [&](RowValues& row) {
      take(row);
      return std::string_view();
    });
    ask_about_zero_counts();
    tell_of_missing_lives();
    return Node::of(Node::Kind::map, {Node::of(Node::Kind::map, std::move(tools_), table_.origin()).as("tools")},
                    table_.origin());
  }

 private:
  void take(RowValues& row) {
    const Node name = row.take("tool").value_or(Node());
    if (const auto [first, is_new] = lines_.try_emplace(name.text, name.origin.line); !is_new) {
      return table_.problems().add_once(
          "a tool is given twice",
          {Severity::error, name.origin,
           fmt::format("tool {} is given twice, first on line {}; give it one row, with its `count` or `sisters`. If "
                       "another column names the tools, say so with `columns: {{tool: HEADER}}`",
                       in_quotes(name.text), first->second)});
    }
    if (const Node* count = row.find("count"); count != nullptr && is_zero(*count)) {
      if (uncounted_.empty())
        first_uncounted_ = table_.grid.cell(row.row, table_.header.find("count")->place).as_shown();
      uncounted_.push_back(name);
    }
    std::erase_if(row.values, [](const Node& value) { return value.key != "on_hand" && is_zero(value); });
    const auto needs_life = [](const Node& value) { return is_among(value.key, "price replace_time on_hand"); };
    if (row.find("life") == nullptr && !wear_elsewhere_.contains(name.text) &&
        std::ranges::any_of(row.values, needs_life))
      lifeless_.push_back(name);
    tools_.push_back(Node::of(Node::Kind::map, std::move(row.values), name.origin).as(name.text));
  }

  static std::string names_of(const std::vector<Node>& tools) {
    std::vector<std::string> names;
    for (const Node& tool : tools) names.push_back(in_quotes(tool.text));
    return listed(names, "and", kMostToolsNamed);
  }

  /// A zero may be one that nobody filled in, or a tool that the shop does not have.
  void ask_about_zero_counts() {
    if (uncounted_.empty()) return;
    const std::string setting = fmt::format("values: {{count: {{{}: \"\"}}}}", as_typed(first_uncounted_));
    table_.ask(
        uncounted_.front().origin, fmt::format("the count of {} is 0, which is read as no limit", names_of(uncounted_)),
        "if copies are scarce, fill in their number; if that is right, set", setting, {{"That is right", setting}});
  }

  /// A long list always has some tools without a life, so it takes a list without any to get a warning.
  void tell_of_missing_lives() {
    if (lifeless_.empty()) return;
    const std::string what = fmt::format("without a `life`, {} {} never replaced or paid for", names_of(lifeless_),
                                         lifeless_.size() == 1 ? "is" : "are");
    if (table_.header.find("life") != nullptr || !wear_elsewhere_.empty()) return table_.account.notes.push_back(what);
    table_.problems().warning(lifeless_.front().origin,
                              "{}; export their lives too, or name that column with `columns: {{life: HEADER}}`", what);
  }

  OpenTable& table_;
  std::set<std::string> wear_elsewhere_;  ///< The tools that the rest of the scenario gives a `life`.
  std::vector<Node> tools_;
  std::map<std::string, int> lines_;
  std::vector<Node> uncounted_;  ///< The names of the tools whose count is 0,
  std::string first_uncounted_;  ///< and that count as it is written.
  std::vector<Node> lifeless_;   ///< The names of those with values that count only with a `life`.
};

}  // namespace

Node tool_table_of(OpenTable& table, const RestOfScenario& known) { return ToolTable(table, known).read(); }

}  // namespace shoptwin
