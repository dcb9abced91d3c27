#pragma once

#include "scenarios/import/account.hpp"

namespace shoptwin {

// What a user who does not write YAML can choose from, to settle how a table is read.

TableAccount::Choice column_choice(std::string_view key, std::string_view header);
TableAccount::Choice ignore_choice(std::string_view header);
TableAccount::Choice except_choice(std::string_view header, const std::vector<std::string>& values);
TableAccount::Choice only_choice(std::string_view header, const std::string& value);
/// Adds a word to those that the column's `only` or `except` lists.
TableAccount::Choice choice_for_word(const TableAccount::FilteredColumn& column, const std::string& word);
TableAccount::Choice one_name_choice(std::string_view key, std::string_view from, std::string_view to);
std::vector<TableAccount::Choice> decimal_choices();
std::vector<TableAccount::Choice> unit_choices(std::string_view key, std::initializer_list<std::string_view> units);

/// `setting` is the first key of one that the table lacks, with a guess at its value.
TableAccount::Question question_for(const Node& setting, const std::string& reason, const TableAccount& table);

/// First for the settings that the table cannot be read without, and then for its open points. `messages` are those of
/// reading the whole scenario.
std::vector<TableAccount::Question> questions_about(const TableAccount& table, const std::vector<Diagnostic>& messages);

}  // namespace shoptwin
