#pragma once

#include "tools/changes/loaded_shop.hpp"

namespace shoptwin::changes {

/// Compares the tables of a proposal with those in use. `dropped` has the `kind` and `file` of each, and the file that
/// it `replaces`; `known_words` has, by kind and header, the words that the user has seen in a filtered column.
///
/// For each table that was read, it gives a `summary`, the `doubts` that hold the proposal back, the `questions` that
/// the table in use did not raise, the orders that have `departed`, and the `words` in its filtered columns.
Json review_of(const Json& dropped, const LoadedShop& proposed, const LoadedShop& in_use, const Json& known_words);

/// For an empty folder: the tables that `init` would read from these files with its `guesses`, or its `messages`.
Json review_of_first_exports(const std::vector<std::filesystem::path>& files);

}  // namespace shoptwin::changes
