#pragma once

#include "tools/changes/yaml_values.hpp"

namespace shoptwin::changes {

/// What one entry of a section is, like "work centre" for `machines`. Empty if the section's keys are no names.
std::string_view noun_for(std::string_view section);

/// Like "work centre SAW, hourly rate".
std::string path_in_words(const Path& path);

/// What an overlay does to a shop, like "Work centre SAW: count 3 in place of 2".
std::string words_for_edit(const Node& overlay, const Node& shop);

}  // namespace shoptwin::changes
