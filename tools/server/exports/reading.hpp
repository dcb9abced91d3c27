#pragma once

// Which files a state's `reading` has the loader read, and with which settings. `facts` are those of the shop in use.

#include "tools/server/served_scenario.hpp"

namespace shoptwin::serve {

/// The tables in an uploaded file, each with its `kind`, `file` and `sheet`. `holds` is the kind that the user says it
/// is, or empty. Throws a Refusal if the file has none that the page can use.
Json tables_in_upload(ServedScenario& served, const std::filesystem::path& file, const std::string& holds,
                      const Json& facts);

/// The file of the table of this kind that a newer export replaces: of those in force, the one with the most rows.
std::optional<std::string> main_file_of(const Json& facts, const std::string& kind);

/// The settings in the reading for a table, by the file that is read for it now. They are made if there are none.
/// Without a file, they are those of a table that only the page has.
Json& settings_in(Json& reading, const Json& facts, const std::string& kind, const std::optional<std::string>& file);

/// Puts a dropped table in the place of the one in use, whose settings it keeps.
void put_in_place(Json& reading, const Json& facts, const Json& table);

/// What a kind of table is called in a sentence, like "work centres".
std::string table_in_words(const std::string& kind);

/// Whether the scenario is of a running shop that has exports, and starts on an earlier day than today.
bool is_behind(const Json& facts);

/// The entry of `facts["tables"]` that the fields `kind` and `table` name. Throws a Refusal if it is not in use.
const Json& table_named_in(const Json& facts, const Form& form);

/// What a user's answer sets for one of the `facts["tables"]`: its `setting`, and that in `words`. The answer must be
/// one that was offered, either by the table's own questions or by those in `further_questions`.
Json setting_from(const Form& form, const Json& table, const Json& further_questions);

}  // namespace shoptwin::serve
