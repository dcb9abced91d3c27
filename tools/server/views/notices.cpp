#include "tools/server/views/notices.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "planner/core/ids.hpp"
#include "planner/core/words.hpp"
#include "scenarios/document/dates.hpp"
#include "scenarios/import/export_doubts.hpp"
#include "tools/server/exports/reading.hpp"
#include "tools/server/views/job_views.hpp"

namespace shoptwin::serve {
namespace {

/// Each kind of notice, with the reason for doubt that it gives.
constexpr auto kReservations = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"waiting-export", "a newer export is waiting and is not in use"},
    {"doubtful-export", "an export looks incomplete"},
    {"start-in-doubt", "the day of the export is not confirmed"},
    {"old-exports", "the exports are not today's"},
    {"read-as-today", "old exports are read as today's"},
    {"passed-over", "a newer export is not read"},
    {"questions", "a question about a column is not answered"},
    {"booked", "a booked order may count twice"},
    {"misfit", "a change no longer fits and is left out"},
    {"covers", "a change hides a newer value"},
    {"guesses", "the shop still has guesses"},
});

Json notice(const char* kind, const std::string& text, const Json& more = Json::object()) {
  Json made{{"kind", kind}, {"text", text}};
  made.update(more);
  return made;
}

bool is_saved_after(const std::string& file, const std::string& other) {
  return saved_at(other).has_value() && saved_at(file) > saved_at(other);
}

std::string age_text(std::int64_t days) { return fmt::format("These exports are {} old.", counted(days, "day")); }

LocalDate day_in(const std::string& iso_date) {
  return parse_date(iso_date).value_or(WrittenDate()).date(DateOrder::unknown).value.value_or(LocalDate());
}

void note_start(const ShopView& shop, Json& all) {
  const Json& facts = shop.facts;
  const ShopState& state = shop.revision.state;
  const std::string start = facts.at("start_text");
  const int days = facts.at("days_since_start");
  if (state.is_start_in_doubt) {
    all.push_back(notice("start-in-doubt", fmt::format("Shoptwin takes it to show the shop as of {}. If it is from "
                                                       "another day, every date in the forecast is off.",
                                                       start)));
  }
  if (is_behind(facts) || (days > 0 && state.reading.contains("start") && !facts.at("named").empty()))
    all.push_back(notice(
        "old-exports", fmt::format("{} The forecast starts on {}. Drop today's export of orders, and it starts today.",
                                   age_text(days), start)));
  const std::optional<std::string> orders = main_file_of(facts, "orders");
  const auto saved = orders && facts.at("starts_today") == true ? saved_at(*orders) : std::nullopt;
  if (!saved || local_date(*saved) >= local_date() || state.start_set_on == local_date()) return;
  const std::string time_of_day = facts.at("start").get<std::string>().substr(local_date().size());
  all.push_back(notice(
      "read-as-today",
      age_text(day_in(local_date()) - day_in(local_date(*saved))) +
          " They are read as today's, because the scenario always starts today, so orders look later than they are.",
      {{"start", local_date(*saved) + time_of_day}}));
}

void note_exports(ServedScenario& served, const ShopView& shop, Json& all) {
  const Json& facts = shop.facts;
  for (const Json& table : facts.at("named")) {
    if (is_saved_after(table.at("named"), table.at("file")) &&
        name_as_dropped(table.at("named").get<std::string>()) ==
            std::filesystem::path(table.at("named").get<std::string>()).filename())
      all.push_back(
          notice("passed-over",
                 fmt::format("{} has changed, but Shoptwin still reads the file that was dropped here in its place.",
                             table.at("named").get<std::string>())));
  }
  // Only a forecast can compare the scenario's own export with what that file held the last time.
  const std::optional<Job> forecast = latest_forecast(served, shop);
  const bool is_current = forecast && forecast->asked.at("fingerprint") == facts.at("fingerprint");
  for (const Json& message : is_current ? forecast->told.value("messages", Json::array()) : facts.at("messages")) {
    if (message.value("code", "") != kDoubtfulExport) continue;
    const std::string text = message.at("message");
    Json doubt =
        notice("doubtful-export", fmt::format("In {}, {}.", name_as_dropped(message.at("file").get<std::string>()),
                                              text.substr(0, text.rfind(';'))));
    if (contains(facts.at("messages"), message)) doubt["file"] = message.at("file");
    all.push_back(std::move(doubt));
  }
  if (std::ranges::any_of(facts.at("tables"), [](const Json& table) { return !table.at("questions").empty(); }))
    all.push_back(notice("questions", "A question about a column is not answered."));
}

bool has_newer_export(const Json& change, const Json& facts) {
  if (facts.at("orders_edition").get<std::string>().empty()) return false;
  if (change.contains("seen_export")) return change.at("seen_export") != facts.at("orders_edition");
  // An earlier release went by the times of the files.
  return facts.at("edition") != change.value("not_in_edition", "") &&
         is_saved_after(main_file_of(facts, "orders").value_or(""), change.value("file", ""));
}

void note_changes(const ShopView& shop, Json& all) {
  constexpr std::size_t kMostCandidates = 30;
  const Json& changes = shop.revision.state.changes;
  for (std::size_t place = 0; place < changes.size(); ++place) {
    const Json& change = changes[place];
    const Json standing = shop.standing(place);
    Json about{{"change", change.at("id")}, {"words", change.at("words")}};
    const bool lacks_a_part = standing.at("standing") == "in-force" && !standing.at("note").get<std::string>().empty();
    if (standing.at("standing") == "misfit" || lacks_a_part)
      all.push_back(notice("misfit", standing.at("note"), about));
    if (standing.contains("covers"))
      all.push_back(notice(
          "covers", fmt::format("{}", fmt::join(standing.at("covers").get<std::vector<std::string>>(), " ")), about));
    if (!standing.contains("orders_like_it") || !has_newer_export(change, shop.facts)) continue;
    Json& candidates = about["candidates"] = Json::array();
    for (const Json& name : standing.at("orders_like_it")) {
      if (candidates.size() < kMostCandidates && !contains(change.value("other_orders", Json::array()), name))
        candidates.push_back(name);
    }
    all.push_back(notice("booked", "If the new export has this order, it counts twice until you say so.", about));
  }
}

}  // namespace

Json notices_of(ServedScenario& served, const ShopView& shop) {
  Json all = Json::array();
  const Json notes = served.files.notes();
  for (const Json& proposal : notes.at("proposals")) {
    std::vector<std::string> names;
    for (const Json& table : proposal.at("tables"))
      names.push_back(name_as_dropped(table.at("file").get<std::string>()));
    all.push_back(notice("waiting-export", names.empty() ? "another way to read a table" : listed(names),
                         {{"proposal", proposal.at("id")}, {"time", proposal.at("time")}}));
  }
  if (!shop.is_sound()) return all;
  note_start(shop, all);
  note_exports(served, shop, all);
  note_changes(shop, all);
  if (!shop.facts.at("guesses").empty())
    all.push_back(notice("guesses", "Shoptwin had to guess at your machines and their hours."));
  return all;
}

std::string reservations_in(const Json& notices) {
  std::vector<std::string> reasons;
  for (const auto& entry : kReservations) {
    if (std::ranges::any_of(notices, [&](const Json& one) { return one.at("kind") == entry.first; }))
      reasons.emplace_back(entry.second);
  }
  return reasons.empty() ? "" : fmt::format("These figures may be off, because {}.", listed(reasons));
}

}  // namespace shoptwin::serve
