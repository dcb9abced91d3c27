#include "scenarios/input/tables/tables.hpp"

#include <algorithm>
#include <set>

#include "scenarios/input/document.hpp"
#include "scenarios/input/limits.hpp"
#include "scenarios/input/tables/cells.hpp"
#include "scenarios/input/text_file.hpp"

namespace shoptwin {
namespace {

using Header = HeaderSearch::Header;
using Kind = Node::Kind;

Grid read_grid(std::string bytes, const Source& source, const Value& settings, const HeaderSearch& search) {
  const Fit fit = [&](const Grid& grid) { return search.fit(grid); };
  if (bytes.starts_with("\xd0\xcf\x11\xe0")) {
    throw InputError({&source},
                     "this is an old .xls workbook, or one with a password; save it as a plain .xlsx or as CSV");
  }
  const bool workbook = bytes.starts_with("PK\x03\x04");
  if (const Value idle = settings[workbook ? "encoding" : "sheet"]) {
    idle.refuse(workbook ? "does not apply to a workbook; remove it" : "applies only to an xlsx workbook; remove it");
  }
  if (workbook) return read_workbook(bytes, settings["sheet"].text().value_or(""), source, fit);
  return read_delimited(decode_text(std::move(bytes), settings["encoding"].text().value_or(""), source,
                                    "name the right one with `encoding:`", settings.problems()),
                        source, fit);
}

/// Whether the row is no order or step, but a header again, a rule or a total. Only a total is worth a word.
bool is_furniture(const Grid& grid, const Header& header, std::size_t row, Problems& problems) {
  const auto text = [&](std::size_t at, const Column& column) { return grid.cell(at, column.place).text; };
  if (std::ranges::all_of(header.columns,
                          [&](const Column& column) { return text(row, column) == text(header.row, column); }))
    return true;
  std::string_view first;
  bool only_rules = true;
  for (std::size_t place = 0; place < grid.width(row) && only_rules; ++place) {
    first = grid.cell(row, place).text;
    only_rules = first.find_first_not_of("-=_+ ") == std::string_view::npos;
  }
  if (only_rules) return true;
  const auto missing = [&](const Column& column) {
    return column.field->need == Field::Need::required && text(row, column).empty();
  };
  if (std::ranges::none_of(header.columns, missing)) return false;
  const std::string word = lower_case(first.substr(0, first.find_first_of(" :")));
  const bool total = word == "total" || word == "totals" || word == "sum" || word == "grand" || word == "subtotal";
  if (!total && !(first.starts_with("# ") || first == "#")) return false;
  problems.warning(grid.origin(row, 0), "the row {} is left out as a {}", in_quotes(first),
                   total ? "total" : "comment");
  return true;
}

/// Hands each sound row's values, by their keys, to `take`.
template <class Take>
void read_rows(const Grid& grid, const Header& header, const Value& settings, Take take) {
  Problems& problems = settings.problems();
  Cells cells(grid, header, settings);
  for (std::size_t row = header.row + 1; row < grid.rows() && !problems.full(); ++row) {
    if (is_furniture(grid, header, row, problems)) continue;
    const std::size_t errors = problems.errors();
    if (grid.separator != 0 && grid.width(row) > grid.width(header.row)) {
      problems.error(
          grid.origin(row, grid.width(header.row)),
          "this row has more cells than the header; put a cell that holds {} in quotes, or give the column a header",
          in_quotes({&grid.separator, 1}));
      continue;
    }
    std::vector<Node> values;
    values.reserve(header.columns.size());
    for (const Column& column : header.columns) {
      const Field& field = *column.field;
      if (std::optional<Node> value = cells.read(row, column)) {
        values.push_back(std::move(*value));
      } else if (field.need == Field::Need::required && problems.errors() == errors) {
        problems.error(grid.origin(row, column.place), "this row has no {}; fill it in, or remove the row", field.key);
      } else if (field.key == "quantity" && problems.errors() == errors) {
        problems.warning(grid.origin(row, column.place), "this row has no quantity, so it is for 1 piece; fill it in");
      }
    }
    if (problems.errors() == errors) take(std::move(values));
  }
}

Node orders_of(const Grid& grid, const Header& header, const Value& settings) {
  std::vector<Node> orders;
  orders.reserve(grid.rows());
  std::unordered_map<std::string_view, int> lines(grid.rows());
  read_rows(grid, header, settings, [&](std::vector<Node> values) {
    const Node name = std::move(values.front());
    values.erase(values.begin());
    orders.push_back(Node::of(Kind::map, std::move(values), name.origin).as(name.text));
    if (const auto [first, is_new] = lines.try_emplace(orders.back().key, name.origin.line); !is_new) {
      settings.problems().error(name.origin, "order {} is given twice, first on line {}; rename or remove one",
                                in_quotes(name.text), first->second);
      orders.pop_back();
    }
  });
  if (orders.empty() && settings.problems().errors() == 0) {
    settings.problems().warning(grid.origin(header.row, 0), "there are no orders below this header");
  }
  return Node::of(Kind::map, std::move(orders), grid.origin(header.row, 0));
}

Node routing_of(std::map<int, std::vector<Node>>& steps, const Origin& origin) {
  std::vector<Node> routing;
  std::set<std::string> names;
  for (auto& [number, values] : steps) {
    const Origin at = values[0].origin;
    values.erase(values.begin(), values.begin() + 2);
    if (values[0].key != "name") values.insert(values.begin(), Node::of(fmt::format("op{}", number), at).as("name"));
    // Exports often describe two steps with the same word.
    while (!names.insert(values[0].text).second) values[0].text += fmt::format(" ({})", number);
    values[1].key = "machines";
    routing.push_back(Node::of(Kind::map, std::move(values), at));
  }
  return Node::of(Kind::map, {Node::of(Kind::list, std::move(routing), origin).as("routing")}, origin);
}

Node parts_of(const Grid& grid, const Header& header, const Value& settings) {
  std::vector<Node> parts;
  std::unordered_map<std::string, std::map<int, std::vector<Node>>> steps;
  read_rows(grid, header, settings, [&](std::vector<Node> values) {
    const auto number = Value(&values[1], settings.problems()).whole(0, 1'000'000'000);
    if (!number) return;
    if (!steps.contains(values[0].text)) parts.push_back(values[0]);
    std::vector<Node>& step = steps[values[0].text][*number];
    if (!step.empty()) {
      settings.problems().error(values[1].origin,
                                "step {} of {} is given twice, first on line {}; renumber or remove one", *number,
                                in_quotes(values[0].text), step[0].origin.line);
    }
    step = std::move(values);
  });
  for (Node& part : parts) part = routing_of(steps[part.text], part.origin).as(part.text);
  return Node::of(Kind::map, std::move(parts), grid.origin(header.row, 0));
}

}  // namespace

Node read_table(std::string bytes, bool orders, const Source& source, const Value& settings) {
  const HeaderSearch search(orders ? order_fields() : routing_fields(), settings["columns"]);
  const Grid grid = read_grid(std::move(bytes), source, settings, search);
  const std::optional<Header> header = search.find(grid, settings.problems());
  if (!header) return Node::map({});
  return orders ? orders_of(grid, *header, settings) : parts_of(grid, *header, settings);
}

Node read_tables(const Value& tables, std::deque<Source>& sources, std::vector<std::filesystem::path>& files) {
  const std::size_t errors = tables.problems().errors();
  std::vector<Node> sections;
  for (const bool orders : {false, true}) {
    const Value settings = tables.with_keys("tables")[orders ? "orders" : "routings"];
    const Value file = settings.is(Kind::map) ? settings.with_keys("table").needs("file") : settings;
    const auto name = file.text();
    if (!name) continue;
    const auto& path = files.emplace_back(file_named(*name, file.origin()));
    const Source* const named_in = tables.origin().source;
    const Source& source =
        sources.emplace_back(Source{path.string(), named_in != nullptr ? named_in->time_unit : std::nullopt});
    sections.push_back(read_table(read_bytes(path, limits::kTableBytes, file.origin()), orders, source, settings)
                           .as(orders ? "orders" : "parts"));
  }
  // With rows missing, whatever names them would add errors that are none.
  if (tables.problems().errors() > errors) tables.problems().stop_on_errors();
  return Node::of(Kind::map, std::move(sections), tables.origin());
}

}  // namespace shoptwin
