#include <algorithm>

#include "reports/store/conclusions.hpp"
#include "reports/store/store.hpp"
#include "scenarios/experiment/figures.hpp"
#include "scenarios/experiment/order_costs.hpp"

namespace shoptwin {
namespace {

Findings read_findings(const SQLite::Database& database, std::int64_t run, bool of_gate) {
  Findings findings;
  Query rows(database,
             fmt::format("SELECT code, severity, file, line, line_column, message FROM finding "
                         "WHERE run_id = ? AND of_gate = {} ORDER BY position",
                         of_gate ? 1 : 0),
             run);
  while (rows.next()) {
    Diagnostic& one = findings.emplace_back();
    one.code = rows.text();
    one.severity = rows.text() == "error" ? Severity::error : Severity::warning;
    one.file = rows.text();
    one.line = rows.small();
    one.column = rows.small();
    one.message = rows.text();
  }
  return findings;
}

class RunReader {
 public:
  RunReader(const SQLite::Database& database, std::int64_t id) : database_(database) { run_.id = id; }

  Run read() {
    Query row = query(
        "SELECT variant, s.text, p.text, stuck_in, timeline_cut, paid_until_ms, (SELECT version FROM study WHERE "
        "study.id = study_id) "
        "FROM run JOIN document s ON s.id = scenario_document "
        "JOIN document p ON p.id = plans_document WHERE run.id = ?");
    if (!row.next())
      throw InputError(fmt::format("there is no run {}; `shoptwin runs` lists those that are stored", run_.id));
    const std::string name = row.text();
    Problems heard_before;
    const Document document =
        Document::from_store(row.text(), fmt::format("the scenario of run {}", run_.id), heard_before);
    run_.variant = read_base(document, heard_before);
    run_.variant.name = name;
    read_plans(read_scenario(document.with_text(row.text(), fmt::format("the plans of run {}", run_.id), heard_before),
                             heard_before));
    run_.stuck_in = row.small();
    run_.results.timeline_cut = row.small() != 0;
    run_.paid_until = row.time();
    run_.version = row.text();
    for (Query rows = query("SELECT path, value FROM swept WHERE run_id = ? ORDER BY position"); rows.next();) {
      run_.variant.swept.push_back({rows.text(), rows.text()});
    }
    run_.findings = read_findings(database_, run_.id, false);
    // The scenario itself lists the orders that are left out.
    std::erase_if(run_.findings, [](const Diagnostic& one) { return one.severity == Severity::warning; });
    read_shop_results();
    read_detail();
    read_cell_figures();
    if (run_.has_results()) read_sums();
    read_timeline();
    return std::move(run_);
  }

 private:
  Query query(const std::string& sql) const { return {database_, sql, run_.id}; }

  void read_plans(const Scenario& planned) {
    for (Query rows = query("SELECT of_order, number, algorithm, lower_bound, optimal FROM plan WHERE run_id = ?");
         rows.next();) {
      const bool of_order = rows.small() != 0;
      const std::size_t number = rows.place(of_order ? planned.shop.orders.size() : planned.shop.parts.size());
      const Plan plan = of_order ? planned.order_plans.at(OrderId(number)).plan
                                 : planned.plans[PartId(number)].value_or(GivenPlan()).plan;
      UsedPlan& used = of_order ? run_.plans.of_orders[OrderId(number)] : run_.plans.of_parts[PartId(number)];
      used = UsedPlan{plan, rows.text(), rows.real(), rows.small() != 0, {}};
    }
    for (Query rows = query("SELECT part_number, evaluations, fitness, setups, value FROM plan_iteration WHERE run_id "
                            "= ? ORDER BY 1, iteration");
         rows.next();) {
      std::vector<Milestone>& history = run_.plans.of_parts.at(PartId(rows.whole())).history;
      history.push_back({rows.whole(), rows.real(), rows.small(), rows.real()});
    }
  }

