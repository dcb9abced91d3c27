#pragma once

#include <filesystem>

#include "scenarios/experiment/study.hpp"

namespace shoptwin {

/// One line of the list of what is stored.
struct RunEntry {
  std::int64_t run = 0;
  std::int64_t study = 0;
  std::string created;
  std::string command;
  std::string scenario;
  std::string variant;
  std::int64_t seed = 0;
  int replications = 0;  ///< Those that are stored.
  std::optional<double> makespan_s;
  std::optional<double> setups;
  std::optional<bool> released;  ///< The gate's verdict, if it gave one.
  std::string hash;
  std::string finding;  ///< Why it has no results.
};

/// What tells a run from others in a list, beyond its RunEntry.
struct RunOutline {
  std::string start;  ///< As its scenario spells it; empty if that gives none.
  std::optional<double> orders_late;
};

/// The results in one SQLite file. Whatever goes wrong throws an InputError that names the file, and leaves what was
/// stored as it was. A file that is not ours, or is from a newer version, is never written to.
class Store {
 public:
  explicit Store(std::filesystem::path path) : path_(std::move(path)) {}

  /// Throws now what `add` would throw after the work, as far as that can be known.
  void check_writable() const;
  /// Writes the study in one transaction, and gives it and its runs their ids.
  void add(Study& study) const;

  std::vector<RunEntry> list() const;
  /// The study that holds the run; without one, the latest.
  Study study(std::optional<std::int64_t> run) const;
  Run run(std::int64_t id) const;

  // In lookups.cpp: single facts, for which no run has to be loaded.
  /// Of the runs from this id on.
  std::map<std::int64_t, RunOutline> outlines(std::int64_t first_run) const;
  /// The ids of the runs that have an order of this name.
  std::vector<std::int64_t> runs_with_order(const std::string& name) const;
  /// The number of firm orders in the base of the latest `run` of a scenario with this name, if there is one.
  std::optional<std::size_t> orders_in_last_run(const std::string& scenario) const;

 private:
  std::filesystem::path path_;
};

}  // namespace shoptwin
