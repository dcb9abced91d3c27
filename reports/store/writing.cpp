#include <unistd.h>

#include <cstring>

#include "reports/store/database.hpp"
#include "reports/store/rows.hpp"
#include "reports/store/side_files.hpp"
#include "reports/store/store.hpp"
#include "scenarios/experiment/capacity.hpp"
#include "scenarios/experiment/figures.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/order_costs.hpp"

namespace shoptwin {
namespace {

std::optional<std::string_view> unless_empty(std::string_view text) {
  return text.empty() ? std::nullopt : std::optional(text);
}

std::optional<std::string_view> held_for(const Stretch& one) {
  return unless_empty(kHoldNames[static_cast<std::size_t>(one.hold)]);
}

class StudyWriter {
 public:
  explicit StudyWriter(SQLite::Database& database) : database_(database) {
    for (const std::string_view name : kStateNames) states_.push_back(id_of("state", name));
    for (const CauseKind& cause : kCauses) causes_.push_back(id_of("cause", cause.name, unless_empty(cause.subject)));
  }

  void write(Study& study) {
    study.created = database_.execAndGet("SELECT datetime('now')").getString();
    study.version = SHOPTWIN_VERSION;
    const auto& shard = study.shard;
    study.id =
        add_one("study", study.command, study.created, study.version,
                shard ? std::optional(shard->index) : std::nullopt, shard ? std::optional(shard->count) : std::nullopt);
    for (Run& run : study.runs) write_run(study.id, run);
    if (study.verdict) {
      rows("verdict").add(study.runs[0].id, study.verdict->ok(), study.verdict->hash);
      write_findings(study.runs[0].id, true, study.verdict->findings);
    }
    if (study.feedback) write_feedback(study.id, *study.feedback);
    if (study.promise) write_promise(study.id, *study.promise);
    if (study.remedy) write_remedy(study.id, *study.remedy);
    for (auto& [table, pending] : tables_) pending.flush();
  }

 private:
  Rows& rows(const std::string& table) { return tables_.try_emplace(table, database_, table).first->second; }

  /// Adds a row to a table that numbers its own, and gives that number.
  template <class... Values>
  std::int64_t add_one(const std::string& table, const Values&... values) {
    rows(table).add(std::nullopt, values...);
    rows(table).flush();
    return database_.getLastInsertRowid();
  }

  /// The number that this database has for a name, which it gets now if it has none.
  template <class... Values>
  std::int64_t id_of(const std::string& table, std::string_view name, const Values&... values) {
    SQLite::Statement known(database_, "SELECT id FROM " + table + " WHERE name = ?");
    known.bind(1, std::string(name));
    return known.executeStep() ? known.getColumn(0).getInt64() : add_one(table, name, values...);
  }

  std::int64_t document(const std::string& text) {
    const std::string hash = sha256(text);
    SQLite::Statement known(database_, "SELECT id FROM document WHERE sha256 = ?");
    known.bind(1, hash);
    return known.executeStep() ? known.getColumn(0).getInt64() : add_one("document", hash, text);
  }

  void write_run(std::int64_t study, Run& run) {
    const Scenario& scenario = run.scenario();
    const std::int64_t scenario_document = document(scenario_text(run));
    const std::int64_t plans_document = document(plans_text(run));
    run.id = add_one("run", study, scenario.name, run.variant.name, scenario.seed, scenario.replications,
                     scenario_document, plans_document, run.stuck_in, run.results.timeline_cut, run.paid_until);
    int position = 0;
    for (const auto& [path, value] : run.variant.swept) rows("swept").add(run.id, position++, path, value);
    Findings findings = run.findings;
    for (const Diagnostic& left_out : left_out_findings(scenario)) findings.push_back(left_out);
    write_findings(run.id, false, findings);
    write_plans(run);
    if (!run.has_results()) return;
    write_names(run);
    for (const auto& [replication, outcome] : run.results.outcomes) {
      write_outcome(run, replication, outcome);
      write_cell_figures(run, replication, outcome);
    }
    write_sums(run);
    write_timeline(run);
    write_cell_timelines(run);
  }

