#pragma once

#include "tools/server/served_scenario.hpp"

namespace shoptwin::serve {

bool is_text_table(const std::filesystem::path& file);
bool is_table(const std::filesystem::path& file);

/// Throws a Refusal unless a file of this name and size could be an export; or with `takes_parts`, a model or a
/// program.
void check_upload(const std::string& name, std::size_t bytes, bool takes_parts);
/// Gives its `file`, by which later requests name it, and its `path`, by which an overlay does.
Json store_upload(ServedScenario& served, const std::string& name, const std::string& bytes);
/// The paths of files that have just been uploaded. They are now the caller's, to use or to remove.
std::vector<std::filesystem::path> take_uploads(ServedScenario& served, const std::vector<std::string>& names);

/// Throws a Refusal if the overlay has an `include`, or names a file outside the scenario's folder. The uploads that it
/// names are kept from now on.
void confine_overlay(ServedScenario& served, const Json& overlay);
/// The same for one file, which a `field` names.
void confine_file(ServedScenario& served, const std::string& name, const std::string& field);

}  // namespace shoptwin::serve
