#include <algorithm>

#include "scenarios/import/rows.hpp"

namespace shoptwin {
namespace {

double number_in(const Node* value, double otherwise) {
  return value == nullptr ? otherwise : parse_number(value->text).value.value_or(otherwise);
}

class OrderRows {
 public:
  OrderRows(OpenTable& table, bool repeats) : table_(table), repeats_(repeats), places_(table.grid.rows()) {
    const Column* quantity = table.header.find("quantity");
    counts_open_pieces_ = quantity != nullptr && is_open_quantity(table.header.heading(*quantity));
    orders_.reserve(table.grid.rows());
  }

  Node read() {
    read_rows(table_, [&](RowValues& row) { return take(row); });
    if (orders_.empty() && table_.problems().errors() == 0)
      table_.problems().warning(table_.origin(), "there are no orders below this header{}",
                                table_.account.skipped.empty() ? "" : ", apart from those left out");
    if (table_.settings.low_first) turn_priorities();
    std::vector<Node> entries;
    entries.reserve(orders_.size());
    for (Entry& order : orders_) {
      if (order.is_finished) continue;
      complete(order);
      entries.push_back(Node::of(Node::Kind::map, std::move(order.row.values), order.row.origin).as(*order.name));
    }
    return Node::of(Node::Kind::map, {Node::of(Node::Kind::map, std::move(entries), table_.origin()).as("orders")},
                    table_.origin());
  }

 private:
  struct Entry {
    const std::string* name;
    RowValues row;
    bool is_finished;
  };

  std::string_view take(RowValues& row) {
    Node name = row.take("order").value_or(Node());
    row.origin = name.origin;
    // A zero says as much as an empty cell, and need not be stored for each of many orders.
    // A time of day has joined its date.
    std::erase_if(row.values, [](const Node& value) {
      return (value.text == "0" && is_among(value.key, "lot_size finished")) || value.key.ends_with("_clock");
    });
    const auto [place, is_new] = places_.try_emplace(std::move(name.text), orders_.size());
    if (is_new) {
      const double quantity = number_in(row.find("quantity"), 1);
      const bool is_finished = quantity > 0 ? number_in(row.find("finished"), 0) >= quantity : counts_open_pieces_;
      // Most of the time that a long table takes goes into getting memory.
      row.values.shrink_to_fit();
      orders_.push_back({&place->first, std::move(row), is_finished});
    } else {
      add_row(orders_[place->second], row);
    }
    return orders_[place->second].is_finished ? "nothing is left to make" : "";
  }

  void add_row(Entry& order, RowValues& row) {
    if (!repeats_) {
      return table_.problems().error(row.origin, "order {} is given twice, first on line {}; rename or remove one",
                                     in_quotes(*order.name), order.row.origin.line);
    }
    ++table_.contents.further_rows[*order.name];
    for (Node& value : row.values) {
      const Node* known = order.row.find(value.key);
      if (known == nullptr) {
        order.row.values.push_back(std::move(value));
      } else if (known->text != value.text && spelling_key(known->text) != spelling_key(value.text)) {
        const std::string& header = table_.header.heading(*table_.header.find(value.key)).text;
        const Diagnostic error(
            Severity::error, value.origin,
            fmt::format("the rows of order {} disagree: its {} is {} here and {} on line {}; correct one, or if the "
                        "column is about the step, set `ignore: {}`",
                        in_quotes(*order.name), value.key, in_quotes(value.text), in_quotes(known->text),
                        known->origin.line, as_typed(header)));
        const std::string cause = "differs within an order: " + header;
        if (!is_among(value.key, "part quantity") && !table_.problems().has_cause(cause, value.origin))
          table_.lacks({"ignore", header}, "", fmt::format("the column {} differs within an order", in_quotes(header)));
        table_.problems().add_once(cause, error);
      }
    }
  }

  void complete(Entry& order) const {
    RowValues& row = order.row;
    const auto cell_of = [&](const Column& column) {
      return Origin{row.origin.source, row.origin.line, static_cast<int>(column.place) + 1};
    };
    if (const Column* quantity = table_.header.find("quantity"); quantity != nullptr && row.find("quantity") == nullptr)
      table_.problems().warning(cell_of(*quantity), "this row has no quantity, so it is for 1 piece; fill it in");
    if (row.find("part") != nullptr) return;
    if (const Column* part = table_.header.find("part")) {
      table_.problems().error(cell_of(*part), "this row has no part; fill it in, or remove the row");
    } else {
      row.values.insert(row.values.begin(), Node::of(*order.name, row.origin).as("part"));
    }
  }

  /// The least urgent becomes 1, so that an order without a priority still comes last.
  void turn_priorities() {
    double least_urgent = 0;
    for (Entry& order : orders_) least_urgent = std::max(least_urgent, number_in(order.row.find("priority"), 0));
    for (Entry& order : orders_) {
      if (Node* priority = order.row.find("priority"))
        priority->text = fmt::format("{:.0f}", least_urgent + 1 - number_in(priority, 0));
    }
  }

  OpenTable& table_;
  bool repeats_;
  bool counts_open_pieces_ = false;
  std::vector<Entry> orders_;
  std::unordered_map<std::string, std::size_t> places_;
};

}  // namespace

Node orders_of(OpenTable& table, bool repeats) { return OrderRows(table, repeats).read(); }

}  // namespace shoptwin