  void read_shop_results() {
    const Shop& shop = run_.shop();
    for (Query rows = query("SELECT * FROM shop_result WHERE run_id = ?"); rows.next();) {
      rows.whole();
      Outcome& o = run_.results.outcomes[rows.small()];
      for (Duration* time : {&o.end, &o.window, &o.makespan}) *time = rows.time();
      for (std::int64_t* count : {&o.setups, &o.operations, &o.orders_done, &o.orders_open, &o.orders_late})
        *count = rows.whole();
      for (double* sum : {&o.tardiness_s, &o.flow_s, &o.open_flow_s, &o.cost}) *sum = rows.real();
      o.machines.resize(shop.machines.size());
      o.fixtures_held.resize(shop.fixtures.size());
      o.tools_replaced.resize(shop.tools.size());
      o.crews.resize(shop.crews.size());
      o.orders.resize(shop.orders.size());
    }
  }

  /// Moves to the next row, and gives the outcome that its first two columns name.
  Outcome* next_outcome(Query& rows) {
    if (!rows.next()) return nullptr;
    rows.whole();
    return &run_.results.outcomes.at(rows.small());
  }

  void read_detail() {
    for (Query rows = query(
             fmt::format("SELECT run_id, replication, number, {} FROM machine_result WHERE run_id = ?", kGroupColumns));
         Outcome* outcome = next_outcome(rows);) {
      GroupOutcome& group = rows.in(outcome->machines);
      for (std::int64_t* count :
           {&group.setups, &group.failures, &group.pieces, &group.scrapped, &group.charges, &group.charged})
        *count = rows.whole();
      group.unmanned = rows.time();
      group.tool_loads = rows.whole_or(kNotStored);
      group.station_setup = rows.time();
      group.station_load = rows.time();
      for (Duration& time : group.states) time = rows.time();
    }
    for (Query rows =
             query("SELECT run_id, replication, kind, number, amount, out_of_ms FROM resource_result WHERE run_id = ?");
         Outcome* outcome = next_outcome(rows);) {
      const std::string kind = rows.text();
      if (kind == "crew") {
        CrewOutcome& crew = rows.in(outcome->crews);
        crew = {rows.time(), rows.time()};
      } else if (kind == "fixture") {
        Duration& held = rows.in(outcome->fixtures_held);
        held = rows.time();
      } else {
        std::int64_t& replaced = rows.in(outcome->tools_replaced);
        replaced = rows.whole();
      }
    }
    for (Query rows = query("SELECT * FROM order_result WHERE run_id = ?"); Outcome* outcome = next_outcome(rows);) {
      OrderOutcome& order = rows.in(outcome->orders);
      order = {rows.time(), rows.small(), rows.small(), rows.maybe().value_or(kCostNotStored)};
    }
    for (Query rows = query("SELECT * FROM stream_result WHERE run_id = ?"); Outcome* outcome = next_outcome(rows);) {
      outcome->streams.resize(run_.shop().arrivals.size());
      StreamOutcome& stream = outcome->streams[rows.place(outcome->streams.size())];
      stream = {rows.whole(), rows.whole()};
    }
  }

  void read_cell_figures() {
    const Shop& shop = run_.shop();
    for (Query rows = query("SELECT * FROM tool_use WHERE run_id = ? ORDER BY 2, 3, 4");
         Outcome* outcome = next_outcome(rows);)
      outcome->tool_uses.push_back({GroupId(rows.place(shop.machines.size())), ToolId(rows.place(shop.tools.size())),
                                    rows.whole(), rows.whole()});
    for (Query rows = query("SELECT run_id, replication, machine, stopped_by, subject, periods, length_ms, ran_ms FROM "
                            "unmanned_result WHERE run_id = ? ORDER BY replication, position");
         Outcome* outcome = next_outcome(rows);) {
      const GroupId machine(rows.place(shop.machines.size()));
      const auto end = std::ranges::find(kUnmannedEnds, rows.text(), &UnmannedEndKind::name) - kUnmannedEnds.begin();
      const std::string_view names = kUnmannedEnds.at(end).subject;
      const int subject =
          names.empty() ? rows.small()
                        : static_cast<int>(rows.place(names == "tool" ? shop.tools.size() : shop.fixtures.size()));
      outcome->unmanned_periods.push_back(
          {machine, static_cast<UnmannedEnd>(end), subject, rows.whole(), rows.time(), rows.time()});
    }
  }

