#pragma once

#include "tools/server/served_scenario.hpp"

namespace shoptwin::serve {

// No field of a form ever becomes a path or YAML. Names are looked up in the scenario or quoted by its writer, a
// table's setting must be one that was offered, and the server names every file itself.

// In commands.cpp: each starts a job.
void start_forecast(ServedScenario& served, const Form& form);
void start_what_if(ServedScenario& served, const Form& form);
void start_remedy(ServedScenario& served, const Form& form);
void start_promise(ServedScenario& served, const Form& form);
void start_optimize(ServedScenario& served, const Form& form);
void start_release(ServedScenario& served, const Form& form);
void stop_job(ServedScenario& served, const Form& form);
/// After a change to the scenario, unless that now has errors.
void forecast_if_sound(ServedScenario& served);

// In exports.cpp.
/// Whether the scenario is of a running shop that has exports, and starts on an earlier day than today.
bool is_behind(const Json& facts);
/// Throws a Refusal unless a file of this name and size could be an export.
void check_upload(const std::string& name, std::size_t bytes);
/// Gives the name by which `take_exports` knows it.
std::string store_upload(ServedScenario& served, const std::string& name, const std::string& bytes);
void take_exports(ServedScenario& served, const Form& form);

// In reading.cpp: how the tables are read, and as of when.
void set_start(ServedScenario& served, const Form& form);
void answer_question(ServedScenario& served, const Form& form);
void read_column_as(ServedScenario& served, const Form& form);
void undo_reading(ServedScenario& served, const Form& form);
void forget_reading(ServedScenario& served, const Form& form);
/// Saves the overlay, and notes what it said of tables and start before, for `undo_reading`.
void change_reading(ServedScenario& served, Json overlay, bool is_start_in_doubt);
/// The settings in the overlay for a table, by the file that is read for it. They are made if there are none.
Json& amendment_in(Json& overlay, const Json& facts, const std::string& kind, const std::string& file);

// In variants.cpp.
void add_change(ServedScenario& served, const Form& form);
void remove_variant(ServedScenario& served, const Form& form);
/// Removes it from the notes, and gives it; null if there is none of that name.
Json take_variant(ServedScenario& served, const std::string& name);
/// The changes of one of the notes' `variants`, laid over each other.
Json overlay_of_variant(const Json& variant);
/// Throws a Refusal if the scenario has an error with it, as when a crew is made too small for a step's `people`.
void check_variant(ServedScenario& served, const Json& variant);

// In decisions.cpp: what becomes part of every later result.
void keep_variant(ServedScenario& served, const Form& form);
void keep_result(ServedScenario& served, const Form& form);
void take_back(ServedScenario& served, const Form& form);
/// A booked order is not in these exports, so Today need not ask again before the next.
void note_not_exported(ServedScenario& served, const Form& form);

/// In a job's folder, the overlay that `promise`, `remedy` or `optimize` wrote.
inline constexpr const char* kResultName = "result.yaml";
/// And the release pack, without its ending.
inline constexpr const char* kPackName = "release";

}  // namespace shoptwin::serve
