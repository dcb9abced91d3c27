#pragma once

#include "reports/text/json_text.hpp"
#include "scenarios/load/scenario.hpp"

namespace shoptwin {

// What `serve` must know of a scenario for its forms, since it reads none itself.

/// A short text that changes when this one does. It is no protection against forgery.
std::string digest_of(const std::string& text);
/// It changes with any of its values.
std::string fingerprint_of(const Document& document);

/// Each has `what` is asked, and `choices` with their `words` and `setting`.
Json questions_json(const std::vector<TableAccount::Question>& questions);

/// As the `findings` of a command's JSON. Each also has its `column`, for an error the line that it is about if that
/// can be `quoted`, and the name that is `unknown` if it is about one.
Json messages_json(const std::vector<Diagnostic>& messages);

/// `named` has each entry under `tables`. `tables` has those that are in force, with their columns and questions.
/// `edition` changes whenever one of their files does.
Json table_facts(const Document& document, const std::vector<Diagnostic>& messages);

/// The start, and the names and counts of things. `fingerprint` is that of the base.
Json shop_facts(const Scenario& scenario);

}  // namespace shoptwin
