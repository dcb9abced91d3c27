#pragma once

#include "tools/server/served_scenario.hpp"

namespace shoptwin::serve {

/// What the interface says of a job that is under way: its title, its progress and its best so far.
Json progress_of(const Job& job);
/// All that the interface says of a job.
Json job_json(const ServedScenario& served, const Job& job, const ShopView& shop);

/// For a part of a screen that shows the job's run.
api::ScreenRequest view_request(const Job& job, api::ScreenPart part);

/// The file that the job has made for the user, like a release pack; empty if there is none.
std::filesystem::path file_made_by(const ServedScenario& served, const Job& job);

/// Nothing if its result can become part of the shop as that is now.
std::optional<Refusal> why_not_adoptable(const ServedScenario& served, const Job& job, const ShopView& shop);

// In forecasts.cpp.
/// The newest forecast of the shop as it is; failing that, the newest on the way that led to it.
std::optional<Job> latest_forecast(const ServedScenario& served, const ShopView& shop);
/// The forecast that shows what the exports of `latest` have changed: the last one for the exports before them.
std::optional<Job> forecast_before(const ServedScenario& served, const ShopView& shop, const Job& latest);
/// A sentence on when the order left the export. `runs` are those that have it. Empty if it was never there.
std::string departure_of(ServedScenario& served, const ShopView& shop, const std::string& order, const Json& runs);

}  // namespace shoptwin::serve