  void write_findings(std::int64_t run, bool of_gate, const Findings& findings) {
    int position = 0;
    for (const Diagnostic& one : findings) {
      rows("finding").add(run, of_gate, position++, one.code, one.severity == Severity::error ? "error" : "warning",
                          one.file, one.line, one.column, one.message);
    }
  }

  void write_plans(const Run& run) {
    const Shop& shop = run.shop();
    const auto add = [&](bool of_order, std::size_t number, PartId part, const UsedPlan& used) {
      rows("plan").add(run.id, of_order, number, shop.parts[part].name, used.algorithm, used.plan.size(),
                       used.lower_bound, used.optimal);
    };
    for (const auto& [part, used] : run.plans.of_parts) {
      add(false, part.index(), part, used);
      int iteration = 0;
      for (const Milestone& at : used.history) {
        rows("plan_iteration").add(run.id, part.index(), ++iteration, at.evaluations, at.fitness, at.setups, at.value);
      }
    }
    for (const auto& [order, used] : run.plans.of_orders) add(true, order.index(), shop.orders[order].part, used);
  }

  void write_names(const Run& run) {
    const Shop& shop = run.shop();
    int number = 0;
    for (const MachineGroup& group : shop.machines)
      rows("machine_group")
          .add(run.id, number++, group.name, group.unlimited,
               group.charge ? std::optional(group.charge->pieces) : std::nullopt, group.pool);
    Rows& work = rows("work");
    number = 0;
    for (const Order& order : shop.orders)
      work.add(run.id, number++, order.name, shop.parts[order.part].name, order.release, order.due,
               unless_empty(order.customer), order.material_date > kNoTime ? order.material_date : kNever,
               order.is_forecast);
    for (const Arrivals& stream : shop.arrivals)
      work.add(run.id, number++, stream.pattern.name, std::nullopt, std::nullopt, std::nullopt, std::nullopt,
               std::nullopt, false);
  }

  void write_outcome(const Run& run, int replication, const Outcome& o) {
    const Shop& shop = run.shop();
    rows("shop_result")
        .add(run.id, replication, o.end, o.window, o.makespan, o.setups, o.operations, o.orders_done, o.orders_open,
             o.orders_late, o.tardiness_s, o.flow_s, o.open_flow_s, o.cost);
    Rows& groups = rows(fmt::format("machine_result (run_id, replication, number, {})", kGroupColumns));
    for (const GroupId id : shop.machines.ids()) {
      const GroupOutcome& group = o.machines[id];
      const auto add = [&](auto... states) {
        groups.add(run.id, replication, id.index(), group.setups, group.failures, group.pieces, group.scrapped,
                   group.charges, group.charged, group.unmanned,
                   has_cell_figures(o) ? std::optional(group.tool_loads) : std::nullopt, group.station_setup,
                   group.station_load, states...);
      };
      std::apply(add, group.states);
    }
    Rows& resources = rows("resource_result");
    for (const CrewId id : shop.crews.ids()) {
      resources.add(run.id, replication, "crew", id.index(), shop.crews[id].name, o.crews[id].working,
                    o.crews[id].on_shift, std::nullopt);
    }
    for (const FixtureId id : shop.fixtures.ids()) {
      const Fixture& fixture = shop.fixtures[id];
      resources.add(run.id, replication, "fixture", id.index(), fixture.name, o.fixtures_held[id],
                    o.window * fixture.count, std::nullopt);
    }
    for (const ToolId id : shop.tools.ids()) {
      resources.add(run.id, replication, "tool", id.index(), shop.tools[id].name, o.tools_replaced[id], std::nullopt,
                    shop.tools[id].on_hand);
    }
    for (std::size_t stream = 0; stream < o.streams.size(); ++stream)
      rows("stream_result").add(run.id, replication, stream, o.streams[stream].on_time, o.streams[stream].late);
    Rows& orders = rows("order_result");
    for (const OrderId id : shop.orders.ids()) {
      const OrderOutcome& order = o.orders[id];
      orders.add(run.id, replication, id.index(), order.completion, order.good, order.scrapped,
                 order.cost == kCostNotStored ? std::nullopt : std::optional(order.cost));
    }
  }