  /// Our states or causes, by the numbers that the database has for their names.
  template <class Enum, class Names, class NameOf>
  std::map<std::int64_t, Enum> by_id(const std::string& table, const Names& names, NameOf name_of) const {
    std::map<std::int64_t, Enum> known;
    for (Query rows(database_, "SELECT id, name FROM " + table + " WHERE id >= ?", 0); rows.next();) {
      const std::int64_t id = rows.whole();
      const auto found = std::ranges::find(names, rows.text(), name_of);
      if (found != names.end()) known[id] = static_cast<Enum>(found - names.begin());
    }
    return known;
  }

  void read_sums() {
    Results& results = run_.results;
    const auto causes = by_id<Cause>("cause", kCauses, &CauseKind::name);
    results.accounts.resize(run_.shop().orders.size());
    results.by_day.resize(run_.shop().machines.size());
    for (Query rows =
             query("SELECT number, cause, subject, total_ms FROM order_account WHERE run_id = ? ORDER BY 1, 2, 3");
         rows.next();) {
      TimeAccount& account = rows.in(results.accounts);
      account.push_back({causes.at(rows.whole()), rows.small(), rows.time()});
    }
    for (Query rows = query("SELECT number, day, busy_ms, past_closing_ms FROM machine_day WHERE run_id = ? AND "
                            "busy_ms > 0 ORDER BY 1, 2");
         rows.next();) {
      std::vector<DayTime>& days = rows.in(results.by_day);
      days.resize(rows.place(kLongestRun / kDay + 2) + 1);
      days.back() = {rows.time(), rows.time()};
    }
    for (Query rows = query("SELECT * FROM order_cost WHERE run_id = ?"); rows.next();) {
      rows.whole();
      results.order_costs.resize(run_.shop().orders.size());
      for (double& line : std::span(rows.in(results.order_costs)).first(static_cast<std::size_t>(CostLine::once)))
        line = rows.real();
    }
    const std::size_t groups = run_.shop().machines.size();
    for (Query rows = query("SELECT planned, alternate, idle_ms FROM idle_alternate WHERE run_id = ?"); rows.next();)
      results.idle_alternates.push_back({GroupId(rows.place(groups)), GroupId(rows.place(groups)), rows.time()});
  }

  /// From a row's machine, member, work plus one, lot, setup, start and length.
  Stretch read_stretch(Query& rows) const {
    const Shop& shop = run_.shop();
    Stretch one;
    one.machine = static_cast<std::uint16_t>(rows.place(shop.machines.size()));
    one.member = rows.small();
    one.order = static_cast<int>(rows.place(shop.orders.size() + shop.arrivals.size() + 1)) - 1;
    one.number = rows.small();
    one.setup = static_cast<std::uint16_t>(rows.place(0x1000));
    one.start = rows.time();
    one.end = one.start + rows.time();
    return one;
  }

  /// `rest` ends the query, and begins with the column that says whether a stretch is an inspection.
  std::vector<Stretch> read_folded(const std::string& rest) const {
    const auto states = by_id<MachineState>("state", kStateNames, std::identity());
    std::vector<Stretch> stretches;
    for (Query rows = query("SELECT machine, member, work + 1, lot, setup, start_ms, length_ms, state, times, "
                            "every_ms, held_for, " +
                            rest);
         rows.next();) {
      Stretch& one = stretches.emplace_back(read_stretch(rows));
      one.state = states.at(rows.whole());
      one.times = static_cast<int>(rows.place(kMostFolded + 1));
      one.every = rows.time();
      const auto hold = std::ranges::find(kHoldNames, rows.text());
      if (hold != kHoldNames.end()) one.hold = static_cast<Hold>(hold - kHoldNames.begin());
      one.inspects = rows.small() != 0;
    }
    return stretches;
  }

