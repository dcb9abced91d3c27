#include "reports/pages/sheet_json.hpp"

namespace shoptwin {

const char* kind_of_column(const Sheet& sheet, std::size_t column) {
  const Cell::Type type = sheet.type_of(column);
  return type == Cell::Type::text                                  ? "text"
         : type == Cell::Type::date || type == Cell::Type::instant ? "date"
                                                                   : "number";
}

Json sheet_json(const Sheet& sheet) {
  Json columns = Json::array();
  for (std::size_t c = 0; c < sheet.headers.size(); ++c)
    columns.push_back({{"key", sheet.headers[c]}, {"label", sheet.heading(c)}, {"kind", kind_of_column(sheet, c)}});
  Json rows = Json::array();
  for (const std::vector<Cell>& row : sheet.rows) {
    Json& cells = rows.emplace_back(Json::array());
    for (const Cell& cell : row)
      cells.push_back(cell.value || cell.alarming ? Json::array({cell.text, or_null(cell.value), cell.alarming})
                                                  : Json(cell.text));
  }
  Json whole{{"columns", std::move(columns)}, {"left_out", sheet.left_out}};
  whole["rows"] = std::move(rows);
  return whole;
}

}  // namespace shoptwin
