#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "planner/nc/program.hpp"
#include "scenarios/document/diagnostics.hpp"

namespace shoptwin {

/// A remark on an NC program as a message for the user.
Diagnostic diagnostic_of(const nc::Remark& remark, Severity severity);

/// The times of the NC programs that a scenario names. A program is interpreted again only for a machine whose drives
/// it has not yet been timed on.
class ProgramCache {
 public:
  struct Entry {
    std::optional<nc::Remark> refusal;  ///< If there is one, the rest is empty.
    std::vector<nc::Remark> warnings;
    std::vector<int> tools;
    std::map<nc::Drives, std::vector<double>> seconds;  ///< Of each tool call.
  };

  /// The entry has times for at least these machines. Files that were read are added to `read`, each once.
  const Entry& timed(const std::filesystem::path& path, nc::UnknownBlocks unknown, std::span<const nc::Drives> machines,
                     std::vector<std::filesystem::path>& read);

 private:
  nc::ProgramFiles files_;
  std::map<std::pair<std::filesystem::path, nc::UnknownBlocks>, Entry> entries_;
};

}  // namespace shoptwin
