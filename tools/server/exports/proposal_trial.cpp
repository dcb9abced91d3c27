// What the shop would be with a proposal, and what speaks against that.
#include <algorithm>

#include "planner/core/ids.hpp"
#include "planner/core/words.hpp"
#include "tools/changes/yaml_values.hpp"
#include "tools/server/exports/proposals.hpp"
#include "tools/server/exports/reading.hpp"

namespace shoptwin::serve {
namespace {

bool has_table(const Json& proposal, const std::string& kind) {
  return std::ranges::any_of(proposal.at("tables"), [&](const Json& table) { return table.at("kind") == kind; });
}

/// An export does not say when it was made, and a forecast from the wrong day would look right.
void move_start(ShopState& state, const Json& proposal, const Json& facts) {
  if (proposal.contains("start")) {
    state.reading["start"] = proposal.at("start");
    state.is_start_in_doubt = false;
  } else if (has_table(proposal, "orders")) {
    const bool is_todays = facts.value("days_since_start", Json()) == 0;
    // Somebody who has set the start today meant that day, and a file that has waited overnight is not today's.
    const bool is_sure =
        proposal.at("day") == local_date() && (is_todays || (is_behind(facts) && state.start_set_on != local_date()));
    state.is_start_in_doubt = !is_sure;
    // A start like `today 06:00` would make this export today's again tomorrow.
    if (is_sure || facts.value("starts_today", false)) state.reading["start"] = facts.value("start_today", "today");
  }
}

void join_round(ShopState& state, const Json& proposal, int revision) {
  if (proposal.at("tables").empty()) return;
  const auto is_dropped_again = [&](const std::string& kind) { return has_table(proposal, kind); };
  if (proposal.at("day") != state.round_day || std::ranges::any_of(state.round_kinds, is_dropped_again))
    begin_round(state, revision);
  state.round_day = proposal.at("day");
  for (const Json& table : proposal.at("tables")) state.round_kinds.push_back(table.at("kind"));
}

/// Changes that have had no effect for so long will not be missed, and the earlier revisions still have them.
void drop_what_is_long_over(ShopState& state, const ShopView& now) {
  constexpr std::chrono::days kTimeKept{90};
  const std::string long_ago = utc_time(std::chrono::system_clock::now() - kTimeKept);
  Json kept = Json::array();
  for (std::size_t place = 0; place < state.changes.size(); ++place) {
    const Json& change = state.changes[place];
    // Its variant would come back to the list.
    if (now.standing(place).at("standing") != "over" || change.at("time") > long_ago || change.contains("variant"))
      kept.push_back(change);
  }
  state.changes = std::move(kept);
}

std::string words_for(const Json& proposal) {
  std::vector<std::string> pieces;
  for (const Json& table : proposal.at("tables"))
    pieces.push_back(fmt::format("the {} from {}", table_in_words(table.at("kind")),
                                 name_as_dropped(table.at("file").get<std::string>())));
  if (!pieces.empty()) return "Took " + listed(pieces);
  const Json& first = proposal.at("answers").at(0);
  return fmt::format("In the {}: {}", table_in_words(first.at("kind")), first.at("words").get<std::string>());
}

Revision revision_with(const Json& proposal, ServedScenario& served, const ShopView& now) {
  Revision next = served.shop.draft(words_for(proposal));
  Json& reading = next.state.reading;
  for (const Json& table : proposal.at("tables")) put_in_place(reading, now.facts, table);
  for (const Json& answer : proposal.at("answers")) {
    const std::string kind = answer.at("kind");
    Json& settings = settings_in(
        reading, now.facts, kind,
        answer.contains("file") ? std::optional(answer.at("file").get<std::string>()) : main_file_of(now.facts, kind));
    settings = changes::laid_over(settings, answer.at("setting"));
  }
  move_start(next.state, proposal, now.facts);
  join_round(next.state, proposal, next.number);
  drop_what_is_long_over(next.state, now);
  return next;
}

/// Notes in the revision what the comparison has found, and gives what is still to be shown of it.
Json take_review(Json review, const Json& proposal, ProposalTrial& trial) {
  for (Json& table : review) {
    trial.revision.state.known_words[table.at("kind").get<std::string>()] = table.at("words");
    if (table.contains("departed")) {
      trial.revision.departed = {{"names", table.at("departed")},
                                 {"file", name_as_dropped(table.at("file").get<std::string>())},
                                 {"start", trial.answer.facts.value("start_text", "")}};
    }
    for (const char* key : {"words", "departed"}) table.erase(key);
    for (const char* key : {"doubts", "questions"}) {
      Json open = Json::array();
      std::ranges::copy_if(table.at(key), std::back_inserter(open),
                           [&](const Json& one) { return !contains(proposal.at("waived"), one.at("what")); });
      table[key] = std::move(open);
    }
  }
  return review;
}

}  // namespace

void begin_round(ShopState& state, int revision) {
  // That is about three months of mornings.
  constexpr std::size_t kMostRounds = 100;
  state.rounds.push_back(revision);
  if (state.rounds.size() > kMostRounds) state.rounds.erase(state.rounds.begin());
  state.round_kinds.clear();
}

bool ProposalTrial::has_open(const char* key) const {
  return std::ranges::any_of(shown.at("review"),
                             [&](const Json& table) { return !table.value(key, Json::array()).empty(); });
}

ProposalTrial try_proposal(ServedScenario& served, const Json& proposal) {
  if (!served.shop.has_scenario()) return try_first_exports(served, proposal);
  const std::shared_ptr<const ShopView> now = served.shop.view();
  if (!now->facts.value("can_name_tables", false)) throw Refusal("Fix the scenario's errors first.", Status::conflict);
  ProposalTrial trial{.shown = nullptr, .revision = revision_with(proposal, served, *now)};
  Json dropped = proposal.at("tables");
  for (Json& table : dropped) table["replaces"] = or_null(main_file_of(now->facts, table.at("kind")));
  Json more{{"proposal",
             {{"dropped", std::move(dropped)},
              {"overlay_in_use", now->facts.value("overlay", changes::yaml_of(now->revision.state.reading))},
              {"known_words", now->revision.state.known_words}}}};
  if (!proposal.at("overlay").empty())
    more["new_changes"] = Json::array({{{"kind", "edit"}, {"yaml", changes::yaml_of(proposal.at("overlay"))}}});
  trial.answer = served.shop.try_out(trial.revision.state, more);

  const Json& facts = trial.answer.facts;
  // A shop that has errors already may need several files or answers, and can take them one by one.
  const auto is_its_error = [&](const Json& message) {
    return message.at("severity") == "error" && (now->is_sound() || !contains(now->facts.at("messages"), message));
  };
  trial.shown = {{"can_be_used", std::ranges::none_of(facts.at("messages"), is_its_error)},
                 {"review", take_review(facts.at("review"), proposal, trial)},
                 {"messages", facts.at("messages")},
                 {"read_tables", facts.value("tables", Json::array())},
                 {"missing", facts.value("missing", Json::array())},
                 {"waits_for", nullptr}};
  return trial;
}

}  // namespace shoptwin::serve
