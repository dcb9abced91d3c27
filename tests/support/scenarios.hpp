#pragma once

#include <filesystem>

#include "scenarios/experiment/figures.hpp"

namespace shoptwin {

/// An empty folder that goes when it does.
class Folder {
 public:
  Folder();
  ~Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  std::filesystem::path write(const std::string& name, std::string_view bytes) const;
  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

// In these, bare numbers are minutes.
Variant variant_of(const std::string& yaml);
Run simulated(const std::string& yaml, int jobs = 1);
/// Every message of the InputError that reading and simulating throws, a line each; empty if there is none.
std::string errors_of(const std::string& yaml);

/// A scenario with its tables, as files by name; the first is the scenario. `told` gets the warnings, a line each.
using Files = std::vector<std::pair<std::string, std::string>>;
Run simulated_files(const Files& files, std::string* told = nullptr);
/// The warnings or errors that those files give.
std::string said_of(const Files& files);

Scenario loaded(const std::filesystem::path& file, const Overlays& overlays = {});
/// As above, for whatever the call throws.
std::string errors_in(const std::function<void()>& call);

// Of the first replication, in minutes.
double minutes(Duration duration);
double completion(const Run& run, std::size_t order);
double minutes_in(const Run& run, std::size_t machine, MachineState state);
double minutes_spent(const Run& run, std::size_t order, Cause cause);
inline const Outcome& outcome_of(const Run& run) { return run.results.outcomes.at(1); }

}  // namespace shoptwin
