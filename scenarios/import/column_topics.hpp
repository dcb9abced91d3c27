#pragma once

#include "scenarios/import/open_table.hpp"

namespace shoptwin {

/// What a column that is not read seems to be about.
enum class Topic {
  status,
  efficiency,
  base_quantity,
  revision,
  unit,
  quantity,
  date,
  current_step,
  time,
  kind,
  flag,
  priority,
  price
};

/// By the header alone.
std::optional<Topic> topic_by_header(const OpenTable& table, const Heading& heading);
/// By the header and the cells. `values` are the column's `some_values`.
std::optional<Topic> topic_of(const OpenTable& table, std::size_t place, const std::vector<std::string>& values);
/// Like "a status", for a message.
std::string_view topic_words(Topic topic);

/// The first few different values of a column, also from rows that the settings leave out.
std::vector<std::string> some_values(const OpenTable& table, std::size_t place);

/// Warns of a column that is not read, if it looks as if it changes the meaning, and says how to put it to use.
void ask_about_unused(OpenTable& table, std::size_t place);

}  // namespace shoptwin
