#pragma once

#include "scenarios/load/document.hpp"

namespace shoptwin {

/// A first scenario for a shop's exports, with guesses for all that they do not say.
struct Starter {
  std::string text;
  Document document;                  ///< The text as it loads.
  std::vector<std::string> guesses;   ///< What the user must check.
  std::vector<Diagnostic> obstacles;  ///< The errors that no setting could be guessed for, if it does not run.
};

/// `folder` is where the scenario will lie. Throws an InputError if the files are not the tables that it needs.
Starter starter_for(const std::vector<std::filesystem::path>& files, const std::filesystem::path& folder);

}  // namespace shoptwin
