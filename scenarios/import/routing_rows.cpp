#include <algorithm>
#include <set>

#include "scenarios/document/keys.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/import/column_cells.hpp"
#include "scenarios/import/routing_steps.hpp"
#include "scenarios/import/step_tools.hpp"

namespace shoptwin {
namespace {

std::string text_in(RowValues& row, std::string_view key) {
  return row.find(key) != nullptr ? row.find(key)->text : "";
}

/// A unit may turn a run time into a lot time, and a rate is a time too; so a row can have either twice.
void join_times(RowValues& row, const Source& source, Problems& problems) {
  const auto length = [&](const Node& value) { return parse_duration(value.text, source.time_unit).value; };
  for (const char* key : {"time", "lot_time"}) {
    if (std::ranges::count(row.values, key, &Node::key) < 2) continue;
    const Node first = row.take(key).value_or(Node());
    Node& second = *row.find(key);
    if (!length(first) || length(second) == kNoTime) {
      second = first;
    } else if (length(second) && length(first) != kNoTime && first.key == "lot_time") {
      second.text = fmt::format("{}ms", (*length(first) + *length(second)).count());
    } else if (length(second) && length(first) != kNoTime) {
      // A rate is rounded when it is printed.
      constexpr double kRounding = 0.05;
      if (std::abs(seconds(*length(second)) / seconds(*length(first)) - 1) > kRounding)
        problems.warning(
            second.origin,
            "this rate disagrees with the row's time, and the time is used; correct one, or `ignore` its column");
      second = first;
    }
  }
}

/// Like "Op 20" or "20 - Turn", but not "5-axis milling".
bool is_numbered_label(std::string_view label) {
  constexpr int kLeastStep = 10;
  return step_number(label) >= (is_digit(label[0]) ? kLeastStep : 0);
}

class RoutingTable {
 public:
  RoutingTable(OpenTable& table, bool names_parts)
      : table_(table), problems_(table.problems()), names_parts_(names_parts), operations_(table), tools_(table) {
    const Column* step = table.header.find("step");
    if (step == nullptr) return;
    // A step like 20,000 is a number too, though it may get an error.
    numbered_ = any_cell(table, step->place, [](std::string_view cell) {
      return parse_number(cell).value || (looks_like_number(cell) && cell.ends_with(",000"));
    });
    labels_have_numbers_ = !numbered_ && all_cells(table, step->place, is_numbered_label);
  }

  Node read() {
    const std::size_t errors = problems_.errors();
    read_rows(table_, [&](RowValues& row) {
      take(row);
      return std::string_view();
    });
    // With rows missing, the routings would look odd for no reason of their own.
    if (problems_.errors() == errors) {
      check_routings(table_, routings_);
      tools_.check(routings_);
    }
    std::vector<Node> parts;
    std::vector<Node> orders;
    for (RoutingRows& routing : routings_) (routing.owner.key == "order" ? orders : parts).push_back(entry_of(routing));
    std::vector<Node> sections{Node::of(Node::Kind::map, std::move(parts), table_.origin()).as("parts")};
    if (!orders.empty()) sections.push_back(Node::of(Node::Kind::map, std::move(orders), table_.origin()).as("orders"));
    return Node::of(Node::Kind::map, std::move(sections), table_.origin());
  }

 private:
  void take(RowValues& row) {
    const std::optional<Node> order = row.take("order");
    const std::optional<Node> part = row.take("part");
    if (!order && !part)
      return problems_.error(
          row.origin, "this row has no order; fill it in, or if it goes on from the one above, set `fill_down: true`");
    const Node& owner = order ? *order : *part;
    row.origin = owner.origin;
    const auto [place, is_new] = places_.try_emplace({owner.key, owner.text}, routings_.size());
    if (is_new) routings_.push_back({owner, part});
    if (!is_new) ++table_.contents.further_rows[owner.text];
    std::erase_if(row.values, [](const Node& value) {
      return value.key == "per" || value.key == "fixed_time" ||
             (value.text == "0" && is_among(value.key, "pieces_per_load lead_days send_ahead people"));
    });
    join_times(row, table_.grid.source(), problems_);
    join_rework(row);
    tools_.read(row);
    StepRows* step = step_for(routings_[place->second], row);
    if (step == nullptr) return;
    if (RowValues* first = tools_.row_continued_by(*step, row)) {
      ++table_.contents.tool_rows[owner.text];
      tools_.join(*first, row);
    } else {
      add_candidate(*step, row, owner.text);
    }
  }

