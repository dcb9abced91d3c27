// The request for each of the page's own jobs, made from its form.
#include "tools/server/jobs/tasks.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "reports/files/output_file.hpp"
#include "reports/pages/shop_facts.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/experiment/dispatch_lists.hpp"
#include "tools/changes/yaml_values.hpp"
#include "tools/server/decisions/variants.hpp"
#include "tools/server/operations.hpp"
#include "tools/server/views/notices.hpp"

namespace shoptwin::serve {
namespace {

/// What every task starts from. The scenario comes first, because making it ready may add a revision.
struct Task {
  Task(ServedScenario& at, const Form& fields)
      : served(at),
        form(fields),
        scenario(at.shop.input_for_job()),
        shop(at.shop.sound_view()),
        asked(asked_of(*shop)) {}

  /// `complete` is given the request and the job's folder.
  template <class Request, class Complete>
  int submit(Job::Kind kind, Request request, Complete complete) const {
    return served.jobs.submit(kind, asked, [&](const std::filesystem::path& folder) {
      complete(request, folder);
      return with_json(served.calls.arguments_for(request));
    });
  }

  /// For a command that writes an overlay, which the user may then adopt.
  template <class Request>
  int submit_with_result(Job::Kind kind, Request request, const Json& options = {}) const {
    return submit(kind, std::move(request), [&](Request& whole, const std::filesystem::path& folder) {
      add_overlay(whole.scenario.overlays, folder / "options.yaml", options);
      whole.output = (folder / kResultName).string();
    });
  }

