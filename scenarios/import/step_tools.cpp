#include "scenarios/import/step_tools.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/import/questions.hpp"

namespace shoptwin {

void StepTools::Sightings::add(const Origin& at) {
  if (count++ == 0) first = at;
}

std::string StepTools::Sightings::others() const {
  return count > 1 ? fmt::format(" (and on {})", counted(static_cast<long long>(count) - 1, "more line")) : "";
}

void StepTools::read(RowValues& row) {
  if (const Node* any = row.find("tools"); any != nullptr && table_.listed_tools(*any).items().size() > 1) {
    lists_.add(any->origin);
    if (table_.settings.any_tool) row.values.push_back(Node::of("true", any->origin).as("any_tool"));
  }
  std::optional<Node> time = row.take("tool_time");
  Node* tools = row.find("tool_set");
  if (tools != nullptr) *tools = table_.listed_tools(*tools);
  const std::size_t count = tools != nullptr ? tools->items().size() : 0;
  if (count > 1) lists_.add(tools->origin);
  if (tools != nullptr && count == 0) row.take("tool_set");
  if (time && count == 1) {
    *tools = Node::of(Node::Kind::map, {std::move(*time).as(tools->items()[0].text)}, tools->origin).as("tool_set");
  } else if (time && row.find("time") == nullptr) {
    // Without a tool of its own, it is the time of the step.
    row.values.push_back(std::move(*time).as("time"));
  }
}

RowValues* StepTools::row_continued_by(StepRows& step, RowValues& row) const {
  if (table_.header.find("tool_set") == nullptr || table_.settings.same_step == TableSettings::SameStep::in_turn)
    return nullptr;
  const auto first = std::ranges::find(step.rows, row.find("machine")->text,
                                       [](RowValues& other) { return other.find("machine")->text; });
  if (first == step.rows.end()) return nullptr;
  const Node* known = first->find("tool_set");
  const Node* more = row.find("tool_set");
  if (known == nullptr && more == nullptr) return nullptr;
  // The same tool with the same time is likelier a row that is given twice than a second cut.
  const Node* timed = more != nullptr && more->is(Node::Kind::map) ? &more->entries().front() : nullptr;
  const Node* before = timed != nullptr && known != nullptr ? known->find(timed->key) : nullptr;
  return before != nullptr && before->text == timed->text ? nullptr : &*first;
}

void StepTools::join(RowValues& first, RowValues& row) {
  for (Node& value : row.values) {
    Node* known = first.find(value.key);
    if (known == nullptr) {
      first.values.push_back(std::move(value));
    } else if (value.key == "tool_set") {
      join_tools(*known, value);
    } else if (is_among(value.key, "name machine") || is_zero(value)) {
      // Each row may describe its own cut, and have a zero for what the first row gives.
      continue;
    } else if (is_zero(*known)) {
      *known = std::move(value);
    } else if (yaml_line(*known) != yaml_line(value)) {
      refuse_disagreement(*known, value);
    } else if (value.key == "time") {
      repeated_times_.add(value.origin);
    }
  }
}

void StepTools::join_tools(Node& tools, const Node& more) {
  if (tools.kind != more.kind) {
    return table_.problems().error(
        more.origin,
        "this row and line {} are tools of one step, but only one of them has a time for its "
        "tool; give each tool a row with its time",
        tools.origin.line);
  }
  // The loader refuses so many, and comparing them all could take for ever.
  if (std::ssize(tools.entries()) > limits::kToolsInSet) return;
  std::vector<Node> all(tools.entries().begin(), tools.entries().end());
  for (const Node& tool : more.entries()) {
    const auto name = tools.is(Node::Kind::map) ? &Node::key : &Node::text;
    const auto known = std::ranges::find(all, tool.*name, name);
    if (known == all.end()) {
      all.push_back(tool);
    } else if (tools.is(Node::Kind::map)) {
      // A tool that cuts twice, as for roughing and finishing, has the sum of its times.
      const auto length = [&](const Node& time) {
        return Value(&time, table_.problems()).duration().value_or(kNoTime);
      };
      known->text = fmt::format("{}ms", (length(*known) + length(tool)).count());
    }
  }
  tools = tools.with_entries(std::move(all));
}

void StepTools::refuse_disagreement(const Node& known, const Node& value) {
  const Column* time = value.key == "time" ? table_.header.find("time") : nullptr;
  std::string mend = "correct one";
  const std::string cause = "differs between tools: " + value.key;
  if (time != nullptr) {
    const std::string& header = table_.header.heading(*time).text;
    mend = fmt::format("if each is its tool's own time, set `{}`", column_choice("tool_time", header).setting);
    if (!table_.problems().has_cause(cause, value.origin))
      table_.lacks({"columns", "tool_time"}, header, "a step has a row for each tool, with that tool's own time");
  }
  table_.problems().add_once(
      cause, {Severity::error, value.origin,
              fmt::format("this row and line {} are tools of one step, but differ in their {}; {}; if each row is a "
                          "step of its own, set `same_step: in-turn`",
                          known.origin.line, value.key, mend)});
}

void StepTools::check(std::vector<RoutingRows>& routings) {
  if (lists_.count > 0) ask_about_lists();
  if (repeated_times_.count > 0) ask_about_repeated_times();
  if (table_.header.find("tool_set") == nullptr) return;
  for (RoutingRows& routing : routings) {
    for (StepRows& step : routing.steps) check_step(step);
  }
}

void StepTools::check_step(StepRows& step) {
  const auto tools_in = [](RowValues& row) { return row.find("tool_set") ? yaml_line(*row.find("tool_set")) : ""; };
  for (RowValues& row : step.rows) {
    const Node* tools = row.find("tool_set");
    if (tools == nullptr) continue;
    if (&row != &step.rows[0] && tools_in(row) != tools_in(step.rows[0]) &&
        !std::exchange(has_warned_of_candidates_, true)) {
      table_.problems().warning(tools->origin,
                                "this row is another candidate machine for its step, which takes its tools{} from line "
                                "{}; if it is a step of its own, renumber it",
                                tools->is(Node::Kind::map) ? " and their times" : "", step.rows[0].origin.line);
    }
    const std::optional<Node> time = tools->is(Node::Kind::map) ? row.take("time") : std::nullopt;
    if (!time || is_zero(*time)) continue;
    table_.problems().add_once("both times", {Severity::error, time->origin,
                                              "this step has a time, and so has each of its tools, but only one of the "
                                              "two can count; `ignore` the column of the other"});
  }
}

void StepTools::ask_about_lists() {
  const Column* any = table_.header.find("tools");
  const Column& column = any != nullptr ? *any : *table_.header.find("tool_set");
  const Heading& heading = table_.header.heading(column);
  const std::string what = fmt::format("the column {} lists several tools here{}, which is read as",
                                       in_quotes(heading.text), lists_.others());
  if (any != nullptr && !table_.settings.any_tool) {
    table_.ask(
        lists_.first, what + " any one of them",
        "if a step needs them all, write `tool_set` in place of `tools` under `columns`; if that is right, set",
        "any_tool: true",
        {{"A step needs all of them", fmt::format("columns: {{tools: null, tool_set: {}}}", as_typed(heading.text))},
         {"Any one of them will do", "any_tool: true"}});
  }
  // A header like `Tool List` leaves no doubt, but `Tools` does.
  if (any != nullptr || column.is_named_by_user() || heading.has_syllable("list set satz requir need used benoetigt"))
    return;
  const std::string all = column_choice("tool_set", heading.text).setting;
  const std::string one = column_choice("tools", heading.text).setting;
  table_.ask(lists_.first, what + " a `tool_set`, so that the step needs them all",
             fmt::format("if any one will do, set `{}`; if that is right, set", one), all,
             {{"A step needs all of them", all}, {"Any one of them will do", one}});
}

void StepTools::ask_about_repeated_times() {
  const Column* time = table_.header.find("time");
  const std::string what = fmt::format(
      "the rows of a step's tools repeat its time{}, which counts once for the whole step", repeated_times_.others());
  if (time == nullptr || time->is_named_by_user()) return table_.account.notes.push_back(what);
  const std::string once = column_choice("time", table_.header.heading(*time).text).setting;
  const std::string each = column_choice("tool_time", table_.header.heading(*time).text).setting;
  table_.ask(repeated_times_.first, what,
             fmt::format("if each tool takes that time, set `{}`; if that is right, set", each), once,
             {{"That is right", once}, {"Each tool takes that time", each}});
}

}  // namespace shoptwin
