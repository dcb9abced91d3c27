-- The tables of the present format. A change here needs a new format. If it only adds tables, and columns at the end of
-- a table, older files follow by themselves: their rows get the new columns' defaults.
-- Times in tables are whole milliseconds. A `number` is a place in the scenario's file order, from 0.

CREATE TABLE study (
  id INTEGER PRIMARY KEY,
  command TEXT NOT NULL,
  created TEXT NOT NULL,
  version TEXT NOT NULL,
  shard_index INTEGER,
  shard_count INTEGER
);

CREATE TABLE document (id INTEGER PRIMARY KEY, sha256 TEXT NOT NULL UNIQUE, text TEXT NOT NULL);

CREATE TABLE run (
  id INTEGER PRIMARY KEY,
  study_id INTEGER NOT NULL REFERENCES study,
  scenario TEXT NOT NULL,
  variant TEXT NOT NULL,
  seed INTEGER NOT NULL,
  replications INTEGER NOT NULL,
  scenario_document INTEGER NOT NULL REFERENCES document,
  plans_document INTEGER NOT NULL REFERENCES document,
  stuck_in INTEGER NOT NULL,
  timeline_cut INTEGER NOT NULL,
  paid_until_ms INTEGER DEFAULT 0
);

CREATE TABLE swept (run_id, position, path, value, PRIMARY KEY (run_id, position)) WITHOUT ROWID;

CREATE TABLE finding (
  run_id, of_gate, position, code, severity, file, line, line_column, message,
  PRIMARY KEY (run_id, of_gate, position)
) WITHOUT ROWID;

CREATE TABLE verdict (run_id INTEGER PRIMARY KEY, ok INTEGER NOT NULL, hash TEXT NOT NULL);

-- `number` is that of the order if `of_order`, and otherwise of the part.
CREATE TABLE plan (
  run_id, of_order, number, part, algorithm, setup_count, lower_bound, optimal,
  PRIMARY KEY (run_id, of_order, number)
) WITHOUT ROWID;

CREATE TABLE plan_iteration (
  run_id, part_number, iteration, evaluations, fitness, setups, value,
  PRIMARY KEY (run_id, part_number, iteration)
) WITHOUT ROWID;

CREATE TABLE feedback (study_id INTEGER PRIMARY KEY, objective, evaluations, improved);

CREATE TABLE feedback_round (
  study_id, round, evaluations, value, setups, plans, dearest,
  PRIMARY KEY (study_id, round)
) WITHOUT ROWID;

CREATE TABLE feedback_move (study_id, move, tried, better, PRIMARY KEY (study_id, move)) WITHOUT ROWID;

-- The explanation of an optimization, a promise or a remedy.
CREATE TABLE feedback_sentence (study_id, position, text, PRIMARY KEY (study_id, position)) WITHOUT ROWID;

CREATE TABLE promise (
  study_id INTEGER PRIMARY KEY, order_name TEXT, promise_ms, first_ms, asked_ms, meets_asked,
  lot_size DEFAULT 0, remake DEFAULT 0, pieces DEFAULT 0, one_lot_ms
);

-- The orders and streams that a promise endangers. They were judged on more replications than are stored.
CREATE TABLE promise_harm (study_id, is_stream, position, name TEXT, PRIMARY KEY (study_id, is_stream, position)) WITHOUT ROWID;

CREATE TABLE remedy (study_id INTEGER PRIMARY KEY, objective, unavoidable_late, unavoidable_tardiness_s, tried, tried_all);

-- `kind` is front or best; or helps, whose figures are differences from the base.
CREATE TABLE remedy_choice (
  study_id, kind, position, price, orders_late, orders_late_ci95, tardiness_s, tardiness_ci95_s,
  running_cost, running_cost_ci95, payback_s, total_cost, total_cost_ci95, counted_price,
  PRIMARY KEY (study_id, kind, position)
) WITHOUT ROWID;

CREATE TABLE remedy_option (study_id, kind, position, number, name TEXT, PRIMARY KEY (study_id, kind, position, number)) WITHOUT ROWID;

CREATE TABLE machine_group (
  run_id INTEGER, number INTEGER, name TEXT, unlimited INTEGER, charge_pieces INTEGER, pool INTEGER DEFAULT 0,
  PRIMARY KEY (run_id, number)
) WITHOUT ROWID;

-- The named orders, and behind them the streams of arrivals, which have no part.
CREATE TABLE work (
  run_id INTEGER, number INTEGER, name TEXT, part TEXT, release_ms INTEGER, due_ms INTEGER, customer TEXT,
  material_ms INTEGER, forecast INTEGER DEFAULT 0,
  PRIMARY KEY (run_id, number)
) WITHOUT ROWID;

CREATE TABLE shop_result (
  run_id INTEGER, replication INTEGER, end_ms, window_ms, makespan_ms, setups INTEGER, operations, orders_done INTEGER,
  orders_open INTEGER, orders_late INTEGER, tardiness_s REAL, flow_s, open_flow_s, cost REAL,
  PRIMARY KEY (run_id, replication)
) WITHOUT ROWID;

-- Only runs from format 1 have a `bottleneck_ms`, and only those from format 4 on have `tool_loads`.
CREATE TABLE machine_result (
  run_id INTEGER, replication INTEGER, number INTEGER, setups INTEGER, failures INTEGER, pieces, scrapped, bottleneck_ms,
  closed_ms, maintenance_ms, down_ms, waiting_crew_ms, setup_ms, load_ms, tool_change_ms, run_ms, waiting_fixture_ms,
  waiting_tool_ms, idle_ms, held_ms DEFAULT 0, charges DEFAULT 0, charged DEFAULT 0, unmanned_ms,
  tool_loads INTEGER, station_setup_ms DEFAULT 0, station_load_ms DEFAULT 0,
  PRIMARY KEY (run_id, replication, number)
) WITHOUT ROWID;

