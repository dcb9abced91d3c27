#include "reports/pages/page_template.hpp"

#include <kainjow/mustache.hpp>

#include "reports/files/embedded.hpp"
#include "reports/pages/sheet_json.hpp"

namespace shoptwin {
namespace {

namespace mustache = kainjow::mustache;

mustache::data data_of(const Json& value) {
  if (value.is_object()) {
    mustache::data object;
    for (const auto& [key, inner] : value.items()) object.set(key, data_of(inner));
    return object;
  }
  if (value.is_array()) {
    mustache::data list(mustache::data::type::list);
    for (const Json& item : value) list.push_back(data_of(item));
    return list;
  }
  // An empty text leaves its section out.
  if (value.is_string() && !value.get_ref<const std::string&>().empty()) return value.get<std::string>();
  if (value.is_number()) return value.dump();
  return value.is_boolean() && value.get<bool>();
}

std::string rendered(std::string_view text, const mustache::data& data) {
  mustache::mustache page{std::string(text)};
  std::string html = page.render(data);
  if (!page.is_valid()) throw std::logic_error("a page template is broken: " + page.error_message());
  return html;
}

/// With a line end where a narrow table may break it: before a time of day, or before an interval.
std::string breakable(const Cell& cell) {
  std::string text = cell.text;
  const std::size_t at = cell.type == Cell::Type::instant ? text.rfind(' ')
                         : cell.value                     ? text.find(" (")
                                                          : std::string::npos;
  if (at != std::string::npos) text[at] = '\n';
  return text;
}

}  // namespace

std::string fill_template(std::string_view name, const Json& values) {
  mustache::data data = data_of(values);
  for (const auto& [key, file] : {std::pair{"style", "style.css"},
                                  {"chart_js", "chart.min.js"},
                                  {"common_js", "common.js"},
                                  {"chart_kit_js", "chart_kit.js"},
                                  {"charts_js", "charts.js"},
                                  {"calibration_js", "calibration.js"},
                                  {"gantt_js", "gantt.js"},
                                  {"months_js", "months.js"},
                                  {"tables_js", "tables.js"}}) {
    const std::string_view text = embedded(file);
    data.set(key, std::string(text.substr(0, text.rfind("//# sourceMappingURL"))));
  }
  for (const std::string section :
       {"heat", "heat-legend", "answer", "months", "decision", "variants", "cells", "schedule", "picture", "sentence"})
    data.set(section + "_html", mustache::partial([section] { return std::string(embedded(section + ".html")); }));
  return rendered(embedded(name), data);
}

std::string fill_text(std::string_view text, const Json& values) { return rendered(text, data_of(values)); }

Json table_values(const Sheet& sheet, const std::vector<std::size_t>& unbroken) {
  if (sheet.rows.empty()) return false;
  std::vector<std::string> styles;
  Json headers = Json::array();
  for (std::size_t c = 0; c < sheet.headers.size(); ++c) {
    styles.emplace_back(kind_of_column(sheet, c));
    headers.push_back({{"text", sheet.heading(c)}, {"kind", styles[c]}});
  }
  Json rows = Json::array();
  for (const auto& row : sheet.rows) {
    Json cells = Json::array();
    for (std::size_t c = 0; c < row.size(); ++c) {
      const bool is_whole = c < unbroken.size() && row[c].text.size() <= unbroken[c];
      cells.push_back({{"text", breakable(row[c])},
                       {"kind", styles[c] + (row[c].alarming ? " alarm" : "") + (is_whole ? " whole" : "")},
                       {"value", row[c].value ? fmt::format("{}", *row[c].value) : ""}});
    }
    rows.push_back({{"cells", std::move(cells)}});
  }
  const Json values{{"headers", std::move(headers)},
                    {"rows", std::move(rows)},
                    {"left_out", sheet.left_out > 0 ? Json(sheet.left_out) : Json(false)}};
  return {{"table", fill_text(embedded("table.html"), values)}};
}

std::string script_safe(const Json& value) {
  std::string safe;
  for (const char letter : dumped(value)) {
    if (letter == '<') {
      safe += "\\u003c";
    } else {
      safe += letter;
    }
  }
  return safe;
}

}  // namespace shoptwin
