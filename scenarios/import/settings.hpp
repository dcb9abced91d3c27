#pragma once

#include <map>

#include "scenarios/document/dates.hpp"
#include "scenarios/document/value.hpp"
#include "scenarios/import/fields.hpp"
#include "scenarios/import/heading.hpp"

namespace shoptwin {

/// What a scenario says about one table; docs/tables.md has the meanings.
struct TableSettings {
  /// Notes an error for each setting that is wrong, or that does not go with this kind of table.
  TableSettings(TableKind of, const Value& written);

  /// A column and some of its values.
  struct Filter {
    bool keeps = false;  ///< It is one of `only`; otherwise of `except`.
    Value column;
    std::vector<std::string> values;
  };

  /// What several rows of a routing are that have the same step.
  enum class SameStep { candidates, in_turn };

  bool ignores(const Heading& heading) const;
  /// What `values` makes of a cell of this field, if it lists the cell; an empty text stands for no value.
  const std::string* value_for(std::string_view key, std::string_view cell) const;

  TableKind kind;
  Problems& problems;
  std::string sheet;
  std::string encoding;
  std::vector<std::string> header;
  std::optional<Node> done_at;
  std::map<std::string_view, std::string> columns;                        ///< By key, as the next two are.
  std::map<std::string_view, std::map<std::string, std::string>> values;  ///< By folded word; empty is no value.
  std::map<std::string_view, TimeUnit> units;
  std::vector<Filter> filters;
  std::vector<Value> ignored;
  DateOrder dates = DateOrder::unknown;
  std::optional<std::size_t> language;  ///< Its place among `kDateLanguages`.
  char decimal = 0;
  std::optional<SameStep> same_step;
  std::optional<bool> skips_hidden;
  std::optional<bool> replaces;
  bool any_tool = false;
  bool is_confirmed = false;
  bool low_first = false;
  bool skips_unknown_parts = false;
  bool fills_down = false;
};

}  // namespace shoptwin