  void write_cell_figures(const Run& run, int replication, const Outcome& o) {
    for (const ToolUse& use : o.tool_uses)
      rows("tool_use").add(run.id, replication, use.machine.index(), use.tool.index(), use.lots, use.loads);
    int position = 0;
    for (const UnmannedPeriods& some : o.unmanned_periods) {
      const UnmannedEndKind& end = kUnmannedEnds[static_cast<std::size_t>(some.end)];
      rows("unmanned_result")
          .add(run.id, replication, position++, some.machine.index(), end.name, unless_empty(end.subject), some.subject,
               some.periods, some.length, some.ran);
    }
  }

  void write_sums(const Run& run) {
    const Shop& shop = run.shop();
    Rows& accounts = rows("order_account");
    for (const OrderId id : shop.orders.ids()) {
      for (const TimeSpent& spent : run.results.accounts[id]) {
        accounts.add(run.id, id.index(), causes_[static_cast<std::size_t>(spent.cause)], spent.subject, spent.time);
      }
    }
    for (const OrderId id : run.results.order_costs.ids()) {
      const auto [setup, running, labour, tool_wear, material, outside, overhead, only_in_quotes] =
          run.results.order_costs[id];
      rows("order_cost").add(run.id, id.index(), setup, running, labour, tool_wear, material, outside, overhead);
    }
    for (const IdleAlternate& one : run.results.idle_alternates)
      rows("idle_alternate").add(run.id, one.planned.index(), one.alternate.index(), one.time);
    const Capacity capacity = capacity_of(run, PeriodLength::day);
    Rows& days = rows("machine_day");
    for (const GroupId id : shop.machines.ids()) {
      const std::vector<DayTime>& times = run.results.by_day[id];
      for (int period = 0; period < capacity.periods(); ++period) {
        const int day = capacity.first_days[period];
        const Load& load = capacity.loads[id][period];
        const DayTime time = day < count_of(times) ? times[day] : DayTime();
        days.add(run.id, id.index(), day, shop.clock.date_text(day),
                 shop.machines[id].unlimited ? std::nullopt : std::optional(load.available_s), load.required_s,
                 load.used_s, time.busy, time.past_closing);
      }
    }
  }

  void write_timeline(const Run& run) {
    const std::int64_t last = database_.execAndGet("SELECT coalesce(max(id), 0) FROM stretch").getInt64();
    // The last two columns seldom say anything, and would cost a long timeline a tenth more time.
    const bool has_remarks = std::ranges::any_of(
        run.results.timeline, [](const Stretch& one) { return one.hold != Hold::none || one.inspects; });
    Rows stretches(
        database_,
        fmt::format("stretch (machine, member, state, work, lot, setup, start_ms, length_ms, times, every_ms{})",
                    has_remarks ? ", held_for, inspects" : ""));
    for (const Stretch& one : run.results.timeline) {
      const auto add = [&](const auto&... remarks) {
        stretches.add(+one.machine, one.member, states_[static_cast<std::size_t>(one.state)], one.order, one.number,
                      +one.setup, one.start, one.end - one.start, one.times, one.every, remarks...);
      };
      if (has_remarks) {
        add(held_for(one), one.inspects);
      } else {
        add();
      }
    }
    stretches.flush();
    rows("stretch_range").add(run.id, last + 1, last + std::ssize(run.results.timeline));
    int position = 0;
    for (const auto& [occupancy, pieces] : run.results.charged_lots)
      rows("charged_lot")
          .add(run.id, position++, +occupancy.machine, occupancy.member, occupancy.order, occupancy.number,
               +occupancy.setup, occupancy.start, occupancy.end, pieces);
  }