  void join_rework(RowValues& row) {
    std::optional<Node> share = row.take("rework");
    std::optional<Node> time = row.take("rework_time");
    if (share && time) {
      const Origin origin = share->origin;
      row.values.push_back(
          Node::of(Node::Kind::map, {std::move(*share).as("share"), std::move(*time).as("time")}, origin).as("rework"));
    } else if ((share ? parse_share(share->text).value != 0 : time && table_.header.find("rework") == nullptr) &&
               warned_.insert("rework").second) {
      problems_.warning(share ? share->origin : time.value_or(Node()).origin,
                        "rework needs both a share and a time, and this row has only one of them, so it gets no "
                        "rework; name the other with `columns: {{{}: HEADER}}`",
                        share ? "rework_time" : "rework");
    }
  }

  /// The step that the row belongs to, which is a new one unless the row is a further candidate.
  StepRows* step_for(RoutingRows& routing, RowValues& row) {
    std::vector<StepRows>& steps = routing.steps;
    const std::optional<Node> written = row.take("step");
    if (steps.size() > limits::kOperations) {
      problems_.error(routing.owner.origin, "{} has more than {} steps, the limit; check which column is the {}",
                      in_quotes(routing.owner.text), limits::kOperations, routing.owner.key);
      return nullptr;
    }
    const std::string label = written && !numbered_ ? written->text : "";
    const auto is_on_same_machine = [&](RowValues& other) {
      return text_in(other, "machine") == text_in(row, "machine");
    };
    const auto takes_row = [&](StepRows& step) {
      if (tools_.row_continued_by(step, row) != nullptr) return true;
      // Two rows with one number and one machine get an error. Two with one word are two steps.
      return is_same_operation(step, row) && (numbered_ || std::ranges::none_of(step.rows, is_on_same_machine));
    };
    const std::optional<int> in_label = labels_have_numbers_ ? step_number(label) : std::nullopt;
    if (!numbered_ && !in_label) {
      if (written && !steps.empty() && spelling_key(steps.back().label) == spelling_key(label) &&
          takes_row(steps.back()))
        return &steps.back();
      return &steps.emplace_back(StepRows{(steps.empty() ? 0 : steps.back().number) + 10, label, {}});
    }
    if (!written) problems_.error(row.origin, "this row has no step; fill it in, or remove the row");
    const auto number = in_label || !written ? in_label : Value(&*written, problems_).whole(0, 1'000'000'000);
    if (!number) return nullptr;
    const auto namesakes = std::ranges::equal_range(steps, *number, {}, &StepRows::number);
    const auto step = std::ranges::find_if(namesakes, takes_row);
    return step != namesakes.end() ? &*step : &*steps.insert(namesakes.end(), {*number, label, {}});
  }

  /// For a row that has the same step as these.
  bool is_same_operation(const StepRows& step, const RowValues& row) const {
    if (table_.settings.same_step) return table_.settings.same_step == TableSettings::SameStep::candidates;
    return operations_.compare(step.rows[0].row, row.row).likeness != OperationNames::Likeness::different;
  }

  void add_candidate(StepRows& step, RowValues& row, const std::string& owner) {
    const std::string title = step.label.empty() ? std::to_string(step.number) : in_quotes(step.label);
    for (RowValues& other : step.rows) {
      if (text_in(other, "machine") != text_in(row, "machine") && step.rows.size() < limits::kOperations) continue;
      return problems_.error(
          row.origin,
          "step {} of {} is given twice, first on line {}; renumber or remove one, or choose one revision with `only`",
          title, in_quotes(owner), other.origin.line);
    }
    for (const char* key : {"fixture", "tools", "pieces_per_load", "scrap", "wait_time", "move_time", "recipe",
                            "send_ahead", "prepare_time", "crew", "setup_crew", "people"}) {
      if (step.rows.empty() || row.find(key) == nullptr || text_in(row, key) == text_in(step.rows[0], key) ||
          !warned_.insert(key).second)
        continue;
      problems_.warning(row.find(key)->origin,
                        "this row is another candidate machine for step {} of {}, which takes its {} from line {}; if "
                        "it is a step of its own, renumber it",
                        title, in_quotes(owner), key, step.rows[0].origin.line);
    }
    if (!step.rows.empty()) keep_own_kind_of_time(step.rows[0], row);
    step.rows.push_back(std::move(row));
  }

  /// A candidate takes the times that it lacks from the first row. But where the run time of only one of the two is for
  /// the lot, it would then have both.
  void keep_own_kind_of_time(RowValues& first, RowValues& row) const {
    const Column* run = table_.header.find("time");
    const auto key_of_run_time = [&](RowValues& values) {
      const auto found = std::ranges::find(values.values, static_cast<int>(run->place) + 1,
                                           [](const Node& value) { return value.origin.column; });
      return found != values.values.end() ? found->key : "";
    };
    if (run == nullptr) return;
    const std::string inherited = key_of_run_time(first);
    if (!inherited.empty() && !key_of_run_time(row).empty() && row.find(inherited) == nullptr)
      row.values.push_back(Node::of("0", row.origin).as(inherited));
  }

  static Node machines_of_step(StepRows& step) {
    Node planned = step.rows[0].take("machine").value_or(Node());
    if (step.rows.size() == 1) return std::move(planned).as("machines");
    std::vector<Node> candidates{Node::of(Node::Kind::map, {}, planned.origin).as(planned.text)};
    for (RowValues& row : std::span(step.rows).subspan(1)) {
      const Node machine = row.take("machine").value_or(Node());
      std::vector<Node> times;
      std::ranges::copy_if(row.values, std::back_inserter(times),
                           [](const Node& value) { return contains(keys_of("times").names, value.key); });
      candidates.push_back(Node::of(Node::Kind::map, std::move(times), machine.origin).as(machine.text));
    }
    step.rows[0].values.push_back(Node(planned).as("planned_machine"));
    return Node::of(Node::Kind::map, std::move(candidates), planned.origin).as("machines");
  }

  Node entry_of(RoutingRows& routing) const {
    const Origin& origin = routing.owner.origin;
    std::vector<Node> steps;
    std::vector<Node> progress;
    std::vector<Node> closed;
    std::set<std::string> names;
    std::set<int> numbers;
    for (StepRows& step : routing.steps) {
      RowValues& first = step.rows[0];
      const std::string by_number = fmt::format("op{}", step.number);
      Node name =
          first.take("name").value_or(Node::of(step.label.empty() ? by_number : step.label, first.origin)).as("name");
      if (!step.label.empty()) name.text = step.label;
      // Exports often describe two steps with the same word.
      while (!names.insert(name.text).second) name.text += fmt::format(" ({})", step.number);
      std::optional<Node> most_done;
      bool is_closed = false;
      for (RowValues& row : step.rows) {
        const auto count = [](const std::optional<Node>& done) {
          return done ? std::abs(parse_number(done->text).value.value_or(0)) : 0;
        };
        if (auto done = row.take("done"); count(done) > count(most_done)) most_done = std::move(done);
        is_closed = row.take("closed").value_or(Node()).text == "true" || is_closed;
      }
      if (most_done) progress.push_back(std::move(*most_done).as(name.text));
      if (is_closed) closed.push_back(Node::of(name.text, first.origin));
      std::vector<Node> values{name, machines_of_step(step)};
      std::ranges::move(first.values, std::back_inserter(values));
      // Of several steps with one number, an order that is at that number is at the first.
      if (numbers.insert(step.number).second && numbered_ && name.text != by_number)
        values.push_back(Node::of(std::to_string(step.number), first.origin).as("number"));
      steps.push_back(Node::of(Node::Kind::map, std::move(values), first.origin));
    }
    std::vector<Node> keys{Node::of(Node::Kind::list, std::move(steps), origin).as("routing")};
    if (routing.owner.key == "order") {
      if (names_parts_ && routing.part) keys.push_back(*routing.part);
      if (!progress.empty()) keys.push_back(Node::of(Node::Kind::map, std::move(progress), origin).as("progress"));
      if (!closed.empty()) keys.push_back(Node::of(Node::Kind::list, std::move(closed), origin).as("closed"));
    }
    return Node::of(Node::Kind::map, std::move(keys), origin).as(routing.owner.text);
  }

  OpenTable& table_;
  Problems& problems_;
  bool names_parts_;
  OperationNames operations_;
  StepTools tools_;
  bool numbered_ = false;             ///< The steps are numbers.
  bool labels_have_numbers_ = false;  ///< They are like "Op 20". Failing both, the rows' order counts.
  std::vector<RoutingRows> routings_;
  std::map<std::pair<std::string, std::string>, std::size_t> places_;
  std::set<std::string_view> warned_;
};

}  // namespace

Node routings_of(OpenTable& table, bool names_parts) { return RoutingTable(table, names_parts).read(); }

}  // namespace shoptwin
