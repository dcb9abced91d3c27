// Once a table's rows have become steps: do those routings make sense?
#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/import/routing_steps.hpp"

namespace shoptwin {
namespace {

/// The first place at which something was found, and the lines of the others.
class Occurrences {
 public:
  /// `describe` is called only for the first.
  template <class Describe>
  void add(const Origin& at, Describe describe) {
    if (!first_) {
      first_ = at;
      what_ = describe();
    } else {
      other_lines_.insert(at.line);
    }
  }

  void tell(OpenTable& table, std::string_view verb, const std::string& setting,
            std::vector<TableAccount::Choice> choices) const {
    if (!first_) return;
    constexpr std::size_t kMostLines = 8;
    std::vector<std::string> lines;
    for (const int line : other_lines_) lines.push_back(std::to_string(line));
    const std::string others = lines.empty() ? ""
                                             : fmt::format(" (likewise on line{} {})", lines.size() > 1 ? "s" : "",
                                                           listed(lines, "and", kMostLines));
    table.ask(*first_, what_ + others, verb, setting, std::move(choices));
  }

 private:
  std::optional<Origin> first_;
  std::string what_;
  std::set<int> other_lines_;
};

class RoutingChecker {
 public:
  RoutingChecker(OpenTable& table, const std::vector<RoutingRows>& routings)
      : table_(table), routings_(routings), step_(table.header.find("step")) {}

  void check() {
    if (step_ == nullptr) return;
    if (!table_.settings.same_step && !ask_about_single_steps()) ask_about_shared_steps();
    ask_about_lone_rows();
    // The columns of next and of previous steps say the same, so one warning or one `ignore` does for both.
    std::vector<std::size_t> places;
    for (std::size_t place = 0; place < table_.header.headings.size(); ++place) {
      const Heading& heading = table_.header.headings[place];
      if (link_in(heading) && heading.has_syllable("op step arbeitsgang vorgang") && table_.settings.ignores(heading))
        return;
      if (table_.is_free(place))
        places.insert(link_in(heading) == StepLink::next ? places.begin() : places.end(), place);
    }
    const std::size_t open_points = table_.account.open_points.size();
    for (const std::size_t place : places) {
      if (table_.account.open_points.size() == open_points) ask_about_links(place);
    }
  }

 private:
  Origin step_origin(const RowValues& row) const { return table_.grid.origin(row.row, step_->place); }

  std::string shared_step_words(const RoutingRows& routing, const RowValues& first, const RowValues& second) const {
    return fmt::format("lines {} and {} both have {} under {} for {}", first.origin.line, second.origin.line,
                       in_quotes(table_.grid.cell(first.row, step_->place).as_shown()), table_.title(step_->place),
                       in_quotes(routing.owner.text));
  }

  void tell_of_candidates(const Occurrences& found) const {
    found.tell(table_, "if they are machines to choose from, set `same_step: candidates`; if each row is a step, set",
               "same_step: in-turn", same_step_choices());
  }

  /// False if some routing has several steps, or none has several rows.
  bool ask_about_single_steps() const {
    Occurrences found;
    for (const RoutingRows& routing : routings_) {
      if (routing.steps.size() != 1) return false;
      const std::vector<RowValues>& rows = routing.steps[0].rows;
      for (const RowValues& row : std::span(rows).subspan(1)) {
        found.add(step_origin(row), [&] {
          return fmt::format("every routing has become one step with machines to choose from, because {}",
                             shared_step_words(routing, rows[0], row));
        });
      }
    }
    tell_of_candidates(found);
    return true;
  }

