#pragma once

#include "scenarios/decide/decisions.hpp"

namespace shoptwin {

/// A remedy's objective over the whole run, where the window may leave orders out.
struct WholeRunLateness {
  Estimate of_base;
  Estimate of_best;
  std::vector<std::string> only_seem_to_help;  ///< The options that gain within the window, and not over the whole run.
};

/// "one more VMC" for `machines.VMC`; an option of the scenario's keeps its name.
std::string choice_text(const Remedy::Choice& choice);

/// The answer, and how much lateness no capacity can remove. `is_doubted` says that fresh draws did not bear out a
/// dearer choice.
std::vector<std::string> explain_remedy(const Remedy& remedy, const Run& base, const RemedyRequest& request,
                                        bool is_doubted, const std::optional<WholeRunLateness>& whole);

}  // namespace shoptwin
