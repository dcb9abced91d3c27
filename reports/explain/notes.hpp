#pragma once

#include "scenarios/experiment/figures.hpp"
#include "scenarios/experiment/study.hpp"

namespace shoptwin {

// The notes that stand beside figures: what their terms mean, and what they leave out.

/// The figures in which the study's runs are worth comparing.
std::vector<const Figure*> telling_figures(const Study& study);

/// What a replication is, and what ± means; empty if the run has no random times or events.
std::string replications_note(const Run& run);
/// What makespan, tardiness and the like mean, for those of them that have a value in either run.
std::string terms_note(const Run& a, const Run& b);
inline std::string terms_note(const Run& run) { return terms_note(run, run); }
/// What cost leaves out; empty if no run has any.
std::string cost_note(const Study& study, const Run& run);
/// Which parts of the run's orders have estimated times; empty if none has.
std::string estimates_note(const Run& run);
/// What a reader must know about two runs' figures side by side.
std::vector<std::string> comparison_notes(const Run& a, const Run& b);
/// What a reader must know before trusting the figures. `run` has results.
std::vector<std::string> notices(const Study& study, const Run& run);

}  // namespace shoptwin
