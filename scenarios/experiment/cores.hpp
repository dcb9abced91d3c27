#pragma once

#include <filesystem>
#include <optional>

namespace shoptwin {

/// The cores that this process may use: those that it is bound to, within its control groups' quota.
int available_cores();

/// The tightest quota of the control groups that `membership` lists and of those above them, in whole cores.
std::optional<int> quota_in_cores(const std::filesystem::path& membership, const std::filesystem::path& mount);

}  // namespace shoptwin
