#include "tools/server/exports/proposals.hpp"

#include <algorithm>

#include "planner/core/ids.hpp"
#include "tools/changes/yaml_values.hpp"
#include "tools/server/exports/reading.hpp"
#include "tools/server/exports/uploads.hpp"
#include "tools/server/operations.hpp"

namespace shoptwin::serve {
namespace {

constexpr std::size_t kMostProposals = 10;

std::optional<Json> stored_proposal(const ServedScenario& served, int id) {
  const Json notes = served.files.notes();
  for (const Json& proposal : notes.at("proposals")) {
    // An empty folder has only one, which every file joins.
    if (proposal.at("id") == id || (id == 0 && !served.shop.has_scenario()))
      return std::optional<Json>(std::in_place, proposal);
  }
  return std::nullopt;
}

Json proposal_numbered(const ServedScenario& served, int id) {
  if (std::optional<Json> found = stored_proposal(served, id)) return std::move(*found);
  throw Refusal("That export is no longer waiting. Somebody has used it, discarded it or dropped a newer one.",
                Status::not_found);
}

Json empty_proposal(ServedScenario& served) {
  Json notes = served.files.notes();
  const int id = next_number(notes);
  served.files.save_notes(notes);
  return {{"id", id},
          {"time", utc_time()},
          {"day", local_date()},
          {"tables", Json::array()},
          {"answers", Json::array()},
          {"overlay", Json::object()},
          {"waived", Json::array()}};
}

bool holds_file(const Json& proposal, const Json& file) {
  return std::ranges::any_of(proposal.at("tables"), [&](const Json& table) { return table.at("file") == file; });
}

bool holds_kind(const Json& tables, const Json& kind) {
  return std::ranges::any_of(tables, [&](const Json& table) { return table.at("kind") == kind; });
}

/// Takes proposals out of the notes, and stores `kept` unless that is null. Their files go too, but for those of
/// `in_use`: nothing names them, and the user still has them.
void replace_proposals(ServedScenario& served, const std::function<bool(const Json&)>& goes, const Json& kept,
                       const Json& in_use) {
  Json notes = served.files.notes();
  const Json all = std::exchange(notes["proposals"], Json::array());
  // The oldest makes room, so that a script that drops a wrong file every hour cannot fill the disk.
  const bool is_full = !kept.is_null() && all.size() >= kMostProposals && std::ranges::none_of(all, goes);
  std::vector<std::filesystem::path> unneeded;
  for (const Json& proposal : all) {
    if (!goes(proposal) && !(is_full && proposal == all.front())) {
      notes["proposals"].push_back(proposal);
      continue;
    }
    for (const Json& table : proposal.at("tables")) {
      if (in_use.is_null() || !holds_file(in_use, table.at("file")))
        unneeded.emplace_back(table.at("file").get<std::string>());
    }
  }
  if (!kept.is_null()) notes["proposals"].push_back(kept);
  served.files.save_notes(notes);
  for (const std::filesystem::path& file : unneeded) std::filesystem::remove(served.files.exports() / file.filename());
}

Json shown_of(const Json& proposal, const ProposalTrial& trial) {
  Json shown{{"is_used", false}, {"id", proposal.at("id")}, {"time", proposal.at("time")}, {"tables", Json::array()}};
  for (const Json& table : proposal.at("tables"))
    shown["tables"].push_back({{"kind", table.at("kind")},
                               {"file", table.at("file")},
                               {"name", name_as_dropped(table.at("file").get<std::string>())}});
  shown.update(trial.shown);
  return shown;
}

Json use(ServedScenario& served, const Json& proposal, ProposalTrial trial) {
  if (served.shop.has_scenario()) {
    served.shop.commit(std::move(trial.revision), std::move(trial.answer));
  } else {
    begin_with_exports(served, proposal);
  }
  // An export that still waits is of no use once a newer one of its kind is in.
  const auto is_overtaken = [&](const Json& other) {
    return other.at("id") == proposal.at("id") ||
           (other.at("time") <= proposal.at("time") && !other.at("tables").empty() &&
            std::ranges::all_of(other.at("tables"), [&](const Json& table) {
              return holds_kind(proposal.at("tables"), table.at("kind"));
            }));
  };
  replace_proposals(served, is_overtaken, nullptr, proposal);
  forecast_if_sound(served);
  return proposal_used(served);
}

/// A proposal against which nothing speaks is used at once.
Json use_or_store(ServedScenario& served, const Json& proposal, bool asks_everything) {
  ProposalTrial trial = served.calls.stoppably([&] { return try_proposal(served, proposal); });
  if (trial.can_be_used() && !trial.has_open("doubts") && !(asks_everything && trial.has_open("questions")))
    return use(served, proposal, std::move(trial));
  replace_proposals(
      served, [&](const Json& old) { return old.at("id") == proposal.at("id"); }, proposal, proposal);
  return shown_of(proposal, trial);
}

/// A new table takes the place of the proposal's one of that kind, with what was said of that one.
void add_tables(Json& proposal, const Json& fresh) {
  Json tables = Json::array();
  for (const Json& table : fresh) {
    if (holds_kind(tables, table.at("kind")))
      throw Refusal(
          fmt::format("Two of these tables look like {}. Drop only one of them.", table_in_words(table.at("kind"))));
    tables.push_back(table);
  }
  Json answers = Json::array();
  const auto stays = [&](const Json& of_kind) { return !holds_kind(fresh, of_kind.at("kind")); };
  std::ranges::copy_if(proposal.at("tables"), std::back_inserter(tables), stays);
  std::ranges::copy_if(proposal.at("answers"), std::back_inserter(answers), stays);
  proposal.update({{"tables", tables},
                   {"answers", answers},
                   {"waived", Json::array()},
                   {"time", utc_time()},
                   {"day", local_date()}});
}

/// The doubts and questions of the comparison, for one table or for all.
Json questions_in(const ProposalTrial& trial, const Json& kind) {
  Json all = Json::array();
  for (const Json& table : trial.shown.at("review")) {
    if (!kind.is_null() && table.at("kind") != kind) continue;
    for (const char* key : {"doubts", "questions"})
      std::ranges::copy(table.value(key, Json::array()), std::back_inserter(all));
  }
  return all;
}

}  // namespace

Json proposal_used(ServedScenario& served) {
  Json used{{"is_used", true}};
  used.update(revision_made(served));
  return used;
}

Json propose(ServedScenario& served, const Call& call, bool asks_everything) {
  const Form& form = call.form;
  const std::vector<std::filesystem::path> files = take_uploads(served, form.texts("file"));
  const int revision_before = served.shop.revisions.latest_number();
  const bool had_scenario = served.shop.has_scenario();
  try {
    const std::string holds =
        form.has("holds") ? form.one_of("holds", {"orders", "routings", "machines", "tools", "demand"}) : "";
    Json fresh = Json::array();
    served.calls.stoppably([&] {
      for (const std::filesystem::path& file : files)
        std::ranges::copy(tables_in_upload(served, file, holds, served.shop.view()->facts), std::back_inserter(fresh));
    });
    const std::optional<Json> joined =
        stored_proposal(served, form.has("proposal") && had_scenario ? form.id("proposal") : 0);
    Json proposal = joined ? *joined : empty_proposal(served);
    add_tables(proposal, fresh);
    if (form.has("start")) proposal["start"] = form.moment("start");
    return use_or_store(served, proposal, asks_everything);
  } catch (const Refusal&) {
    const bool is_in_use =
        served.shop.revisions.latest_number() != revision_before || served.shop.has_scenario() != had_scenario;
    for (const std::filesystem::path& file : is_in_use ? std::span<const std::filesystem::path>() : files)
      std::filesystem::remove(file);
    throw;
  }
}

Json propose_exports(ServedScenario& served, const Call& call) { return propose(served, call, true); }

Json propose_setting(ServedScenario& served, const Json& table, const Json& answer) {
  Json proposal = empty_proposal(served);
  proposal["answers"].push_back(answer);
  proposal["answers"].back().update({{"kind", table.at("kind")}, {"file", table.at("file")}});
  return use_or_store(served, proposal, true);
}

Json get_proposal(ServedScenario& served, const Call& call) {
  const Json proposal = proposal_numbered(served, call.id);
  return shown_of(proposal, try_proposal(served, proposal));
}

Json take_answer(ServedScenario& served, const Call& call, bool asks_everything) {
  Json proposal = proposal_numbered(served, call.id);
  if (call.body.contains("overlay")) {
    const Json& overlay = call.body.at("overlay");
    confine_overlay(served, overlay);
    if (std::ranges::any_of(kReadingKeys, [&](const char* key) { return overlay.contains(key); }))
      throw Refusal::of_field("overlay", "It can only add to the shop, and cannot set the start or a table.");
    proposal["overlay"] = changes::laid_over(proposal.at("overlay"), overlay);
  } else if (call.form.has("despite")) {
    proposal["waived"].push_back(call.form.text("despite"));
  } else {
    const ProposalTrial trial = try_proposal(served, proposal);
    const Json& table = table_named_in(trial.answer.facts, call.form);
    Json answer = setting_from(call.form, table, questions_in(trial, table.at("kind")));
    answer["kind"] = table.at("kind");
    if (!holds_file(proposal, table.at("file"))) answer["file"] = table.at("file");
    proposal["answers"].push_back(std::move(answer));
  }
  return use_or_store(served, proposal, asks_everything);
}

Json answer_proposal(ServedScenario& served, const Call& call) { return take_answer(served, call, true); }

Json use_proposal(ServedScenario& served, const Call& call) {
  const Json proposal = proposal_numbered(served, call.id);
  ProposalTrial trial = try_proposal(served, proposal);
  if (!trial.can_be_used()) throw Refusal("It cannot be used while it has errors.", Status::conflict);
  // The shop may have changed since the user looked, and with it the doubts.
  for (const Json& question : questions_in(trial, nullptr)) {
    if (!contains(call.form.texts("despite"), question.at("what").get<std::string>()))
      throw Refusal(fmt::format("A question is still open: {}.", question.at("what").get<std::string>()),
                    Status::conflict);
  }
  return use(served, proposal, std::move(trial));
}

Json stop_reading(ServedScenario& served, const Call& /*call*/) {
  served.calls.stop_reading();
  return Json::object();
}

Json discard_proposal(ServedScenario& served, const Call& call) {
  replace_proposals(
      served, [&](const Json& proposal) { return proposal.at("id") == call.id; }, nullptr, nullptr);
  return Json::object();
}

}  // namespace shoptwin::serve
