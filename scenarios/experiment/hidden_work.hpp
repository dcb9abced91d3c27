#pragma once

#include "scenarios/experiment/figures.hpp"

namespace shoptwin {

/// The work that one run's window leaves out and its base's window has. A variant that leaves its longest order open at
/// the horizon has a lower mean flow time, fewer setups and less cost than the base, and is no better for that.
class HiddenWork {
 public:
  /// There is none unless both have results.
  HiddenWork(const Run& run, const Run& base);

  /// Whether the figure is lower than the base's, and this work may be the reason.
  bool flatters(const Figure& figure) const { return contains(flattered_, &figure); }
  /// A sentence without its subject or full stop, like "leaves order B open at the horizon, which ..."; empty if no
  /// figure is flattered.
  const std::string& text() const { return text_; }

 private:
  std::vector<const Figure*> flattered_;
  std::string text_;
};

/// The warning for a variant whose figures are flattered, if they are.
std::optional<Diagnostic> hidden_work_warning(const Run& run, const Run& base);

}  // namespace shoptwin
