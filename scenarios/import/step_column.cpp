// Which column numbers a routing's steps. Such a column varies within a part.
#include <cmath>
#include <unordered_map>

#include "scenarios/import/column_cells.hpp"
#include "scenarios/import/column_roles.hpp"
#include "scenarios/import/column_topics.hpp"
#include "scenarios/import/routing_steps.hpp"

namespace shoptwin {
namespace {

/// What systems count a routing's rows from.
constexpr std::array<double, 7> kFirstNumbers{0, 1, 5, 10, 100, 1000, 10'000};

class StepColumnChooser {
 public:
  StepColumnChooser(OpenTable& table, std::size_t owner) : table_(table), header_(table.header) {
    std::unordered_map<std::string, std::size_t> numbers;
    for (const std::size_t row : table.rows) {
      const auto [entry, is_new] =
          numbers.try_emplace(spelling_key(table.grid.cell(row, owner).text), routings_.size());
      if (is_new) routings_.emplace_back();
      routings_[entry->second].push_back(row);
    }
    std::erase_if(routings_, [](const std::vector<std::size_t>& rows) { return rows.size() < 2; });
  }

  void choose() {
    if (routings_.empty()) return;
    prefer_numbers_that_vary();
    if (table_.settings.kind != TableKind::routings) return;
    const Column* step = header_.find("step");
    if (step != nullptr && is_numeric(step->place) && variety(step->place) > 0) return;
    if (table_.settings.same_step == TableSettings::SameStep::candidates) return;
    take_unused_numbering();
    drop_constant_sequence();
  }

 private:
  bool is_numeric(std::size_t place) const { return all_cells(table_, place, looks_like_number); }

  /// How many more steps than routings there would be with this column as the step.
  std::size_t variety(std::size_t place) const {
    std::size_t more = 0;
    for (const std::vector<std::size_t>& rows : routings_) {
      std::set<std::string_view> steps;
      for (const std::size_t row : rows) steps.insert(table_.grid.cell(row, place).text);
      more += steps.size() - 1;
    }
    return more;
  }

  /// In SAP, a sequence is a branch of a routing, and most rows are in the standard one, number 0.
  bool is_branch(std::size_t place) const {
    const auto is_zero = [&](std::size_t row) { return parse_number(table_.grid.cell(row, place).text).value == 0; };
    return is_sequence(header_.headings[place]) &&
           2 * std::ranges::count_if(table_.rows, is_zero) >= std::ssize(table_.rows);
  }

  /// A column of names that was the step goes on naming the steps.
  void take(std::size_t place) {
    const Column* before = header_.find("step");
    const bool keeps_names = before != nullptr && table_.settings.kind == TableKind::routings &&
                             !table_.settings.columns.contains("name") && has_cells(table_, before->place) &&
                             !is_numeric(before->place) && variety(before->place) > 0;
    if (keeps_names) header_.take_as(table_.field("name"), before->place);
    header_.take_as(table_.field("step"), place);
  }

  void prefer_numbers_that_vary() {
    const Column* step = header_.find("step");
    if (step == nullptr) return;
    const std::size_t own = variety(step->place);
    const bool is_routing = table_.settings.kind == TableKind::routings;
    if (step->rival && own > 0 && variety(*step->rival) == 0) return take(step->place);
    for (const std::size_t place : header_.places_for("step")) {
      if (place == step->place || !is_numeric(place)) continue;
      const std::size_t other = variety(place);
      const bool is_better =
          (other > own && (own == 0 || is_branch(step->place))) ||
          (is_routing && other > 0 && !any_cell(table_, step->place, looks_like_number) && !is_branch(place));
      if (is_better) return take(place);
    }
  }

  /// How a column numbers the rows of each routing.
  struct Numbering {
    bool is_even = true;       ///< As 1, 2, 3 or 10, 20, 30 are.
    bool follows_rows = true;  ///< The rows are in its order already.
    bool counts_by_one = true;
  };

  /// Nothing unless each routing has each number once, and most begin with the same usual one.
  std::optional<Numbering> numbering_in(std::size_t place) const {
    Numbering numbering;
    std::map<double, std::size_t> firsts;
    for (const std::vector<std::size_t>& rows : routings_) {
      std::vector<double> numbers;
      for (const std::size_t row : rows) {
        const std::optional<double> number = parse_number(table_.grid.cell(row, place).text).value;
        if (!number || *number < 0 || *number != std::floor(*number)) return std::nullopt;
        numbers.push_back(*number);
      }
      numbering.follows_rows = numbering.follows_rows && std::ranges::is_sorted(numbers);
      std::ranges::sort(numbers);
      if (std::ranges::adjacent_find(numbers) != numbers.end()) return std::nullopt;
      const double stride = numbers[1] - numbers[0];
      for (std::size_t i = 1; i < numbers.size(); ++i)
        numbering.is_even = numbering.is_even && numbers[i] - numbers[i - 1] == stride;
      numbering.is_even = numbering.is_even && (numbers[0] == stride || numbers[0] == 0);
      numbering.counts_by_one = numbering.counts_by_one && numbering.is_even && stride == 1;
      ++firsts[numbers[0]];
    }
    const auto begins_most = [&](double first) { return 2 * firsts[first] > routings_.size(); };
    // A column that calls itself a position may also count on through the whole file.
    return std::ranges::any_of(kFirstNumbers, begins_most) || says_position(place) ? std::optional(numbering)
                                                                                   : std::nullopt;
  }

  bool says_position(std::size_t place) const {
    const Heading& heading = header_.headings[place];
    return heading.has_word("pos position line idx index step seq sort lfd zeile zeilennr schritt rang") &&
           !heading.has_word("next previous prev alt alternative order sales");
  }

  bool could_number_steps(std::size_t place) const {
    const Heading& heading = header_.headings[place];
    if (!table_.is_free(place) || heading.has_time_unit() || ticks_in(table_, place)) return false;
    if (contains(header_.places_for("machine"), place)) return false;
    return says_position(place) || !(topic_by_header(table_, heading) || link_in(heading) ||
                                     heading.has_word("priority prio preference choice count cost price"));
  }

  /// That each routing's rows would all differ, if each had a random number from 1 to the count of those rows.
  double chance_of_numbering() const {
    double chance = 1;
    for (const std::vector<std::size_t>& rows : routings_) {
      for (std::size_t left = rows.size(); left > 0; --left)
        chance *= static_cast<double>(left) / static_cast<double>(rows.size());
    }
    return chance;
  }

  void take_unused_numbering() {
    std::vector<std::pair<std::size_t, Numbering>> found;
    for (std::size_t place = 0; place < header_.headings.size(); ++place) {
      const std::optional<Numbering> numbering = could_number_steps(place) ? numbering_in(place) : std::nullopt;
      if (numbering) found.emplace(says_position(place) ? found.begin() : found.end(), place, *numbering);
    }
    if (found.empty()) return;
    const auto [place, numbering] = found.front();
    // Small numbers, like the people at each step, could count up by chance.
    constexpr double kNegligible = 0.002;
    const bool is_convincing =
        says_position(place) ||
        (found.size() == 1 && numbering.is_even && (!numbering.counts_by_one || chance_of_numbering() < kNegligible));
    if (!is_convincing) {
      for (const auto& [other, others_numbering] : found) {
        if (would_change_steps(other, others_numbering)) ask_about_numbering(other, "but is not used");
      }
    } else if (would_change_steps(place, numbering)) {
      take(place);
      ask_about_numbering(place, "so the steps go by it");
    } else if (numbering.is_even && !numbering.counts_by_one) {
      // Orders may say which of these numbers they have reached.
      take(place);
    }
  }

  bool would_change_steps(std::size_t place, const Numbering& numbering) const {
    // Without a step, each row is one anyway. With one, rows that share it are candidates for it.
    const Column* step = header_.find("step");
    return !numbering.follows_rows || (step != nullptr && variety(step->place) < variety(place));
  }

  void ask_about_numbering(std::size_t place, std::string_view outcome) {
    const TableAccount::Choice as_step = column_choice("step", header_.headings[place].text);
    const TableAccount::Choice ignore = ignore_choice(header_.headings[place].text);
    table_.ask(table_.origin(place),
               fmt::format("the column {} numbers the rows of each routing, {}", table_.title(place), outcome),
               fmt::format("if it is not the step, set `{}`; if it is, set", ignore.setting), as_step.setting,
               {as_step, ignore});
  }

  /// Odoo gives every operation the sequence 100 until somebody sorts them, and a step of 0 was never filled in.
  bool is_unsorted(const Column* step) const {
    const auto is_filled_in = [](std::string_view cell) { return parse_number(cell).value != 0; };
    return step != nullptr && variety(step->place) == 0 &&
           (is_sequence(header_.heading(*step)) || !any_cell(table_, step->place, is_filled_in));
  }

  void drop_constant_sequence() {
    if (!is_unsorted(header_.find("step"))) return;
    const std::size_t place = header_.find("step")->place;
    while (is_unsorted(header_.find("step"))) header_.rule_out("step", header_.find("step")->place);
    // The names tell the steps apart as well, and their own column may be the step by now.
    if (const Column* name = header_.find("name"); name != nullptr && header_.find("step") == nullptr)
      header_.take_as(table_.field("step"), name->place);
    const std::string what = fmt::format(
        "the column {} does not vary within a routing, so the steps go by the order of the rows", table_.title(place));
    if (header_.find("step") != nullptr) return table_.account.notes.push_back(what);
    if (table_.settings.same_step) return;
    table_.ask(table_.origin(place), what,
               "if the rows are machines to choose from, set `same_step: candidates`; if they are steps, set",
               "same_step: in-turn", same_step_choices());
  }

  OpenTable& table_;
  Header& header_;
  std::vector<std::vector<std::size_t>> routings_;  ///< The rows of each that has several.
};

}  // namespace

void choose_step_column(OpenTable& table, std::size_t owner) {
  if (table.settings.columns.contains("step")) return;
  // A log may have millions of rows, and has nothing to choose unless it has rival columns.
  if (table.settings.kind == TableKind::actuals && table.header.places_for("step").size() < 2) return;
  StepColumnChooser(table, owner).choose();
}

}  // namespace shoptwin
