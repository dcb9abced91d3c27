#include "scenarios/import/questions.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/import/open_table.hpp"

namespace shoptwin {
namespace {

using Choices = std::vector<TableAccount::Choice>;

Choices any_column_as(std::string_view key, const TableAccount& table) {
  Choices choices;
  for (const TableAccount::Column& column : table.columns) {
    if (!column.header.empty()) choices.push_back(column_choice(key, column.header));
  }
  return choices;
}

TableAccount::Question priority_question(const Node& word) {
  constexpr int kLowest = -2;
  constexpr int kHighest = 5;
  TableAccount::Question question{
      fmt::format("the priority {} is a word; higher numbers go first", in_quotes(word.key)), {}};
  for (int rank = kLowest; rank <= kHighest; ++rank) {
    question.choices.push_back({fmt::format("It is {}{}", rank, rank == 0 ? ", like an order without one" : ""),
                                fmt::format("values: {{priority: {{{}: {}}}}}", as_typed(word.key), rank)});
  }
  return question;
}

}  // namespace

TableAccount::Choice column_choice(std::string_view key, std::string_view header) {
  return {fmt::format("{} is the {}", in_quotes(header), key),
          fmt::format("columns: {{{}: {}}}", key, as_typed(header))};
}

TableAccount::Choice ignore_choice(std::string_view header) {
  return {"It does not matter", "ignore: " + as_typed(header)};
}

TableAccount::Choice except_choice(std::string_view header, const std::vector<std::string>& values) {
  std::vector<Node> typed;
  std::vector<std::string> quoted;
  for (const std::string& value : values) {
    typed.push_back(Node::of(value));
    quoted.push_back(in_quotes(value));
  }
  return {"Leave out the rows with " + listed(quoted, "or"),
          fmt::format("except: {{{}: {}}}", as_typed(header), yaml_line(Node::list(std::move(typed))))};
}

TableAccount::Choice only_choice(std::string_view header, const std::string& value) {
  return {"Take only the rows with " + in_quotes(value),
          fmt::format("only: {{{}: {}}}", as_typed(header), as_typed(value))};
}

TableAccount::Choice choice_for_word(const TableAccount::FilteredColumn& column, const std::string& word) {
  std::vector<Node> words;
  for (const std::string& listed_word : column.listed) words.push_back(Node::of(listed_word));
  words.push_back(Node::of(word));
  return {fmt::format("{} the rows with {} too", column.keeps ? "Take" : "Leave out", in_quotes(word)),
          fmt::format("{}: {{{}: {}}}", column.keeps ? "only" : "except", as_typed(column.header),
                      yaml_line(Node::list(std::move(words))))};
}

TableAccount::Choice one_name_choice(std::string_view key, std::string_view from, std::string_view to) {
  return {"They are the same", fmt::format("values: {{{}: {{{}: {}}}}}", key, as_typed(from), as_typed(to))};
}

Choices decimal_choices() {
  return {{"Numbers have a decimal point", "decimal: point"}, {"Numbers have a decimal comma", "decimal: comma"}};
}

Choices unit_choices(std::string_view key, std::initializer_list<std::string_view> units) {
  Choices choices;
  for (const std::string_view unit : units)
    choices.push_back({fmt::format("Its unit is {}", unit), fmt::format("units: {{{}: {}}}", key, unit)});
  return choices;
}

TableAccount::Question question_for(const Node& setting, const std::string& reason, const TableAccount& table) {
  if (setting.key == "dates")
    return {reason, {{"The day is first", "dates: day-first"}, {"The month is first", "dates: month-first"}}};
  if (setting.key == "decimal") return {reason, decimal_choices()};
  if (setting.key == "fill_down") return {reason, {{"They go on from the row above", "fill_down: true"}}};
  const Node& inner = setting.entries().front();
  if (setting.key == "ignore") return {reason, {ignore_choice(inner.key)}};
  if (setting.key == "columns") return {reason, any_column_as(inner.key, table)};
  if (setting.key == "values") return priority_question(inner.entries().front());
  return {reason, inner.text == "pcs/h" ? unit_choices(inner.key, {"pcs/h", "pcs/min"})
                                        : unit_choices(inner.key, {"s", "min", "h", "d", "min/100", "h/100"})};
}

std::vector<TableAccount::Question> questions_about(const TableAccount& table,
                                                    const std::vector<Diagnostic>& messages) {
  std::vector<TableAccount::Question> questions = table.mends;
  std::erase_if(questions, [](const TableAccount::Question& question) { return question.choices.empty(); });
  for (const auto& [setting, reason] : table.lacks)
    questions.push_back(question_for(setting.entries().front(), reason, table));
  std::vector<std::string> unknown;
  for (const Diagnostic& one : messages) {
    const std::string part = in_quotes(one.unknown.second);
    if (one.file == table.source->name && one.unknown.first == "part" && !contains(unknown, part))
      unknown.push_back(part);
  }
  constexpr std::size_t kMostNamed = 5;
  if (table.kind == TableKind::orders && !unknown.empty()) {
    questions.push_back({"there is no routing for " + listed(unknown, "and", kMostNamed),
                         {{"Leave such orders out; every result will list them", "unknown_parts: skip"}}});
  }
  if (table.kind == TableKind::demand && !unknown.empty()) {
    questions.push_back({"there is no routing for " + listed(unknown, "and", kMostNamed),
                         {{"Leave the demand for such parts out", "unknown_parts: skip"}}});
  }
  for (const TableAccount::OpenPoint& point : table.open_points) questions.push_back(point.question);
  return questions;
}

}  // namespace shoptwin
