#pragma once

#include "scenarios/decide/decisions.hpp"

namespace shoptwin {

/// A remedy's objective over the whole run, where the window may leave orders out.
struct WholeRunFigures {
  Estimate of_base;
  Estimate of_best;
  std::vector<std::string> only_seem_to_help;  ///< The options that gain within the window, and not over the whole run.
};

/// What a search has learned that only its explanation tells.
struct RemedyNotes {
  bool is_doubted = false;  ///< Fresh draws did not bear out a dearer choice.
  std::optional<WholeRunFigures> whole{};
  Estimate saving{};  ///< The best's, in all of the shop's costs and before its price.
  /// The options that add crews or machines without a rate, with those.
  std::vector<std::pair<std::string, std::vector<std::string>>> unrated{};
  /// A choice that leaves no more lateness than the best, and has a lower total cost.
  std::optional<Remedy::Choice> cheaper_in_all{};
};

/// "12 days", "7 months" or "2.5 years": a payback time is an estimate, and bears no more digits.
std::string payback_text(double payback_s);

/// "one more VMC" for `machines.VMC`; an option of the scenario's keeps its name.
std::string choice_text(const Remedy::Choice& choice);

/// The answer, and how much lateness no capacity can remove. `best` is the base's run if nothing is chosen.
std::vector<std::string> explain_remedy(const Remedy& remedy, const Run& base, const Run& best,
                                        const RemedyRequest& request, const RemedyNotes& notes);

}  // namespace shoptwin
