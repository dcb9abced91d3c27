-- Database format 1. The views are the public face; docs/database.md describes them.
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
  timeline_cut INTEGER NOT NULL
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

CREATE TABLE feedback_sentence (study_id, position, text, PRIMARY KEY (study_id, position)) WITHOUT ROWID;

CREATE TABLE machine_group (
  run_id INTEGER, number INTEGER, name TEXT, unlimited INTEGER,
  PRIMARY KEY (run_id, number)
) WITHOUT ROWID;

-- The named orders, and behind them the streams of arrivals, which have no part.
CREATE TABLE work (
  run_id INTEGER, number INTEGER, name TEXT, part TEXT, release_ms INTEGER, due_ms INTEGER,
  PRIMARY KEY (run_id, number)
) WITHOUT ROWID;

CREATE TABLE shop_result (
  run_id INTEGER, replication INTEGER, end_ms, window_ms, makespan_ms, setups INTEGER, operations, orders_done INTEGER,
  orders_open INTEGER, orders_late INTEGER, tardiness_s REAL, flow_s, open_flow_s, cost REAL,
  PRIMARY KEY (run_id, replication)
) WITHOUT ROWID;

CREATE TABLE machine_result (
  run_id INTEGER, replication INTEGER, number INTEGER, setups INTEGER, failures INTEGER, pieces, scrapped, bottleneck_ms,
  closed_ms, maintenance_ms, down_ms, waiting_crew_ms, setup_ms, load_ms, tool_change_ms, run_ms, waiting_fixture_ms,
  waiting_tool_ms, idle_ms,
  PRIMARY KEY (run_id, replication, number)
) WITHOUT ROWID;

-- For a fixture `amount` is the time held, for a crew the time working, and for a tool the times replaced.
CREATE TABLE resource_result (
  run_id INTEGER, replication INTEGER, kind TEXT, number INTEGER, name TEXT, amount, out_of_ms,
  PRIMARY KEY (run_id, replication, kind, number)
) WITHOUT ROWID;

CREATE TABLE order_result (
  run_id INTEGER, replication INTEGER, number INTEGER, completion_ms, good INTEGER, scrapped INTEGER,
  PRIMARY KEY (run_id, replication, number)
) WITHOUT ROWID;

-- Summed over the replications, like `busy_ms` below. Causes and states are numbered as their views list them.
CREATE TABLE order_account (
  run_id INTEGER, number INTEGER, cause INTEGER, subject INTEGER, total_ms,
  PRIMARY KEY (run_id, number, cause, subject)
) WITHOUT ROWID;

CREATE TABLE machine_day (
  run_id INTEGER, number INTEGER, day INTEGER, date TEXT, available_s REAL, required_s REAL, used_s REAL, busy_ms,
  PRIMARY KEY (run_id, number, day)
) WITHOUT ROWID;

-- A run's stretches have the ids from `first_id` to `last_id`, which spares the largest table an index.
CREATE TABLE stretch (
  id INTEGER PRIMARY KEY, machine INTEGER, member INTEGER, state INTEGER, work INTEGER, lot INTEGER, setup INTEGER,
  start_ms INTEGER, length_ms INTEGER
);
CREATE TABLE stretch_range (run_id INTEGER PRIMARY KEY, first_id INTEGER, last_id INTEGER);

CREATE VIEW run_summary AS
SELECT r.id AS run_id, r.scenario, r.variant, s.replication, s.makespan_ms / 1000.0 AS makespan_s, s.setups,
       s.flow_s / nullif(s.orders_done, 0) AS mean_flow_s, s.tardiness_s, s.window_ms / 1000.0 AS window_s,
       s.orders_done, s.orders_open, s.orders_late, s.cost, s.operations, r.seed, r.study_id
FROM run r JOIN shop_result s ON s.run_id = r.id;

CREATE VIEW machine_summary AS
SELECT m.run_id, m.replication, g.name AS machine,
       CASE WHEN NOT g.unlimited THEN 1.0 * (setup_ms + load_ms + tool_change_ms + run_ms)
         / nullif(down_ms + waiting_crew_ms + setup_ms + load_ms + tool_change_ms + run_ms + waiting_fixture_ms
                  + waiting_tool_ms + idle_ms, 0) END AS utilization,
       m.setups, m.failures, closed_ms / 1000.0 AS closed_s, maintenance_ms / 1000.0 AS maintenance_s,
       down_ms / 1000.0 AS down_s, waiting_crew_ms / 1000.0 AS waiting_crew_s, setup_ms / 1000.0 AS setup_s,
       load_ms / 1000.0 AS load_s, tool_change_ms / 1000.0 AS tool_change_s, run_ms / 1000.0 AS run_s,
       waiting_fixture_ms / 1000.0 AS waiting_fixture_s, waiting_tool_ms / 1000.0 AS waiting_tool_s,
       idle_ms / 1000.0 AS idle_s
