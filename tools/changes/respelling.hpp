#pragma once

// Values that leave the file in which they were written must mean the same elsewhere, and be fit to be read.

#include "scenarios/document/node.hpp"

namespace shoptwin::changes {

/// `written` with a unit on each bare number that the loader, in making one of the trees `read`, took for a duration.
Node with_units_spelt(const Node& written, const std::vector<Node>& read);

/// A table gives its times in milliseconds, which nobody would want to see in a form.
Node with_readable_durations(const Node& root);

/// Whether the loader would open a file for this text under this key.
bool names_a_file(std::string_view key, const std::string& text);
/// Whether it names a CAD model or an NC program.
bool needs_other_files(const Node& node);
/// With those named from the working directory, and not from the file that names them.
Node with_paths_from_here(const Node& root);

}  // namespace shoptwin::changes
