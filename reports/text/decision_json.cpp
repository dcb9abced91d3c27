#include "reports/text/decision_json.hpp"

#include "scenarios/decide/endangered.hpp"
#include "scenarios/experiment/figures.hpp"

namespace shoptwin {
namespace {

Json choice_json(const Remedy::Choice& choice, const Run& base) {
  Json json{{"options", choice.options}};
  json.update(Means(false)
                  .add("price", {choice.price, {}})
                  .add("counted_price", {choice.counted_price, {}})
                  .add("payback_s", {choice.payback_s, {}})
                  .json());
  json.update(Means(base.results.replications() > 1)
                  .add("orders_late", choice.orders_late)
                  .add("tardiness_s", choice.tardiness_s)
                  .add("running_cost", choice.running_cost)
                  .add("total_cost", choice.total_cost)
                  .json());
  return json;
}

}  // namespace

void add_promise(JsonObject& object, const Study& study) {
  const Promise promise = study.promise.value_or(Promise());
  const auto instant = [](Instant at) { return at == kNever ? Json() : Json(seconds(at)); };
  object.add("order", Json(promise.order))
      .add("promise_s", instant(promise.date))
      .add("first_s", instant(promise.first));
  object.add("due_s", instant(promise.asked))
      .add("meets_due", promise.asked == kNever ? Json() : Json(promise.meets_asked));
  const auto if_known = [&](auto value) { return promise.says_how_it_is_booked() ? Json(value) : Json(); };
  object.add("pieces", if_known(promise.pieces))
      .add("lot_size", if_known(promise.lot_size))
      .add("remake", if_known(promise.remake))
      .add("one_lot_s", instant(promise.one_lot_date));
  JsonObject harmed;
  for (const Endangered& one : endangered_by(study)) {
    harmed.add(one.name, Json{{"on_time_before", or_null(one.on_time_before)},
                              {"on_time_after", or_null(one.on_time_after)},
                              {"delay_s", or_null(one.delay_s)}});
  }
  object.add("endangered", std::move(harmed)).add("explanation", Json(promise.explanation));
}

void add_remedy(JsonObject& object, const Remedy& remedy, const Run& base) {
  Json front = Json::array();
  for (const Remedy::Choice& one : remedy.front) front.push_back(choice_json(one, base));
  JsonObject helps;
  for (const Remedy::Choice& one : remedy.helps) {
    Json help = choice_json(one, base);
    help.erase("options");
    help["distinguishable"] = distinguishable(base, base, one.of(remedy.objective));
    helps.add(one.options.front(), help);
  }
  object.add("objective", remedy_objective_name(remedy.objective)).add("span_s", seconds(base.paid_until));
  object.add("best", choice_json(remedy.best, base)).add("front", front).add("helps", std::move(helps));
  object.add_all(Means(false)
                     .add("unavoidable_late", {remedy.unavoidable_late, {}})
                     .add("unavoidable_tardiness_s", {remedy.unavoidable_tardiness_s, {}})
                     .json());
  object.add("tried", remedy.tried).add("tried_all", remedy.tried_all).add("explanation", Json(remedy.explanation));
}

}  // namespace shoptwin