FROM machine_result m JOIN machine_group g USING (run_id, number);

CREATE VIEW resource_summary AS
SELECT run_id, replication, kind, name, 1.0 * amount / nullif(out_of_ms, 0) AS utilization,
       CASE kind WHEN 'tool' THEN amount END AS replaced
FROM resource_result;

CREATE VIEW order_summary AS
SELECT o.run_id, o.replication, w.name AS order_id, w.part, o.completion_ms / 1000.0 AS completion_s,
       coalesce(max(0, coalesce(o.completion_ms, s.end_ms) - w.due_ms), 0) / 1000.0 AS tardiness_s, o.good, o.scrapped,
       w.release_ms / 1000.0 AS release_s, w.due_ms / 1000.0 AS due_s
FROM order_result o JOIN work w USING (run_id, number) JOIN shop_result s USING (run_id, replication);

CREATE VIEW order_time AS
SELECT a.run_id, w.name AS order_id,
       CASE a.cause WHEN 0 THEN 'working' WHEN 1 THEN 'queue' WHEN 2 THEN 'closed' WHEN 3 THEN 'maintenance'
         WHEN 4 THEN 'down' WHEN 5 THEN 'fixture' WHEN 6 THEN 'tool' WHEN 7 THEN 'crew' WHEN 8 THEN 'moving'
         ELSE 'before_start' END AS cause,
       CASE WHEN a.cause < 5 THEN (SELECT name FROM machine_group g WHERE g.run_id = a.run_id AND g.number = a.subject)
         WHEN a.cause < 8 THEN (SELECT name FROM resource_result r WHERE r.run_id = a.run_id AND r.number = a.subject
           AND r.kind = CASE a.cause WHEN 5 THEN 'fixture' WHEN 6 THEN 'tool' ELSE 'crew' END) END AS subject,
       a.total_ms / 1000.0 / (SELECT count(*) FROM shop_result s WHERE s.run_id = a.run_id) AS time_s
FROM order_account a JOIN work w USING (run_id, number);

CREATE VIEW timeline AS
SELECT r.run_id, g.name AS machine, s.member + 1 AS member,
       CASE s.state WHEN 0 THEN 'closed' WHEN 1 THEN 'maintenance' WHEN 2 THEN 'down' WHEN 3 THEN 'waiting_crew'
         WHEN 4 THEN 'setup' WHEN 5 THEN 'load' WHEN 6 THEN 'tool_change' WHEN 7 THEN 'run' WHEN 8 THEN 'waiting_fixture'
         WHEN 9 THEN 'waiting_tool' ELSE 'idle' END AS state,
       CASE WHEN w.part IS NULL THEN w.name || '#' || (s.lot + 1) ELSE w.name END AS order_id,
       CASE WHEN s.work >= 0 THEN s.setup + 1 END AS setup,
       s.start_ms / 1000.0 AS start_s, (s.start_ms + s.length_ms) / 1000.0 AS end_s,
       CASE WHEN w.part IS NOT NULL THEN s.lot + 1 END AS lot
FROM stretch_range r CROSS JOIN stretch s ON s.id BETWEEN r.first_id AND r.last_id
CROSS JOIN machine_group g ON g.run_id = r.run_id AND g.number = s.machine
LEFT JOIN work w ON w.run_id = r.run_id AND w.number = s.work;

CREATE VIEW capacity AS
SELECT d.run_id, g.name AS machine, d.date AS day, d.available_s, d.required_s, d.used_s
FROM machine_day d JOIN machine_group g USING (run_id, number);

CREATE VIEW search_history AS
SELECT i.run_id, p.part, p.algorithm, i.iteration, i.evaluations, i.fitness, i.setups, i.value
FROM plan_iteration i JOIN plan p ON p.run_id = i.run_id AND p.of_order = 0 AND p.number = i.part_number;

CREATE VIEW feedback_history AS
SELECT (SELECT max(id) FROM run WHERE study_id = f.study_id) AS run_id, f.objective, r.round, r.evaluations, r.value,
       r.setups, r.plans, r.dearest
FROM feedback f JOIN feedback_round r USING (study_id);

CREATE VIEW verdicts AS
SELECT v.run_id, r.scenario, s.created, v.ok, v.hash
FROM verdict v JOIN run r ON r.id = v.run_id JOIN study s ON s.id = r.study_id;

CREATE VIEW findings AS
SELECT run_id, code, severity, file, line, message FROM finding
WHERE of_gate OR run_id NOT IN (SELECT run_id FROM verdict);
