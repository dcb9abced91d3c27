#pragma once

#include "scenarios/load/document.hpp"
#include "tools/changes/stack.hpp"

namespace shoptwin::changes {

/// New changes are refused. Each finding has a `message`, and a `field` or a `path` that says where.
struct Refused {
  Json findings;
};

/// A finding for a Refused.
Json finding_at(const Path& path, const std::string& message);

/// A change as it was asked for, made into those that are stored: with its words, with what lies beneath it, with an
/// option as its overlay, with a unit on each duration, and with each order that it adds as a change of its own.
/// `files` is the scenario without any change, and `stack` has those before this one. Throws a Misfit or a Refused.
std::vector<Json> completed(const Json& asked, const Document& files, const Stack& stack);

}  // namespace shoptwin::changes
