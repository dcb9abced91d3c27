#pragma once

// The operations of /api/v1/, which tools/server/openapi.json describes. Each takes a Call, gives its answer as JSON,
// and throws a Refusal if it cannot be done. The routes from before that interface call the same functions.
//
// No field ever becomes a path or YAML as it is. Names are quoted by the scenario's writer, an overlay may name only
// files in the scenario's folder, and the server names every file that it writes.

#include "tools/server/served_scenario.hpp"

namespace shoptwin::serve {

// In revisions/edits.cpp.
Json patch_scenario(ServedScenario& served, const Call& call);
Json set_start(ServedScenario& served, const Call& call);
Json list_revisions(ServedScenario& served, const Call& call);
Json undo_revision(ServedScenario& served, const Call& call);
Json return_to_revision(ServedScenario& served, const Call& call);

// In exports/: proposals.cpp, table_settings.cpp and first_visit.cpp.
Json propose_exports(ServedScenario& served, const Call& call);
Json get_proposal(ServedScenario& served, const Call& call);
Json answer_proposal(ServedScenario& served, const Call& call);
Json use_proposal(ServedScenario& served, const Call& call);
Json discard_proposal(ServedScenario& served, const Call& call);
Json stop_reading(ServedScenario& served, const Call& call);
Json answer_table(ServedScenario& served, const Call& call);
Json forget_exports(ServedScenario& served, const Call& call);
Json begin_shop(ServedScenario& served, const Call& call);

// In decisions/: variants.cpp and adoption.cpp.
Json add_to_variant(ServedScenario& served, const Call& call);
Json remove_variant(ServedScenario& served, const Call& call);
Json adopt_variant(ServedScenario& served, const Call& call);
Json adopt_result(ServedScenario& served, const Call& call);
Json take_back_change(ServedScenario& served, const Call& call);
Json answer_change(ServedScenario& served, const Call& call);

// In jobs/tasks.cpp and views/.
Json start_job(ServedScenario& served, const Call& call);
Json stop_job(ServedScenario& served, const Call& call);
Json get_job(ServedScenario& served, const Call& call);
Json list_jobs(ServedScenario& served, const Call& call);
Json get_status(ServedScenario& served, const Call& call);
Json get_shop(ServedScenario& served, const Call& call);
Json list_runs(ServedScenario& served, const Call& call);
Json compare_runs(ServedScenario& served, const Call& call);

// These pass on a text that a child process or a job has made. They are in views/documents.cpp and job_views.cpp.
Response get_scenario(ServedScenario& served, const Call& call);
Response download_scenario(ServedScenario& served, const Call& call);
Response get_job_result(ServedScenario& served, const Call& call);
Response get_job_file(ServedScenario& served, const Call& call);
Response get_job_view(ServedScenario& served, const Call& call);
/// The report on the study that holds `run`, in the `format` html or xlsx, and perhaps on another `variant`.
Response download_report(ServedScenario& served, const Call& call);

/// After a change to the shop, unless that now has errors or the queue is full.
void forecast_if_sound(ServedScenario& served);

/// What an operation that has made a revision answers.
inline Json revision_made(ServedScenario& served) {
  const Revision latest = served.shop.revisions.latest();
  return {{"revision", latest.number}, {"words", latest.words}};
}

inline constexpr const char* kJsonType = "application/json";

}  // namespace shoptwin::serve