  void read_timeline() {
    run_.results.timeline = read_folded(
        "inspects FROM stretch_range JOIN stretch ON id BETWEEN first_id AND last_id WHERE run_id = ? ORDER BY id");
    run_.results.station_timeline = read_folded("0 FROM station_stretch WHERE run_id = ? ORDER BY position");
    for (Query rows = query("SELECT machine, member, work + 1, lot, setup, start_ms, 0, tool, copies FROM tool_move "
                            "WHERE run_id = ? ORDER BY position");
         rows.next();)
      run_.results.tool_moves.push_back(
          {read_stretch(rows), ToolId(rows.place(run_.shop().tools.size())), rows.small()});
    for (Query rows =
             query("SELECT machine, member, work + 1, lot, setup, start_ms, end_ms - start_ms, pieces FROM charged_lot "
                   "WHERE run_id = ? ORDER BY position");
         rows.next();)
      run_.results.charged_lots.push_back({read_stretch(rows), rows.small()});
  }

  const SQLite::Database& database_;
  Run run_;
};

Study read_study(const SQLite::Database& database, std::optional<std::int64_t> run) {
  Query row(database,
            fmt::format("SELECT study.id, command, created, version, shard_index, shard_count FROM study JOIN run ON "
                        "study_id = study.id "
                        "WHERE run.id {} ? ORDER BY run.id DESC",
                        run ? "=" : ">"),
            run.value_or(0));
  if (!row.next()) {
    throw InputError(run ? fmt::format("there is no run {}; `shoptwin runs` lists those that are stored", *run)
                         : "no run is stored yet; use `shoptwin run` first");
  }
  Study study{row.whole(), row.text(), row.text(), row.text(), {}, {}, {}, {}, {}, {}};
  if (const Shard shard{row.small(), row.small()}; shard.count > 0) study.shard = shard;
  for (Query rows(database, "SELECT id FROM run WHERE study_id = ? ORDER BY id", study.id); rows.next();) {
    study.runs.push_back(RunReader(database, rows.whole()).read());
  }
  if (Query verdict(database, "SELECT hash FROM verdict WHERE run_id = ?", study.runs[0].id); verdict.next()) {
    study.verdict = {read_findings(database, study.runs[0].id, true), verdict.text()};
  }
  read_conclusions(database, study);
  return study;
}

}  // namespace

std::vector<RunEntry> Store::list() const {
  return reading(path_, [](const SQLite::Database& database) {
    std::vector<RunEntry> entries;
    Query rows(
        database,
        "SELECT r.id, r.study_id, s.created, s.command, r.scenario, r.variant, r.seed, count(o.replication), "
        "CASE WHEN count(o.makespan_ms) = count(*) THEN avg(o.makespan_ms) / 1000.0 END, avg(o.setups), v.ok, v.hash, "
        "(SELECT code FROM finding f WHERE f.run_id = r.id AND NOT of_gate AND severity = 'error') "
        "FROM run r JOIN study s ON s.id = r.study_id LEFT JOIN shop_result o ON o.run_id = r.id "
        "LEFT JOIN verdict v ON v.run_id = r.id WHERE r.id > ? GROUP BY r.id ORDER BY r.id",
        0);
    const auto flag = [](std::optional<double> value) { return value ? std::optional(*value != 0) : std::nullopt; };
    while (rows.next()) {
      entries.push_back({rows.whole(), rows.whole(), rows.text(), rows.text(), rows.text(), rows.text(), rows.whole(),
                         rows.small(), rows.maybe(), rows.maybe(), flag(rows.maybe()), rows.text(), rows.text()});
    }
    return entries;
  });
}

Study Store::study(std::optional<std::int64_t> run) const {
  return reading(path_, [&](const SQLite::Database& database) { return read_study(database, run); });
}

Run Store::run(std::int64_t id) const {
  return reading(path_, [&](const SQLite::Database& database) { return RunReader(database, id).read(); });
}

}  // namespace shoptwin
