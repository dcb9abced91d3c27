#include "reports/store/conclusions.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

std::vector<std::string> read_explanation(const SQLite::Database& database, std::int64_t study) {
  std::vector<std::string> sentences;
  for (Query rows(database, "SELECT text FROM feedback_sentence WHERE study_id = ? ORDER BY position", study);
       rows.next();)
    sentences.push_back(rows.text());
  return sentences;
}

ShopObjective objective_named(const std::string& name) {
  if (name == kTotalCostName) return ShopObjective::cost;
  const auto found = std::ranges::find(kShopObjectiveNames, name);
  if (found == kShopObjectiveNames.end()) throw SQLite::Exception("it names an unknown objective");
  return static_cast<ShopObjective>(found - kShopObjectiveNames.begin());
}

std::optional<Feedback> read_feedback(const SQLite::Database& database, std::int64_t study) {
  Query row(database, "SELECT objective, evaluations, improved FROM feedback WHERE study_id = ?", study);
  if (!row.next()) return std::nullopt;
  Feedback feedback{objective_named(row.text()), row.whole(), row.small() != 0, {}, read_explanation(database, study)};
  for (Query rows(
           database,
           "SELECT evaluations, value, setups, plans, dearest FROM feedback_round WHERE study_id = ? ORDER BY round",
           study);
       rows.next();) {
    feedback.rounds.push_back({rows.whole(), rows.real(), rows.real(), rows.small(), rows.text()});
  }
  for (Query rows(database, "SELECT move, tried, better FROM feedback_move WHERE study_id = ?", study); rows.next();) {
    MoveCount& count = feedback.moves.at(std::ranges::find(kMoveNames, rows.text()) - kMoveNames.begin());
    count = {rows.whole(), rows.whole()};
  }
  return feedback;
}

std::optional<Promise> read_promise(const SQLite::Database& database, std::int64_t study) {
  Query row(database,
            "SELECT order_name, promise_ms, first_ms, asked_ms, meets_asked, lot_size, remake, pieces, one_lot_ms FROM "
            "promise WHERE study_id = ?",
            study);
  if (!row.next()) return std::nullopt;
  Promise promise{
      row.text(),  row.time(),       row.time(),  row.time(), row.small() != 0, read_explanation(database, study),
      row.small(), row.small() != 0, row.small(), row.time()};
  for (Query rows(database, "SELECT is_stream, name FROM promise_harm WHERE study_id = ? ORDER BY position", study);
       rows.next();) {
    std::vector<std::string>& names = rows.small() != 0 ? promise.harmed.streams : promise.harmed.orders;
    names.push_back(rows.text());
  }
  // Release 0.2.0 stored the date for going first even where the promise was sooner.
  promise.first = std::min(promise.first, promise.date);
  return promise;
}

std::vector<Remedy::Choice> read_choices(const SQLite::Database& database, std::int64_t study, std::string_view kind) {
  const std::string which = fmt::format(" WHERE study_id = ? AND kind = '{}' ORDER BY position", kind);
  std::vector<Remedy::Choice> choices;
  for (Query rows(database,
                  "SELECT price, orders_late, orders_late_ci95, tardiness_s, tardiness_ci95_s, running_cost, "
                  "running_cost_ci95, payback_s, total_cost, total_cost_ci95, counted_price FROM remedy_choice" +
                      which,
                  study);
       rows.next();)
    choices.push_back({{},
                       rows.maybe(),
                       {rows.maybe(), rows.maybe()},
                       {rows.maybe(), rows.maybe()},
                       {rows.maybe(), rows.maybe()},
                       rows.maybe(),
                       {rows.maybe(), rows.maybe()},
                       rows.maybe()});
  for (Query rows(database, "SELECT position, name FROM remedy_option" + which + ", number", study); rows.next();) {
    Remedy::Choice& choice = choices[rows.place(choices.size())];
    choice.options.push_back(rows.text());
  }
  return choices;
}

std::optional<Remedy> read_remedy(const SQLite::Database& database, std::int64_t study) {
  Query row(
      database,
      "SELECT objective, unavoidable_late, unavoidable_tardiness_s, tried, tried_all FROM remedy WHERE study_id = ?",
      study);
  if (!row.next()) return std::nullopt;
  return Remedy{objective_named(row.text()),
                read_choices(database, study, "front"),
                read_choices(database, study, "best").at(0),
                read_choices(database, study, "helps"),
                row.real(),
                row.real(),
                row.whole(),
                row.small() != 0,
                read_explanation(database, study)};
}

}  // namespace

void read_conclusions(const SQLite::Database& database, Study& study) {
  study.feedback = read_feedback(database, study.id);
  study.promise = read_promise(database, study.id);
  study.remedy = read_remedy(database, study.id);
}

}  // namespace shoptwin
