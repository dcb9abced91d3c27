// The rows of the table `demand`.
#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "planner/core/words.hpp"
#include "scenarios/import/cell_words.hpp"
#include "scenarios/import/cells.hpp"
#include "scenarios/import/column_topics.hpp"
#include "scenarios/import/demand_layout.hpp"
#include "scenarios/import/figure_periods.hpp"
#include "scenarios/import/questions.hpp"

namespace shoptwin {
namespace {

/// The pieces of one cell, or of several that are added up.
struct PeriodPieces {
  DemandPeriod period;
  double pieces = 0;
  Origin origin;
};

/// A sheet that shows whole numbers may hide up to half a piece in each cell.
bool adds_up(double total, double sum, std::size_t cells) {
  return std::abs(total - sum) <= 0.5 * static_cast<double>(cells);
}

bool are_equal_numbers(const Node& a, const Node& b) {
  const std::optional<double> number = parse_number(a.text).value;
  return number && number == parse_number(b.text).value;
}

/// With more decimals than three, if it has any, so that the loader cannot take the point for a thousands mark.
std::string pieces_text(double pieces) {
  return pieces == std::floor(pieces) ? fmt::format("{:.0f}", pieces) : fmt::format("{:.6f}", pieces);
}

class DemandTable {
 public:
  explicit DemandTable(OpenTable& table) : table_(table), periods_(table) {}

  Node read() {
    show_periods_of_columns();
    read_rows(table_, [&](RowValues& row) {
      take(row);
      return std::string_view();
    });
    table_.account.first_rows = std::move(first_rows_);
    if (parts_.empty() && table_.problems().errors() == 0)
      table_.problems().warning(table_.origin(), "there is no demand below this header");
    ask_about_longer_periods();
    tell_of_sums();
    std::vector<Node> parts;
    for (PartDemand& part : parts_) parts.push_back(node_of(part));
    const auto map_of = [&](Node entry) { return Node::of(Node::Kind::map, {std::move(entry)}, table_.origin()); };
    return map_of(map_of(Node::of(Node::Kind::map, std::move(parts), table_.origin()).as("parts")).as("demand"));
  }

 private:
  struct PartDemand {
    Node name;
    RowValues terms{};
    std::map<DemandPeriod, PeriodPieces> periods{};
    std::map<DemandPeriod, std::size_t> first_rows{};  ///< In the grid.
  };

  static Node node_of(PartDemand& part) {
    std::vector<Node> periods;
    for (const auto& [period, one] : part.periods)
      periods.push_back(Node::of(pieces_text(one.pieces), one.origin).as(period.name()));
    part.terms.values.push_back(Node::of(Node::Kind::map, std::move(periods), part.name.origin).as("pieces"));
    return Node::of(Node::Kind::map, std::move(part.terms.values), part.name.origin).as(part.name.text);
  }

  void show_periods_of_columns() {
    auto place = table_.header.periods.begin();
    for (TableAccount::Column& column : table_.account.columns) {
      if (place != table_.header.periods.end() && contains(column.keys, "pieces"))
        column.period = periods_.name_of_column(*place++);
    }
  }

  void take(RowValues& row) {
    const Node name = row.take("part").value_or(Node());
    const auto [place, is_new] = places_.try_emplace(name.text, parts_.size());
    if (is_new) parts_.push_back({name});
    if (!is_new) ++table_.contents.further_rows[name.text];
    PartDemand& part = parts_[place->second];
    take_terms(row, part);
    std::vector<PeriodPieces> figures = figures_in(row);
    drop_quarters_that_add_up(figures);
    check_total(row.row, figures);
    for (const PeriodPieces& one : figures) {
      const auto [first, is_first] = part.first_rows.try_emplace(one.period, row.row);
      if (!is_first) note_repeat(name, first->second, row.row);
      part.periods.try_emplace(one.period, PeriodPieces{one.period, 0, one.origin}).first->second.pieces += one.pieces;
      years_.insert(one.period.year);
    }
    show(name, part, figures);
  }

