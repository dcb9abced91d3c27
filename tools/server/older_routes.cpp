#include "tools/server/older_routes.hpp"

#include <algorithm>

#include "tools/server/exports/proposals.hpp"
#include "tools/server/operations.hpp"

namespace shoptwin::serve {
namespace {

Call with_fields(const Call& call, const Json& more, int id = 0) {
  Call changed{.id = id};
  changed.body = call.body;
  changed.body.update(more);
  changed.form = Form(changed.body);
  return changed;
}

/// The ids of the changes that the field `file` names: by an id, or by the file in which an earlier release kept them.
std::vector<int> changes_named(ServedScenario& served, const Call& call) {
  std::vector<int> ids;
  const Revision latest = served.shop.revisions.latest();
  for (const Json& change : latest.state.changes) {
    if (change.value("file", "") == call.form.text("file") || change.at("id").dump() == call.form.text("file"))
      ids.push_back(change.at("id"));
  }
  return ids;
}

/// 0 if no variant of that name is being tried.
int variant_named(ServedScenario& served, const Call& call) {
  for (const Json& variant : variants_to_try(served.files.notes(), served.shop.revisions.latest().state)) {
    if (variant.at("name") == call.form.text("variant")) return variant.at("id");
  }
  return 0;
}

/// These routes know of no proposals. An answer is for the newest one, if that has the table or brought it errors.
Json answer_any_table(ServedScenario& served, const Call& call) {
  const Json proposals = served.files.notes().at("proposals");
  if (proposals.empty()) return answer_table(served, call);
  const Json waiting = get_proposal(served, {.id = proposals.back().at("id")});
  const auto is_named = [&](const Json& table) { return table.at("file") == call.form.text("table"); };
  const bool is_for_it =
      std::ranges::any_of(waiting.at("tables"), is_named) ||
      (waiting.at("can_be_used") == false && std::ranges::any_of(waiting.at("read_tables"), is_named));
  return is_for_it ? take_answer(served, with_fields(call, Json::object(), waiting.at("id")), false)
                   : answer_table(served, call);
}

/// Exports that are not in use yet are the last change, as these routes see it.
Json undo_or_discard(ServedScenario& served, const Call& call) {
  const Json proposals = served.files.notes().at("proposals");
  for (const Json& proposal : proposals) discard_proposal(served, {.id = proposal.at("id")});
  if (!proposals.empty()) return Json::object();
  return undo_revision(served, with_fields(call, {{"revision", served.shop.revisions.latest_number()}}));
}

/// `accept` lists all accepted orders. One that is accepted already keeps its date.
Json release_accepting(ServedScenario& served, const Call& call) {
  const Json accepted = served.files.notes().at("accepted_until");
  Json fields{{"task", "release"}, {"accept", Json::array()}, {"withdraw", Json::array()}};
  for (const std::string& name : call.form.texts("accept")) {
    if (!accepted.contains(name)) fields["accept"].push_back(name);
  }
  for (const auto& [name, until] : accepted.items()) {
    if (!contains(call.form.texts("accept"), name)) fields["withdraw"].push_back(name);
  }
  return start_job(served, with_fields(call, fields));
}

Json adopt_named_variant(ServedScenario& served, const Call& call) {
  const int id = variant_named(served, call);
  if (id == 0) throw Refusal(fmt::format("There is no variant {}.", in_quotes(call.form.text("variant"))));
  return adopt_variant(served, {.id = id});
}

Json take_back_named(ServedScenario& served, const Call& call) {
  for (const int id : changes_named(served, call)) take_back_change(served, {.id = id});
  return Json::object();
}

Json note_not_exported(ServedScenario& served, const Call& call) {
  const std::vector<int> ids = changes_named(served, call);
  const Json shop = get_shop(served, call);
  for (const Json& notice : shop.at("notices")) {
    if (notice.at("kind") == "booked" && contains(ids, notice.at("change").get<int>()))
      answer_change(served, with_fields(call, {{"answer", "not-yet"}}, notice.at("change")));
  }
  return Json::object();
}

using OlderAction = std::function<Json(ServedScenario&, const Call&)>;

OlderAction task_named(const char* name) {
  return [name](ServedScenario& served, const Call& call) {
    return start_job(served, with_fields(call, {{"task", name}, {"command", nullptr}}));
  };
}

const OlderAction& action_at(const std::string& path) {
  static const std::map<std::string, OlderAction> actions{
      {"/do/exports", [](ServedScenario& served, const Call& call) { return propose(served, call, false); }},
      {"/do/start", set_start},
      {"/do/answer", answer_any_table},
      {"/do/column", answer_any_table},
      {"/do/undo", undo_or_discard},
      {"/do/forget", forget_exports},
      {"/do/forecast", task_named("forecast")},
      {"/do/what-if", task_named("what-if")},
      {"/do/remedy", task_named("remedy")},
      {"/do/promise", task_named("promise")},
      {"/do/optimize", task_named("optimize")},
      {"/do/release", release_accepting},
      {"/do/change", add_to_variant},
      {"/do/remove", [](ServedScenario& served,
                        const Call& call) { return remove_variant(served, {.id = variant_named(served, call)}); }},
      {"/do/keep-variant", adopt_named_variant},
      {"/do/keep",
       [](ServedScenario& served, const Call& call) { return adopt_result(served, {.id = call.form.id("job")}); }},
      {"/do/take-back", take_back_named},
      {"/do/not-yet", note_not_exported},
      {"/do/stop", [](ServedScenario& served, const Call& call) {
         return stop_job(served, with_fields(call, {{"at_once", true}}, call.form.id("job")));
       }}};
  if (!actions.contains(path)) throw Refusal("There is no such action.", Status::not_found);
  return actions.at(path);
}

}  // namespace

Json answer_older_action(ServedScenario& served, const std::string& path, const std::string& body) {
  const OlderAction& action = action_at(path);
  const Call call = with_fields({}, object_in(body));
  std::unique_lock lock(served.changing, std::defer_lock);
  // A stop must not wait for anything.
  if (path != "/do/stop") lock.lock();
  return action(served, call);
}

}  // namespace shoptwin::serve