  ServedScenario& served;
  const Form& form;
  api::ScenarioInput scenario;
  std::shared_ptr<const ShopView> shop;
  Json asked;
};

int start_forecast(Task& task) {
  api::RunRequest request{.scenario = task.scenario};
  for (const std::string section : {"what_if", "sweep"}) {
    if (task.shop->facts.value("has_" + section, false)) request.scenario.overlays.set.push_back(section + "=null");
  }
  return task.submit(Job::Kind::forecast, request, [](api::RunRequest&, const std::filesystem::path&) {});
}

/// Each listed variant that passes the test, with its overlay on the shop as that is now.
std::vector<std::pair<Json, Json>> variants_for(Task& task, const std::function<bool(const Json&)>& is_wanted) {
  task.asked["variants_digest"] = variants_digest(*task.shop);
  if (task.shop->variants.empty()) return {};
  const ShopAnswer checked = task.served.shop.try_out(task.shop->revision.state, {{"checks_variants", true}});
  std::vector<std::pair<Json, Json>> all;
  for (std::size_t place = 0; place < checked.variants.size(); ++place) {
    const Json& variant = checked.variants[place];
    if (!is_wanted(variant)) continue;
    if (const std::string misfit = misfit_of_variant(checked, place); !misfit.empty()) {
      throw Refusal(fmt::format("The variant {} no longer fits. {} Remove it first.",
                                in_quotes(variant.at("name").get<std::string>()), misfit),
                    Status::conflict);
    }
    all.emplace_back(variant,
                     changes::values_of_yaml(checked.facts.at("variant_fits").at(place).at("yaml"), "the variant"));
  }
  return all;
}

int start_what_if(Task& task) {
  Json overlay = Json::object();
  for (const auto& [variant, changes] : variants_for(task, [](const Json&) { return true; }))
    overlay["what_if"][variant.at("name").get<std::string>()] = changes;
  if (overlay.empty() && !task.shop->facts.value("has_what_if", false) && !task.shop->facts.value("has_sweep", false))
    throw Refusal("There is nothing to compare yet. Add a change first.");
  task.asked["title"] = "Variants side by side";
  return task.submit(Job::Kind::what_if, api::RunRequest{.scenario = task.scenario},
                     [&](api::RunRequest& request, const std::filesystem::path& folder) {
                       add_overlay(request.scenario.overlays, folder / "what-if.yaml", overlay);
                     });
}

int start_remedy(Task& task) {
  Json overlay = Json::object();
  for (const auto& [variant, changes] : variants_for(task, [](const Json& one) { return price_of(one).has_value(); })) {
    Json& option = overlay["options"][variant.at("name").get<std::string>()] = changes;
    option["price"] = price_of(variant).value_or(0);
    if (variant.contains("years")) option["write_off"] = fmt::format("{}y", variant.at("years").get<int>());
  }
  api::RemedyRequest request{
      .scenario = task.scenario,
      .objective = task.form.choice<api::RemedyObjective>("objective", api::kRemedyObjectiveNames)};
  if (task.form.has("budget") && overlay.empty() && !task.shop->facts.value("has_options", false))
    throw Refusal::of_field("budget", "No variant has a price. Give one a price, or leave this empty.");
  if (task.form.has("budget")) request.budget = task.form.money("budget");
  return task.submit_with_result(Job::Kind::remedy, std::move(request), overlay);
}

int start_promise(Task& task) {
  const Form& form = task.form;
  const std::string name(trimmed(form.text_or("name", free_order_name(*task.shop, "NEW"))));
  if (contains(task.shop->facts.at("orders"), Json(name)))
    throw Refusal::of_field("name", fmt::format("There is an order {} already.", in_quotes(name)));
  if (const std::optional<std::string> variant = variant_with_order(*task.shop, name))
    throw Refusal::of_field(
        "name", fmt::format("The variant {} under What if has an order of this name.", in_quotes(*variant)));
  api::PromiseRequest request{.scenario = task.scenario,
                              .part = thing_named(task.shop->facts.at("parts"), form, "part", "part").at("name"),
                              .quantity = form.whole("quantity", 1, limits::kQuantity),
                              .name = name};
  if (form.has("lot_size")) request.lot_size = form.whole("lot_size", 1, limits::kQuantity);
  if (form.has("release")) request.release = form.moment("release");
  if (form.has("due")) request.due = form.moment("due");
  // A date alone is due at its end. Such texts compare as their times do.
  const std::string earliest = std::max(task.shop->facts.at("start").get<std::string>(), request.release.value_or(""));
  if (request.due && (request.due->find(' ') == std::string::npos ? *request.due + " 24:00" : *request.due) <= earliest)
    throw Refusal::of_field("due", fmt::format("That is before the order can begin, on {}. Check the year.", earliest));
  task.asked["title"] = fmt::format("Order {}: {} of {}", name, counted(request.quantity, "piece"), request.part);
  return task.submit_with_result(Job::Kind::promise, std::move(request));
}

int start_optimize(Task& task) {
  constexpr int kMostMinutes = 12 * 60;
  api::OptimizeRequest request{.scenario = task.scenario,
                               .objective = task.form.choice<ShopObjective>("objective", kShopObjectiveNames)};
  if (task.form.has("minutes")) request.time_limit = std::chrono::minutes(task.form.whole("minutes", 1, kMostMinutes));
  return task.submit_with_result(Job::Kind::optimize, std::move(request));
}

int start_release(Task& task) {
  const Form& form = task.form;
  const int days = form.has("days") ? form.whole("days", 1, limits::kLeadDays) : kDefaultPackDays;
  api::ValidateRequest request{.scenario = task.scenario, .days = days};
  if (form.has("machine"))
    request.machines.push_back(thing_named(task.shop->facts.at("machines"), form, "machine", "work centre").at("name"));
  // Whoever holds the paper must know what the planner's screen said.
  if (const std::string warning = reservations_of(task.served, *task.shop); !warning.empty())
    request.notes.push_back(warning);
  task.asked.update({{"format", form.has("format") ? form.one_of("format", {"html", "xlsx"}) : "html"},
                     {"title", fmt::format("Release pack for {} and {}", counted(days, "working day"),
                                           form.text_or("machine", "all work centres"))}});
  const Json accepted = accept_late_orders(task.served, form, *task.shop);
  return task.submit(Job::Kind::release, std::move(request),
                     [&](api::ValidateRequest& whole, const std::filesystem::path& folder) {
                       add_overlay(whole.scenario.overlays, folder / "accepted.yaml", accepted);
                       whole.output = (folder / ("release." + task.asked.at("format").get<std::string>())).string();
                     });
}

}  // namespace

Json asked_of(const ShopView& shop) {
  const Json& facts = shop.facts;
  std::string own_files;
  Json exports = Json::array();
  for (const Json& table : facts.value("named", Json::array())) {
    const std::filesystem::path named = table.at("named").get<std::string>();
    const std::string name = name_as_dropped(table.at("file").get<std::string>());
    if (table.at("kind") == "orders" && !contains(exports, Json(name))) exports.push_back(name);
    const bool is_own = table.at("named") == table.at("file") && name == named.filename();
    if (is_own && table.at("kind") == "orders")
      own_files += utc_time(saved_at(named).value_or(std::chrono::system_clock::time_point()));
  }
  return {{"time", utc_time()},
          {"fingerprint", facts.value("fingerprint", "")},
          {"revision", shop.revision.number},
          {"last_change", shop.revision.words},
          {"round", shop.revision.state.rounds.back()},
          {"own_edition", digest_of(own_files)},
          {"exports", std::move(exports)},
          {"start", facts.value("start_text", "")},
          {"start_time", facts.value("start", "")},
          {"is_start_in_doubt", shop.revision.state.is_start_in_doubt}};
}

Arguments with_json(Arguments arguments) {
  const auto cores = std::find(arguments.rbegin(), arguments.rend(), "--jobs");
  arguments.insert(cores != arguments.rend() ? cores.base() - 1 : arguments.end(), "--json");
  return arguments;
}

void add_overlay(Overlays& overlays, const std::filesystem::path& file, const Json& overlay) {
  if (overlay.empty()) return;
  write_output(file, changes::yaml_of(overlay));
  overlays.with.push_back(file);
}

void forecast_if_sound(ServedScenario& served) {
  try {
    const Form no_fields(Json::object());
    Task task(served, no_fields);
    start_forecast(task);
  } catch (const Refusal&) {
    // The change is made all the same, and Today says why its forecast is out of date.
  }
}

Json start_job(ServedScenario& served, const Call& call) {
  if (call.form.has("command")) return get_job(served, {.id = start_command(served, call)});
  constexpr std::array kStarts{start_forecast, start_what_if,  start_remedy,
                               start_promise,  start_optimize, start_release};
  const auto place = call.form.choice<std::size_t>("task", std::span(kJobNames).first(kStarts.size()));
  Task task(served, call.form);
  return get_job(served, {.id = kStarts.at(place)(task)});
}

Json stop_job(ServedScenario& served, const Call& call) {
  served.jobs.stop(call.id, call.form.has("at_once"));
  return Json::object();
}

}  // namespace shoptwin::serve
