#pragma once

#include "tools/server/served_scenario.hpp"

namespace shoptwin::serve {

/// One look at a screen, while its template's values are gathered.
class Visit {
 public:
  Visit(ServedScenario& at, Form asked);

  /// The part that `api::screen` gives, or an object with only its `trouble`.
  Json part(const api::ScreenRequest& request);
  /// The same of a job's run.
  Json part(const Job& job, api::ScreenRequest request);
  /// What a screen says of any job: its `command`, `output`, `errors`, `warnings` and `trouble`, whether it `is_stale`,
  /// and whether its result `is_kept` or it `can_keep` that.
  Json about(const Job& job) const;
  /// The same of the latest job of a kind, with its `part` if it has results; false if there is none, or while another
  /// of that kind is under way, whose answer it could be taken for.
  Json latest(Job::Kind kind, api::ScreenPart shown);
  /// The `part` that compares two stored runs, and the command that gives the `same_as` it.
  Json comparison(std::int64_t first, std::int64_t second);
  bool is_busy_with(Job::Kind kind) const;
  /// The forecasts that have results, the newest first.
  std::vector<Job> forecasts() const;

  ServedScenario& served;
  Form query;
  Json facts;
  Json notes;
  /// What the report's scripts draw on this screen, as JSON text; empty if nothing.
  std::string data;
};

/// `errors` and `warnings` apart, each false if there is none, and otherwise with its `count` and `each`.
Json sorted_messages(const Json& messages);

}  // namespace shoptwin::serve
