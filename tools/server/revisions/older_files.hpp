#pragma once

// Before there were revisions, up to version 0.2.6, the page kept its state in the overlay itself. That included a file
// in kept/ for each adopted change, and the notes held each variant's overlay. None of those files is ever removed.

#include "tools/server/revisions/revisions.hpp"

namespace shoptwin::serve {

/// The notes with the variants and accepted orders as they are kept now. Notes in that form stay as they are.
Json in_present_format(Json notes);

/// The state in such an overlay, after the one that its Undo would have returned to. None if there is no overlay.
std::vector<Revision> revisions_of_older_files(const PageFiles& files);

}  // namespace shoptwin::serve