-- For a fixture `amount` is the time held, for a crew the time working, and for a tool the times replaced.
CREATE TABLE resource_result (
  run_id INTEGER, replication INTEGER, kind TEXT, number INTEGER, name TEXT, amount, out_of_ms, on_hand INTEGER,
  PRIMARY KEY (run_id, replication, kind, number)
) WITHOUT ROWID;

CREATE TABLE tool_use (
  run_id INTEGER, replication INTEGER, machine INTEGER, tool INTEGER, lots INTEGER, loads INTEGER,
  PRIMARY KEY (run_id, replication, machine, tool)
) WITHOUT ROWID;

-- `subject` is the number of a fixture or a tool, if `subject_kind` is one of these.
CREATE TABLE unmanned_result (
  run_id INTEGER, replication INTEGER, position INTEGER, machine INTEGER, stopped_by TEXT, subject_kind TEXT,
  subject INTEGER, periods INTEGER, length_ms, ran_ms,
  PRIMARY KEY (run_id, replication, position)
) WITHOUT ROWID;

CREATE TABLE order_result (
  run_id INTEGER, replication INTEGER, number INTEGER, completion_ms, good INTEGER, scrapped INTEGER,
  cost_millionths INTEGER,
  PRIMARY KEY (run_id, replication, number)
) WITHOUT ROWID;

-- Each order's own cost by line, in millionths and summed over the replications. A shop without rates has no rows.
CREATE TABLE order_cost (
  run_id INTEGER, number INTEGER, setup INTEGER, run INTEGER, labour INTEGER, tool_wear INTEGER, material INTEGER,
  outside INTEGER, overhead INTEGER,
  PRIMARY KEY (run_id, number)
) WITHOUT ROWID;

CREATE TABLE stream_result (
  run_id INTEGER, replication INTEGER, number INTEGER, on_time INTEGER, late INTEGER,
  PRIMARY KEY (run_id, replication, number)
) WITHOUT ROWID;

-- Of replication 1: for how long lots queued for one group while another that could have done them had a free machine.
CREATE TABLE idle_alternate (run_id, planned, alternate, idle_ms, PRIMARY KEY (run_id, planned, alternate)) WITHOUT ROWID;

-- The numbers that this database gives to machine states and to causes. `subject` is the kind of thing that a cause names.
CREATE TABLE state (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
CREATE TABLE cause (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, subject TEXT);

-- Summed over the replications, like `busy_ms` below.
CREATE TABLE order_account (
  run_id INTEGER, number INTEGER, cause INTEGER, subject INTEGER, total_ms,
  PRIMARY KEY (run_id, number, cause, subject)
) WITHOUT ROWID;

CREATE TABLE machine_day (
  run_id INTEGER, number INTEGER, day INTEGER, date TEXT, available_s REAL, required_s REAL, used_s REAL, busy_ms,
  past_closing_ms DEFAULT 0,
  PRIMARY KEY (run_id, number, day)
) WITHOUT ROWID;

-- A run's stretches have the ids from `first_id` to `last_id`, which spares the largest table an index.
-- A row stands for `times` stretches, at most 1000, that are alike and begin `every_ms` apart.
CREATE TABLE stretch (
  id INTEGER PRIMARY KEY, machine INTEGER, member INTEGER, state INTEGER, work INTEGER, lot INTEGER, setup INTEGER,
  start_ms INTEGER, length_ms INTEGER, times INTEGER NOT NULL DEFAULT 1, every_ms INTEGER NOT NULL DEFAULT 0,
  held_for TEXT, inspects INTEGER NOT NULL DEFAULT 0
);
-- Of replication 1: every lot in a furnace, of which `stretch` has only those that lead a charge.
CREATE TABLE charged_lot (
  run_id INTEGER, position INTEGER, machine INTEGER, member INTEGER, work INTEGER, lot INTEGER, setup INTEGER, start_ms, end_ms,
  pieces INTEGER,
  PRIMARY KEY (run_id, position)
) WITHOUT ROWID;
-- Of replication 1: the loading stations of the pallet pools, folded like `stretch`, which has their spindles.
CREATE TABLE station_stretch (
  run_id INTEGER, position INTEGER, machine INTEGER, member INTEGER, state INTEGER, work INTEGER, lot INTEGER,
  setup INTEGER, start_ms INTEGER, length_ms INTEGER, times INTEGER, every_ms INTEGER, held_for TEXT,
  PRIMARY KEY (run_id, position)
) WITHOUT ROWID;
-- Of replication 1: the copies of a tool that go into a magazine, or with a negative number out of it.
CREATE TABLE tool_move (
  run_id INTEGER, position INTEGER, machine INTEGER, member INTEGER, work INTEGER, lot INTEGER, setup INTEGER,
  start_ms INTEGER, tool INTEGER, copies INTEGER,
  PRIMARY KEY (run_id, position)
) WITHOUT ROWID;
-- The numbers from 0 to 999, with which the view unfolds the stretches.
CREATE TABLE counting (number INTEGER PRIMARY KEY);
CREATE TABLE stretch_range (run_id INTEGER PRIMARY KEY, first_id INTEGER, last_id INTEGER);