  std::vector<PeriodPieces> figures_in(RowValues& row) {
    std::vector<PeriodPieces> figures;
    for (const Node& value : row.values) {
      if (value.key != "pieces") continue;
      if (const std::optional<DemandPeriod> period =
              periods_.of(row, static_cast<std::size_t>(value.origin.column) - 1))
        figures.push_back({*period, parse_number(value.text).value.value_or(0), value.origin});
    }
    return figures;
  }

  void take_terms(RowValues& row, PartDemand& part) const {
    for (const char* key : {"lot_size", "lead_time", "late_cost"}) {
      std::optional<Node> value = row.take(key);
      if (!value || is_zero(*value)) continue;
      const Node* known = part.terms.find(key);
      if (known != nullptr && (known->text == value->text || are_equal_numbers(*known, *value))) continue;
      if (const Parsed<double> cost = parse_number(value->text); value->key == "late_cost" && !cost.value) {
        Value(&*value, table_.problems()).refuse(cost.fault);
      } else if (known == nullptr) {
        part.terms.values.push_back(std::move(*value));
      } else {
        const std::string& header = table_.header.heading(*table_.header.find(key)).text;
        const std::string cause = fmt::format("the column {} differs within a part", in_quotes(header));
        table_.lacks({"ignore", header}, "", cause);
        table_.problems().add_once(
            cause, {Severity::error, value->origin,
                    fmt::format("{} has another {} here than on line {}; correct one, or set `{}`",
                                in_quotes(part.name.text), key, known->origin.line, ignore_choice(header).setting)});
      }
    }
  }

  /// A quarter that is not the sum of its months stays, and the loader refuses it as an overlap.
  void drop_quarters_that_add_up(std::vector<PeriodPieces>& figures) {
    using enum DemandPeriod::Kind;
    constexpr std::size_t kMonths = 3;
    std::map<DemandPeriod, double> sums;
    for (const PeriodPieces& one : figures) {
      if (one.period.kind == month) sums[DemandPeriod::around(one.period.first_day(), quarter)] += one.pieces;
    }
    const auto is_their_sum = [&](const PeriodPieces& one) {
      const auto sum = sums.find(one.period);
      return sum != sums.end() && adds_up(one.pieces, sum->second, kMonths);
    };
    has_subtotals_ = std::erase_if(figures, is_their_sum) > 0 || has_subtotals_;
  }

  /// The sheet's own total shows whether a column was missed or misread.
  void check_total(std::size_t row, const std::vector<PeriodPieces>& figures) {
    const std::vector<std::size_t>& totals = table_.header.totals;
    if (totals.size() != 1 || totals[0] < table_.header.periods.back() || has_wrong_total_ ||
        !table_.settings.ignored.empty())
      return;
    const Grid::Cell cell = table_.grid.cell(row, totals[0]);
    const std::optional<double> total =
        parse_number(conventions_.with_plain_numbers(cell, true).value.value_or("")).value;
    double sum = 0;
    for (const PeriodPieces& one : figures) sum += one.pieces;
    if (!total || cell.type == Grid::Type::placeholder || adds_up(*total, sum, figures.size()) ||
        table_.problems().errors() > 0)
      return;
    has_wrong_total_ = true;
    const TableAccount::Choice ignore = ignore_choice(table_.header.headings[totals[0]].text);
    table_.ask(table_.grid.origin(row, totals[0]),
               fmt::format("this row's periods add up to {:.10g}, but its {} is {}", sum, table_.title(totals[0]),
                           in_quotes(cell.text)),
               "check the sheet; if that column is no sum of the periods, set", ignore.setting, {ignore});
  }

