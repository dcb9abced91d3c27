#include "scenarios/input/tables/rows.hpp"

namespace shoptwin {
namespace {

/// Makes the cells `charge_pieces` and `charge_wait` the map `charge: {pieces, wait}`, and the like.
void join_cells(RowValues& row, const std::string& map, std::initializer_list<const char*> keys) {
  std::vector<Node> values;
  for (const char* key : keys) {
    if (std::optional<Node> cell = row.take(map + "_" + key)) values.push_back(std::move(*cell).as(key));
  }
  if (values.empty()) return;
  const Origin origin = values.front().origin;
  row.values.push_back(Node::of(Node::Kind::map, std::move(values), origin).as(map));
}

}  // namespace

Node machines_of(OpenTable& table) {
  std::vector<Node> machines;
  std::unordered_map<std::string, int> lines;
  read_rows(table, [&](RowValues& row) {
    const Node name = row.take("machine").value_or(Node());
    if (const auto [first, is_new] = lines.try_emplace(name.text, name.origin.line); !is_new) {
      table.problems().error(name.origin,
                             "work centre {} is given twice, first on line {}; give it one row, with its `count`",
                             in_quotes(name.text), first->second);
    }
    std::erase_if(row.values, [](const Node& value) {
      return is_among(value.key, "magazine pallets charge_pieces") && value.text == "0";
    });
    join_cells(row, "charge", {"pieces", "wait"});
    join_cells(row, "first_piece", {"machine", "time"});
    for (Node& value : row.values) {
      if (!is_among(value.key, "crew setup_crew")) continue;
      std::vector<Node> crews;
      for (std::string& crew : split_list(value.text, ",;|")) crews.push_back(Node::of(std::move(crew), value.origin));
      value = Node::of(Node::Kind::list, std::move(crews), value.origin).as(value.key);
    }
    machines.push_back(Node::of(Node::Kind::map, std::move(row.values), name.origin).as(name.text));
    return std::string_view();
  });
  return Node::of(Node::Kind::map, {Node::of(Node::Kind::map, std::move(machines), table.origin()).as("machines")},
                  table.origin());
}

}  // namespace shoptwin
