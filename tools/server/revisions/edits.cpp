// The operations that change the shop directly: a patch, the start, Undo, and the return to an earlier revision.
#include <fmt/format.h>

#include "tools/changes/edit_words.hpp"
#include "tools/server/exports/uploads.hpp"
#include "tools/server/operations.hpp"

namespace shoptwin::serve {
namespace {

/// Whoever changes the shop says which revision they saw, so that nobody undoes or overwrites a colleague's work
/// unseen.
Revision latest_if_named(ServedScenario& served, const Call& call) {
  Revision latest = served.shop.revisions.latest();
  if (call.form.whole("revision", 0, std::numeric_limits<int>::max()) == latest.number) return latest;
  throw Refusal(
      fmt::format("The shop has changed meanwhile, and nothing of this request was done. It is now at revision {}: {}.",
                  latest.number, latest.words),
      Status::conflict);
}

void note_start_as_set(ShopState& state) {
  state.is_start_in_doubt = false;
  state.start_set_on = local_date();
}

/// Moves what the overlay says of the start and the tables into the state's reading, and gives it.
Json take_reading(Json& overlay, ShopState& state) {
  Json reading = Json::object();
  for (const char* key : kReadingKeys) {
    if (overlay.contains(key)) reading[key] = overlay.at(key);
    overlay.erase(key);
  }
  state.reading = changes::laid_over(state.reading, reading);
  if (reading.contains("start")) note_start_as_set(state);
  return reading;
}

/// For a change to the reading, whose errors cannot be in any change. They are given the path of its first key.
void refuse_if_broken(const ShopAnswer& answer, const std::string& key) {
  if (answer.is_sound()) return;
  Json findings = Json::array();
  for (Json message : answer.facts.at("messages")) {
    message["path"] = Json::array({key});
    if (message.at("severity") == "error") findings.push_back(std::move(message));
  }
  Refusal refusal(findings.at(0).at("message"));
  refusal.findings = std::move(findings);
  throw refusal;
}

void refuse_if_files_are_gone(const ShopState& state) {
  for (const Json& change : state.changes) {
    if (change.at("kind") == "plans" && !std::filesystem::exists(change.at("file").get<std::string>()))
      throw Refusal("The plans of that revision have been deleted, so the shop cannot go back to it.",
                    Status::conflict);
  }
  for (const Json& name : state.reading.flatten()) {
    const std::filesystem::path file = name.is_string() ? name.get<std::string>() : "";
    if (name_as_dropped(file) != file.filename() && !std::filesystem::exists(file))
      throw Refusal(fmt::format("The export {} has been deleted, so the shop cannot go back to it.",
                                in_quotes(name_as_dropped(file))),
                    Status::conflict);
  }
}

Json go_back(ServedScenario& served, Revision next, const Revision& to) {
  refuse_if_files_are_gone(to.state);
  next.state = to.state;
  served.shop.commit(std::move(next));
  forecast_if_sound(served);
  return revision_made(served);
}

}  // namespace

Json patch_scenario(ServedScenario& served, const Call& call) {
  latest_if_named(served, call);
  if (!served.shop.has_scenario()) throw Refusal("There is no shop yet. Begin one under Today.", Status::conflict);
  Json overlay = call.body.value("overlay", Json());
  confine_overlay(served, overlay);
  overlay.erase("format");
  if (overlay.empty()) throw Refusal::of_field("overlay", "It sets nothing.");
  const bool was_sound = served.shop.view()->is_sound();
  Revision next = served.shop.draft("");
  const Json reading = take_reading(overlay, next.state);
  Json edits = Json::array();
  if (!overlay.empty()) edits.push_back({{"kind", "edit"}, {"yaml", changes::yaml_of(overlay)}});
  if (!overlay.empty() && call.form.has("words")) edits[0]["words"] = call.form.text("words");
  ShopAnswer answer = served.shop.try_changes(next.state, edits);
  if (!reading.empty() && (was_sound || !answer.facts.value("can_name_tables", false)))
    refuse_if_broken(answer, reading.begin().key());

  std::vector<std::string> words;
  if (!reading.empty() && !call.form.has("words"))
    words.push_back(changes::words_for_edit(changes::node_of(reading), Node()));
  for (const Json& change : answer.facts.value("added", Json::array())) words.push_back(change.at("words"));
  next.words = call.form.text_or("words", fmt::format("{}", fmt::join(words, "; ")));
  served.shop.commit(std::move(next), std::move(answer));
  return revision_made(served);
}

Json set_start(ServedScenario& served, const Call& call) {
  const std::shared_ptr<const ShopView> now = served.shop.view();
  const std::string start = call.form.moment("start");
  // To confirm the start must not fix one like `today 06:00`.
  const bool moves = start != now->facts.value("start", "");
  Revision next =
      served.shop.draft(fmt::format("{} the start {} {}", moves ? "Set" : "Confirmed", moves ? "to" : "as", start));
  if (moves) next.state.reading["start"] = start;
  note_start_as_set(next.state);
  ShopAnswer answer = served.shop.try_out(next.state);
  if (now->is_sound()) refuse_if_broken(answer, "start");
  served.shop.commit(std::move(next), std::move(answer));
  if (moves) forecast_if_sound(served);
  return revision_made(served);
}

Json list_revisions(ServedScenario& served, const Call& /*call*/) {
  constexpr std::size_t kMostListed = 1000;
  return {{"revisions", served.shop.revisions.list(kMostListed)}};
}

Json undo_revision(ServedScenario& served, const Call& call) {
  const int number = latest_if_named(served, call).undoes;
  if (number == 0) throw Refusal("There is nothing to undo.", Status::conflict);
  const Revision before = served.shop.revisions.at(number - 1);
  Revision next = served.shop.draft(fmt::format("Undid “{}”", served.shop.revisions.at(number).words));
  next.undoes = before.undoes;
  return go_back(served, std::move(next), before);
}

Json return_to_revision(ServedScenario& served, const Call& call) {
  const int latest = latest_if_named(served, call).number;
  if (call.id > latest) throw Refusal("There is no such revision.", Status::not_found);
  const Revision to = served.shop.revisions.at(call.id);
  return go_back(served, served.shop.draft(fmt::format("Returned to revision {}", to.number)), to);
}

}  // namespace shoptwin::serve