  /// Rows for several customers add up. Rows for pieces and for money, or for two versions of a forecast, do not.
  void note_repeat(const Node& part, std::size_t first, std::size_t row) {
    if (std::exchange(last_repeat_, row) == row) return;
    repeated_.insert(part.text);
    bool is_same = true;
    bool is_explained = false;
    std::optional<std::size_t> unexplained;
    for (std::size_t place = 0; place < table_.header.headings.size(); ++place) {
      const std::string_view text = table_.grid.cell(row, place).text;
      if (text == table_.grid.cell(first, place).text) continue;
      is_same = false;
      const Heading& heading = table_.header.headings[place];
      if (contains(table_.header.places_for("customer"), place) ||
          (!heading.text.empty() && !table_.is_free(place) && !table_.header.is_taken(place))) {
        is_explained = true;
      } else if (!unexplained && table_.is_free(place) && !text.empty() && !contains(table_.header.totals, place) &&
                 (!looks_like_number(text) || topic_by_header(table_, heading) == Topic::revision)) {
        unexplained = place;
      }
    }
    const std::string what = fmt::format("this row is added to that for {} on line {}", in_quotes(part.text),
                                         table_.grid.origin(first, 0).line);
    if (is_same && !std::exchange(has_copies_, true))
      table_.problems().warning(part.origin, "{}, though the two are the same; if it is a copy, remove it", what);
    if (is_explained || !unexplained || !asked_about_.insert(*unexplained).second) return;
    const std::string& header = table_.header.headings[*unexplained].text;
    const auto only = [&](std::size_t at) {
      return only_choice(header, printable(table_.grid.cell(at, *unexplained).as_shown()));
    };
    const TableAccount::Choice ignore{"Add them up", ignore_choice(header).setting};
    table_.ask(part.origin, fmt::format("{}, though they differ under {}", what, in_quotes(header)),
               fmt::format("if that is right, set `{}`; to take only one kind of row, set", ignore.setting),
               only(first).setting, {ignore, only(first), only(row)});
  }

  /// Beside that year's months, a year's figure is their total. Otherwise it is demand that would be lost.
  void ask_about_longer_periods() {
    for (const std::size_t place : longer_periods_in(table_)) {
      const std::string& header = table_.header.headings[place].text;
      const auto names_it = [&](int year) { return header.ends_with(std::to_string(year % 100)); };
      if (!is_digit(header.back()) || header.size() <= 2 || std::ranges::any_of(years_, names_it)) continue;
      const TableAccount::Choice ignore = ignore_choice(header);
      table_.ask(table_.origin(place),
                 fmt::format("the column {} is for more than a quarter, so it is not used", in_quotes(header)),
                 "if it is demand, split it into quarters; if it does not matter, set", ignore.setting, {ignore});
    }
  }

  void tell_of_sums() {
    constexpr std::size_t kMostNamed = 3;
    std::vector<std::string> names;
    std::ranges::transform(repeated_, std::back_inserter(names), in_quotes);
    if (!names.empty()) table_.account.notes.push_back("the rows are added up for " + listed(names, "and", kMostNamed));
    if (has_subtotals_)
      table_.account.notes.emplace_back("a quarter that is the sum of its months is not counted again");
  }

  /// For `inspect`, each figure is shown as a row, whichever shape the table has.
  void show(const Node& name, const PartDemand& part, const std::vector<PeriodPieces>& figures) {
    constexpr std::size_t kFirstFigures = 5;
    for (const PeriodPieces& one : figures) {
      if (first_rows_.size() == kFirstFigures) return;
      std::vector<Node>& values = first_rows_.emplace_back(std::vector{
          name, Node::of(one.period.name()).as("period"), Node::of(fmt::format("{:.10g}", one.pieces)).as("pieces")});
      values.insert(values.end(), part.terms.values.begin(), part.terms.values.end());
    }
  }

  OpenTable& table_;
  FigurePeriods periods_;
  Conventions conventions_{table_};
  std::vector<PartDemand> parts_;
  std::unordered_map<std::string, std::size_t> places_;
  std::set<int> years_;
  std::vector<std::vector<Node>> first_rows_;
  std::set<std::string> repeated_;  ///< The parts that have several rows for one period.
  std::optional<std::size_t> last_repeat_;
  std::set<std::size_t> asked_about_;
  bool has_copies_ = false;
  bool has_subtotals_ = false;
  bool has_wrong_total_ = false;
};

}  // namespace

Node demand_of(OpenTable& table) { return DemandTable(table).read(); }

}  // namespace shoptwin
