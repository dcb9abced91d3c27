#pragma once

#include "scenarios/experiment/study.hpp"

namespace shoptwin::api {

/// Hears what happens while a command works, in the order of the functions below. So a user sees how the tables were
/// read before the long work, and gets the warnings even if the command fails after them. The progress of the work
/// itself goes to the `Execution`. This base class ignores everything.
class Listener {
 public:
  virtual ~Listener() = default;

  /// Called for each variant, so the same table may come several times.
  virtual void tables_read(const std::vector<TableAccount>& /*tables*/) {}
  /// The request has passed its checks, and the work that may take long begins.
  virtual void work_begins() {}
  /// The study is in the database, and its runs have their ids.
  virtual void recorded(const Study& /*study*/) {}
  /// May be called several times, with an empty list, and before the work.
  virtual void warned(const std::vector<Diagnostic>& /*warnings*/) {}
  /// `validate` has its verdict, and has not yet written the release pack.
  virtual void judged(const Verdict& /*verdict*/) {}
};

}  // namespace shoptwin::api
