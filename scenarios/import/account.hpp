#pragma once

#include <map>
#include <set>
#include <unordered_map>

#include "scenarios/document/node.hpp"
#include "scenarios/import/fields.hpp"
#include "scenarios/import/written_log.hpp"

namespace shoptwin {

/// How a table was read: what became of every column and every row.
struct TableAccount {
  struct Column {
    enum class Use { read, unit, filter, other_table, total, ignored, unused };

    std::string header;
    Use use = Use::unused;
    std::vector<std::string_view> keys{};  ///< Those that it gives, or gives the unit of.
    std::string unit{};
    std::string period{};       ///< That its pieces are for, in a table of demand with a column for each.
    bool worth_saying = false;  ///< It was taken on a header that not everybody would read that way.
  };
  /// One answer to a question: in words, and as a setting of the table in YAML.
  struct Choice {
    std::string words;
    std::string setting;
  };
  /// Something that only the user can know.
  struct Question {
    std::string what;
    std::vector<Choice> choices;
  };
  /// Something that the user should look at, and the setting that settles it.
  struct OpenPoint {
    std::string what;
    std::string setting;
    Question question;  ///< The same, for choosing from a list.
  };

  /// A column by which `only` or `except` chooses rows.
  struct FilteredColumn {
    std::string header;               ///< As the setting spells it.
    bool keeps = false;               ///< The setting is `only`.
    std::vector<std::string> listed;  ///< The values in the setting.
    std::vector<std::string> others;  ///< The other words in its cells. It is empty if they are very many.
  };

  TableKind kind = TableKind::orders;
  const Source* source = nullptr;
  std::string sheet;
  std::vector<Column> columns;
  std::size_t rows = 0;
  std::map<std::string, std::size_t> skipped;  ///< The rows left out, by reason.
  std::vector<std::vector<Node>> first_rows;   ///< Their values, by key.
  std::vector<OpenPoint> open_points;
  std::vector<Question> mends;  ///< For settings that name a column which this export does not have.
  std::vector<FilteredColumn> filtered;
  /// What was clear enough to need no warning, but is not what the cells say, like "'HUB' is read as 'hub'".
  std::vector<std::string> notes;
  /// Settings without which it cannot be read, each with a guess at its value and the reason.
  std::vector<std::pair<Node, std::string>> lacks;

  /// Settings that would read further columns as what their headers say, each with the reason. `init` tries them.
  std::vector<std::pair<Node, std::string>> suggestions;
  bool is_by_order = false;  ///< Its rows are orders, or their own steps.
  bool skips_unknown_parts = false;
  std::optional<bool> replaces;
  bool is_cut_off = false;    ///< Its last row was read, though the file ends in the middle of it.
  bool is_confirmed = false;  ///< The user has said that it is right, whatever it lacks.
  std::string relation;       ///< To an earlier table of its kind, like "in place of monday.csv".

  /// What it brings to a scenario, and the names that the rows were for.
  struct Contents {
    Node values;
    WrittenLog log;  ///< The table `actuals` brings this in place of values.
    std::vector<std::string> orders_skipped;
    std::unordered_map<std::string, std::size_t>
        further_rows;  ///< Of each order, part or work centre, beyond its first.
    /// Of those, the rows that add a tool to a step.
    std::unordered_map<std::string, std::size_t> tool_rows;
    /// The machines of a list with a row for each, with the work centre that each was counted into.
    std::map<std::string, std::set<std::string>> centres_of_machine;
  };
  std::shared_ptr<const Contents> contents;

  std::size_t rows_skipped() const;
  /// Counts the rows of an order or a part as left out after all.
  void leave_out(const std::string& name, const std::string& reason);
};

}  // namespace shoptwin
