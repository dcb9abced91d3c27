#include "planner/core/ids.hpp"
#include "tools/server/jobs/tasks.hpp"
#include "tools/server/views/job_views.hpp"

namespace shoptwin::serve {
namespace {

/// The late orders of the release check that the user has seen, or else of the latest.
Json late_orders_seen(ServedScenario& served, const Form& form) {
  const int seen = form.has("seen") ? form.id("seen") : 0;
  const auto is_it = [&](const Job& job) {
    return job.kind == Job::Kind::release && job.has_results() && (seen == 0 || job.id == seen);
  };
  try {
    for (const Job& job : served.jobs.matching(is_it, 1))
      return served.calls.screen(view_request(job, api::ScreenPart::verdict)).at("late");
  } catch (const Refusal&) {
    // The database has been replaced. The orders get their dates from the check that begins now, when the next is made.
  }
  return Json::array();
}

}  // namespace

Json accept_late_orders(ServedScenario& served, const Form& form, const ShopView& shop) {
  Json notes = served.files.notes();
  Json& accepted = notes["accepted_until"];
  for (const std::string& name : form.texts("withdraw")) accepted.erase(name);
  for (const std::string& name : form.texts("accept")) accepted[name] = nullptr;
  // Without a date are those just ticked, those that an earlier release stored, and those that no check has shown late.
  if (contains(accepted, Json())) {
    for (const Json& order : late_orders_seen(served, form)) {
      const std::string name = order.at("name");
      if (accepted.contains(name) && accepted.at(name).is_null()) accepted[name] = order.at("until");
    }
  }
  const std::set<std::string> orders = shop.facts.at("orders");
  Json overlay = Json::object();
  const Json all = std::exchange(accepted, Json::object());
  for (const auto& [name, until] : all.items()) {
    // An order that was accepted yesterday may have been shipped since.
    if (name != "overdue" && !orders.contains(name)) continue;
    accepted[name] = until;
    if (until.is_null()) {
      overlay["release_checks"]["accept_late"]["add"].push_back(name);
    } else {
      overlay["release_checks"]["accept_until"][name] = until;
    }
  }
  served.files.save_notes(notes);
  return overlay;
}

}  // namespace shoptwin::serve