  void write_cell_timelines(const Run& run) {
    Rows& stations = rows("station_stretch");
    int position = 0;
    for (const Stretch& one : run.results.station_timeline)
      stations.add(run.id, position++, +one.machine, one.member, states_[static_cast<std::size_t>(one.state)],
                   one.order, one.number, +one.setup, one.start, one.end - one.start, one.times, one.every,
                   held_for(one));
    Rows& moves = rows("tool_move");
    position = 0;
    for (const auto& [changeover, tool, copies] : run.results.tool_moves)
      moves.add(run.id, position++, +changeover.machine, changeover.member, changeover.order, changeover.number,
                +changeover.setup, changeover.start, tool.index(), copies);
  }

  void write_feedback(std::int64_t study, const Feedback& feedback) {
    rows("feedback")
        .add(study, kShopObjectiveNames[static_cast<std::size_t>(feedback.objective)], feedback.evaluations,
             feedback.improved);
    int position = 0;
    for (const Feedback::Round& round : feedback.rounds) {
      rows("feedback_round")
          .add(study, position++, round.evaluations, round.value, round.setups, round.plans, round.dearest);
    }
    for (std::size_t move = 0; move < kMoveNames.size(); ++move)
      rows("feedback_move").add(study, kMoveNames[move], feedback.moves[move].tried, feedback.moves[move].better);
    write_explanation(study, feedback.explanation);
  }

  void write_explanation(std::int64_t study, const std::vector<std::string>& sentences) {
    int position = 0;
    for (const std::string& sentence : sentences) rows("feedback_sentence").add(study, position++, sentence);
  }

  void write_promise(std::int64_t study, const Promise& promise) {
    rows("promise").add(study, promise.order, promise.date, promise.first, promise.asked, promise.meets_asked,
                        promise.lot_size, promise.remake, promise.pieces, promise.one_lot_date);
    for (const bool is_stream : {false, true}) {
      int position = 0;
      for (const std::string& name : is_stream ? promise.harmed.streams : promise.harmed.orders)
        rows("promise_harm").add(study, is_stream, position++, name);
    }
    write_explanation(study, promise.explanation);
  }

  void write_remedy(std::int64_t study, const Remedy& remedy) {
    rows("remedy").add(study, remedy_objective_name(remedy.objective), remedy.unavoidable_late,
                       remedy.unavoidable_tardiness_s, remedy.tried, remedy.tried_all);
    const auto add = [&](const char* kind, std::span<const Remedy::Choice> choices) {
      for (int position = 0; position < std::ssize(choices); ++position) {
        const auto& [options, price, late, tardiness_s, running_cost, payback_s, total_cost, counted_price] =
            choices[position];
        rows("remedy_choice")
            .add(study, kind, position, price, late.mean, late.ci95, tardiness_s.mean, tardiness_s.ci95,
                 running_cost.mean, running_cost.ci95, payback_s, total_cost.mean, total_cost.ci95, counted_price);
        int number = 0;
        for (const std::string& name : options) rows("remedy_option").add(study, kind, position, number++, name);
      }
    };
    add("front", remedy.front);
    add("best", {&remedy.best, 1});
    add("helps", remedy.helps);
    write_explanation(study, remedy.explanation);
  }

  SQLite::Database& database_;
  std::map<std::string, Rows> tables_;
  std::vector<std::int64_t> states_;  ///< The database's numbers for ours.
  std::vector<std::int64_t> causes_;
};

}  // namespace

void Store::check_writable() const {
  if (path_.empty()) throw InputError("--db needs the name of a file");
  check_identity(path_);
  const std::filesystem::path folder = std::filesystem::absolute(path_).parent_path();
  if (access(folder.c_str(), W_OK | X_OK) == 0 && (access(path_.c_str(), W_OK) == 0 || errno == ENOENT))
    return clear_side_files(path_);
  throw InputError::in_file(
      path_.string(), fmt::format("cannot write the database: {}; name another file with --db", std::strerror(errno)));
}

void Store::add(Study& study) const {
  try {
    // Closing the database without the commit undoes everything.
    SQLite::Database database = open_for_writing(path_);
    StudyWriter(database).write(study);
    database.exec("COMMIT");
  } catch (const SQLite::Exception& error) {
    throw database_error(path_, error);
  }
}

}  // namespace shoptwin
