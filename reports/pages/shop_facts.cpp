#include "reports/pages/shop_facts.hpp"

#include <algorithm>
#include <fstream>

#include "reports/pages/sheet_json.hpp"
#include "reports/text/inspection.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/document/today.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/import/questions.hpp"

namespace shoptwin {
namespace {

/// Empty where the file is no plain text.
std::string quoted_line(const Diagnostic& error) {
  constexpr std::size_t kLongest = 300;
  const std::string ending = lower_case(std::filesystem::path(error.file).extension().string());
  if (error.line <= 0 || !is_among(ending, ".yaml .yml .csv .tsv .txt")) return "";
  std::ifstream file(error.file, std::ios::binary);
  for (int line = 1; line < error.line && file; ++line) file.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
  std::string text;
  for (char letter = 0; text.size() < kLongest && file.get(letter) && letter != '\n' && letter != '\r';) text += letter;
  return text.find('\0') == std::string::npos ? without_controls(text) : "";
}

Json columns_facts(const TableAccount& table) {
  Json columns = Json::array();
  for (const TableAccount::Column& column : table.columns) {
    const bool is_read = column.use == TableAccount::Column::Use::read;
    columns.push_back({{"header", column.header},
                       {"use", use_text(column)},
                       {"keys", is_read ? Json(column.keys) : Json::array()},
                       {"unit", column.unit},
                       {"is_time", is_read && field_of(table.kind, column.keys.front())->type == Field::Type::duration},
                       {"is_used", column.use != TableAccount::Column::Use::unused &&
                                       column.use != TableAccount::Column::Use::ignored}});
  }
  return columns;
}

Json account_facts(const TableAccount& table, const std::vector<Diagnostic>& messages) {
  Json skipped = Json::array();
  for (const auto& [reason, count] : table.skipped) skipped.push_back(fmt::format("{} left out: {}", count, reason));
  for (const std::string& note : table.notes) skipped.push_back(note);
  Json keys = Json::array();
  for (const Field& field : fields_of(table.kind)) keys.push_back(field.key);
  return {{"kind", table_name(table.kind)},
          {"file", table.source->name},
          {"sheet", table.sheet},
          {"rows", table.rows},
          {"summary", rows_text(table)},
          {"skipped", std::move(skipped)},
          {"columns", columns_facts(table)},
          {"fields", std::move(keys)},
          {"questions", questions_json(questions_about(table, messages))},
          {"first_rows", table.first_rows.empty() ? Json() : sheet_json(first_rows_sheet(table))}};
}

template <class Things>
Json counted_facts(const Things& things) {
  Json all = Json::array();
  for (const auto& thing : things) {
    all.push_back({{"name", thing.name}, {"count", thing.count}});
    // A form changes `count`, which for a crew is the number at the start.
    if constexpr (requires { thing.absences; }) all.back()["count"] = thing.count_at(kNoTime);
  }
  return all;
}

Json machines_facts(const Shop& shop) {
  Json all = Json::array();
  for (const MachineGroup& group : shop.machines)
    all.push_back(
        {{"name", group.name}, {"count", group.unlimited ? Json("unlimited") : Json(group.count_at(kNoTime))}});
  return all;
}

/// A part that only orders' own routings know has `is_own`.
Json parts_facts(const Shop& shop) {
  std::map<std::string, bool> is_own;
  for (const Product& part : shop.parts) {
    bool& own = is_own.try_emplace(part.name, true).first->second;
    own = own && static_cast<bool>(part.owner);
  }
  Json all = Json::array();
  for (const auto& [name, own] : is_own) all.push_back({{"name", name}, {"is_own", own}});
  return all;
}

std::string iso_minute(LocalTime time) {
  return fmt::format("{:04}-{:02}-{:02} {:02}:{:02}", time.year(), time.month(), time.day(), time.hour(),
                     time.minute());
}

}  // namespace

std::string digest_of(const std::string& text) { return fmt::format("{:016x}", std::hash<std::string>()(text)); }

Json questions_json(const std::vector<TableAccount::Question>& questions) {
  Json all = Json::array();
  for (const TableAccount::Question& question : questions) {
    Json choices = Json::array();
    for (const auto& [words, setting] : question.choices) choices.push_back({{"words", words}, {"setting", setting}});
    all.push_back({{"what", question.what}, {"choices", std::move(choices)}});
  }
  return all;
}

std::string fingerprint_of(const Document& document) { return digest_of(yaml_document(document.root())); }

Json messages_json(const std::vector<Diagnostic>& messages) {
  // A verdict may have a finding for each of many orders.
  constexpr std::size_t kMostMessages = 200;
  Json all = Json::array();
  for (const Diagnostic& one : std::span(messages).first(std::min(messages.size(), kMostMessages))) {
    const bool is_error = one.severity == Severity::error;
    all.push_back(findings_json({one}).front());
    all.back().update({{"column", one.column}, {"quoted", is_error && one.code.empty() ? quoted_line(one) : ""}});
    if (!one.unknown.first.empty()) all.back()["unknown"] = one.unknown.second;
  }
  return all;
}

Json table_facts(const Document& document, const std::vector<Diagnostic>& messages) {
  Json named = Json::array();
  std::string edition;
  for (const NamedTable& table : document.named_tables()) {
    named.push_back({{"kind", table_name(table.kind)}, {"named", table.named.string()}, {"file", table.read.string()}});
    std::error_code absent;
    if (table.kind != TableKind::actuals)
      edition += fmt::format("{} {}\n", table.read.string(),
                             std::filesystem::last_write_time(table.read, absent).time_since_epoch().count());
  }
  Json tables = Json::array();
  for (const TableAccount& table : document.tables()) tables.push_back(account_facts(table, messages));
  return {{"named", std::move(named)}, {"tables", std::move(tables)}, {"edition", digest_of(edition)}};
}

Json shop_facts(const Scenario& scenario) {
  const Shop& shop = scenario.shop;
  Json orders = Json::array();
  for (const Order& order : shop.orders) orders.push_back(order.name);
  const LocalTime start = shop.clock.local(kNoTime);
  const auto at_that_time = [&](LocalDate date) {
    return iso_minute(LocalTime(date) + (start - LocalTime(shop.clock.date(0))));
  };
  const LocalTime saturday = cctz::next_weekday(shop.clock.date(0), cctz::weekday::saturday);
  const LocalDate today = today_in(zone_named(shop.clock.zone_name()).value_or(cctz::utc_time_zone()));
  return {{"name", scenario.name},
          {"currency", scenario.currency},
          {"timezone", shop.clock.zone_name()},
          {"start", iso_minute(start)},
          {"start_text", shop.clock.text(kNoTime)},
          {"days_since_start", today - shop.clock.date(0)},
          {"start_today", at_that_time(today)},
          {"day_after_start", at_that_time(shop.clock.date(1))},
          {"next_saturday", iso_minute(saturday).substr(0, std::string_view("2027-03-06").size())},
          {"machines", machines_facts(shop)},
          {"crews", counted_facts(shop.crews)},
          {"fixtures", counted_facts(shop.fixtures)},
          {"parts", parts_facts(shop)},
          {"orders", std::move(orders)},
          {"fingerprint", fingerprint_of(scenario.document)}};
}

}  // namespace shoptwin