  void ask_about_shared_steps() const {
    const OperationNames names(table_);
    Occurrences candidates;
    Occurrences in_turn;
    for (const RoutingRows& routing : routings_) {
      const StepRows* before = nullptr;
      for (const StepRows& step : routing.steps) {
        const RowValues& first = step.rows[0];
        if (before != nullptr && before->number == step.number && step.label.empty()) {
          in_turn.add(step_origin(first), [&] {
            return fmt::format("{}, but name different operations, {}, so these are run in turn, and not side by side",
                               shared_step_words(routing, before->rows[0], first),
                               names.compare(before->rows[0].row, first.row).names);
          });
        }
        for (const RowValues& row : std::span(step.rows).subspan(1)) {
          const OperationNames::Comparison both = names.compare(first.row, row.row);
          // A word like Turn may well stand for two steps in a row, as a number would not.
          const bool has_number = step.label.empty() || step_number(step.label);
          if (both.likeness == OperationNames::Likeness::same && has_number) continue;
          candidates.add(step_origin(row), [&] {
            return fmt::format("{}, so the second is another candidate machine for that step{}",
                               shared_step_words(routing, first, row),
                               both.names.empty() ? "" : ", though they are called " + both.names);
          });
        }
        before = &step;
      }
    }
    tell_of_candidates(candidates);
    in_turn.tell(table_, "if they are machines to choose from, set `same_step: candidates`; if that is right, set",
                 "same_step: in-turn", same_step_choices());
  }

  /// An export of only the current steps has one row for each order, and so has a table whose rows are misread as
  /// parts.
  void ask_about_lone_rows() const {
    std::set<int> numbers;
    for (const RoutingRows& routing : routings_) {
      if (routing.steps.size() != 1 || routing.steps[0].rows.size() != 1) return;
      numbers.insert(routing.steps[0].number);
    }
    // Two parts may well have one step each, and number it differently.
    const std::size_t fewest = table_.header.find("order") != nullptr ? 2 : 3;
    if (numbers.size() < fewest || step_->is_named_by_user()) return;
    const TableAccount::Choice as_it_is = column_choice("step", table_.header.heading(*step_).text);
    table_.ask(table_.origin(step_->place),
               fmt::format("every routing has only one step, though the column {} has {} different numbers",
                           table_.title(step_->place), numbers.size()),
               fmt::format("check that the export has all steps, and which column is the {}; if it is right, set",
                           routings_[0].owner.key),
               as_it_is.setting, {{"That is right", as_it_is.setting}});
  }

  /// The places within the routing of the steps that a cell like 20|30 or 20..40 names.
  static std::set<std::size_t> steps_named(const RoutingRows& routing, std::string_view cell) {
    std::set<std::size_t> places;
    for (const std::string& piece : split_list(cell, "|,;")) {
      const std::size_t dots = piece.find("..");
      const std::optional<int> from = step_number(piece.substr(0, dots));
      const std::optional<int> to = dots == piece.npos ? from : step_number(piece.substr(dots + 2));
      for (std::size_t place = 0; place < routing.steps.size(); ++place) {
        const StepRows& step = routing.steps[place];
        if (step.label.empty() ? from && from <= step.number && step.number <= to : step.label == piece)
          places.insert(place);
      }
    }
    return places;
  }

  /// A routing is a chain here. Business Central and others can also let it branch, as with a next step of 20|30.
  void ask_about_links(std::size_t place) const {
    const std::optional<StepLink> link = link_in(table_.header.headings[place]);
    Occurrences found;
    for (const RoutingRows& routing : routings_) {
      for (std::size_t at = 0; at < routing.steps.size(); ++at) {
        const std::size_t row = routing.steps[at].rows[0].row;
        const std::string_view cell = table_.grid.cell(row, place).text;
        if (!link && cell.find('|') == cell.npos) continue;
        const std::set<std::size_t> named = steps_named(routing, cell);
        const bool leaves_chain =
            link && !named.empty() && *named.begin() != (link == StepLink::next ? at + 1 : at - 1);
        if (named.size() < 2 && !leaves_chain) continue;
        found.add(table_.grid.origin(row, place), [&] {
          return fmt::format(
              "{} under {} lets steps of {} run side by side or in another order, but all steps are run in turn, by "
              "their numbers, so an order may take longer here than in the shop",
              in_quotes(cell), table_.title(place), in_quotes(routing.owner.text));
        });
      }
    }
    const TableAccount::Choice ignore = ignore_choice(table_.header.headings[place].text);
    found.tell(table_, "if that will do, set", ignore.setting, {ignore});
  }

  OpenTable& table_;
  const std::vector<RoutingRows>& routings_;
  const Column* step_;
};

}  // namespace

void check_routings(OpenTable& table, const std::vector<RoutingRows>& routings) {
  RoutingChecker(table, routings).check();
}

}  // namespace shoptwin
