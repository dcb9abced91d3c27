#pragma once

// A dropped export is a proposal until it has been read, checked and compared with the one in use. So a wrong file
// never becomes a revision, and never blocks a forecast. Proposals are kept in the notes, and each has:
//
// - an `id`, and the `time` and `day` of its last file;
// - `tables`: the `kind`, `file` and `sheet` of each that was dropped;
// - `answers`: the `kind`, `setting` and `words` of each, and the `file` where that is of a table in use;
// - `overlay`: what the user has added to the shop for it, like a new work centre;
// - `waived`: the doubts and questions that the user has passed over, and perhaps a `start`.

#include "tools/server/served_scenario.hpp"

namespace shoptwin::serve {

/// A proposal on the shop as it is now.
struct ProposalTrial {
  Json shown;  ///< What the interface says of it.
  Revision revision{};
  ShopAnswer answer{};

  bool can_be_used() const { return shown.at("can_be_used"); }
  /// Whether any of the `doubts` or `questions` is open.
  bool has_open(const char* key) const;
};

/// In proposal_trial.cpp. Throws a Refusal if what the user has added to the shop is wrong.
ProposalTrial try_proposal(ServedScenario& served, const Json& proposal);
/// In first_visit.cpp: the same for an empty folder, and writing its scenario.
ProposalTrial try_first_exports(ServedScenario& served, const Json& proposal);
void begin_with_exports(ServedScenario& served, const Json& proposal);

void begin_round(ShopState& state, int revision);

/// As `propose_exports`. With `asks_everything`, a question that is no doubt holds the proposal back too.
Json propose(ServedScenario& served, const Call& call, bool asks_everything);
/// As `answer_proposal`.
Json take_answer(ServedScenario& served, const Call& call, bool asks_everything);
/// For an answer about a table in use, which would leave the shop with errors.
Json propose_setting(ServedScenario& served, const Json& table, const Json& answer);
/// What the interface says once a proposal has become a revision.
Json proposal_used(ServedScenario& served);

}  // namespace shoptwin::serve
