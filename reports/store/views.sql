-- The public face of the database; docs/database.md describes it. Each upgrade makes the views anew.

DROP VIEW IF EXISTS run_summary;
CREATE VIEW run_summary AS
SELECT r.id AS run_id, r.scenario, r.variant, s.replication, s.makespan_ms / 1000.0 AS makespan_s, s.setups,
       s.flow_s / nullif(s.orders_done, 0) AS mean_flow_s, s.tardiness_s, s.window_ms / 1000.0 AS window_s,
       s.orders_done, s.orders_open, s.orders_late, s.cost, s.operations, r.seed, r.study_id
FROM run r JOIN shop_result s ON s.run_id = r.id;

DROP VIEW IF EXISTS machine_summary;
CREATE VIEW machine_summary AS
SELECT m.run_id, m.replication, g.name AS machine,
       CASE WHEN NOT g.unlimited THEN 1.0 * (setup_ms + load_ms + tool_change_ms + run_ms) / open_ms END AS utilization,
       m.setups, m.failures, closed_ms / 1000.0 AS closed_s, maintenance_ms / 1000.0 AS maintenance_s,
       down_ms / 1000.0 AS down_s, waiting_crew_ms / 1000.0 AS waiting_crew_s, setup_ms / 1000.0 AS setup_s,
       load_ms / 1000.0 AS load_s, tool_change_ms / 1000.0 AS tool_change_s, run_ms / 1000.0 AS run_s,
       waiting_fixture_ms / 1000.0 AS waiting_fixture_s, waiting_tool_ms / 1000.0 AS waiting_tool_s,
       idle_ms / 1000.0 AS idle_s, held_ms / 1000.0 AS held_s, unmanned_ms / 1000.0 AS unmanned_s,
       1.0 * charged / nullif(charges * g.charge_pieces, 0) AS fill, m.tool_loads,
       CASE WHEN g.pool > 0 THEN 1.0 * (station_setup_ms + station_load_ms) / open_ms END AS station_utilization,
       CASE WHEN g.pool > 0 THEN station_setup_ms / 1000.0 END AS station_setup_s,
       CASE WHEN g.pool > 0 THEN station_load_ms / 1000.0 END AS station_load_s
FROM (SELECT *, nullif(down_ms + waiting_crew_ms + held_ms + setup_ms + load_ms + tool_change_ms + run_ms
                       + waiting_fixture_ms + waiting_tool_ms + idle_ms, 0) AS open_ms FROM machine_result) m
JOIN machine_group g USING (run_id, number);

DROP VIEW IF EXISTS resource_summary;
CREATE VIEW resource_summary AS
SELECT run_id, replication, kind, name, 1.0 * amount / nullif(out_of_ms, 0) AS utilization,
       CASE kind WHEN 'tool' THEN amount END AS replaced, on_hand
FROM resource_result;

DROP VIEW IF EXISTS tool_summary;
CREATE VIEW tool_summary AS
SELECT u.run_id, u.replication, g.name AS machine, t.name AS tool, u.lots, u.loads
FROM tool_use u JOIN machine_group g ON g.run_id = u.run_id AND g.number = u.machine
JOIN resource_result t ON (t.run_id, t.replication, t.kind, t.number) = (u.run_id, u.replication, 'tool', u.tool);

DROP VIEW IF EXISTS unmanned_summary;
CREATE VIEW unmanned_summary AS
SELECT u.run_id, u.replication, g.name AS machine, u.stopped_by, r.name AS subject, u.periods,
       u.length_ms / 1000.0 AS length_s, u.ran_ms / 1000.0 AS ran_s
FROM unmanned_result u JOIN machine_group g ON g.run_id = u.run_id AND g.number = u.machine
LEFT JOIN resource_result r
  ON (r.run_id, r.replication, r.kind, r.number) = (u.run_id, u.replication, u.subject_kind, u.subject);

DROP VIEW IF EXISTS order_summary;
CREATE VIEW order_summary AS
SELECT o.run_id, o.replication, w.name AS order_id, w.part, o.completion_ms / 1000.0 AS completion_s,
       coalesce(max(0, coalesce(o.completion_ms, s.end_ms) - w.due_ms), 0) / 1000.0 AS tardiness_s, o.good, o.scrapped,
       w.release_ms / 1000.0 AS release_s, w.due_ms / 1000.0 AS due_s, w.customer, w.material_ms / 1000.0 AS material_s,
       w.forecast,
       o.cost_millionths / 1e6 AS cost
FROM order_result o JOIN work w USING (run_id, number) JOIN shop_result s USING (run_id, replication);

DROP VIEW IF EXISTS order_costs;
CREATE VIEW order_costs AS
SELECT c.run_id, w.name AS order_id, c.setup / r.parts AS setup, c.run / r.parts AS run, c.labour / r.parts AS labour,
       c.tool_wear / r.parts AS tool_wear, c.material / r.parts AS material, c.outside / r.parts AS outside,
       c.overhead / r.parts AS overhead
FROM order_cost c JOIN work w USING (run_id, number)
JOIN (SELECT run_id, count(*) * 1e6 AS parts FROM shop_result GROUP BY run_id) r USING (run_id);

DROP VIEW IF EXISTS order_time;
CREATE VIEW order_time AS
SELECT a.run_id, w.name AS order_id,
       c.name AS cause,
       CASE c.subject
         WHEN 'machine' THEN (SELECT name FROM machine_group g WHERE g.run_id = a.run_id AND g.number = a.subject)
         WHEN 'order' THEN (SELECT name FROM work o WHERE o.run_id = a.run_id AND o.number = a.subject)
         ELSE (SELECT name FROM resource_result r WHERE r.run_id = a.run_id AND r.number = a.subject AND r.kind = c.subject)
       END AS subject,
       a.total_ms / 1000.0 / (SELECT count(*) FROM shop_result s WHERE s.run_id = a.run_id) AS time_s
FROM order_account a JOIN work w USING (run_id, number) JOIN cause c ON c.id = a.cause;

INSERT OR IGNORE INTO counting
WITH RECURSIVE up(number) AS (SELECT 0 UNION ALL SELECT number + 1 FROM up WHERE number < 999) SELECT number FROM up;

DROP VIEW IF EXISTS timeline;
CREATE VIEW timeline AS
SELECT r.run_id, g.name AS machine, s.member + 1 AS member,
       (SELECT name FROM state WHERE id = s.state) AS state,
       CASE WHEN w.part IS NULL THEN w.name || '#' || (s.lot + 1) ELSE w.name END AS order_id,
       CASE WHEN s.work >= 0 THEN s.setup + 1 END AS setup,
       (s.start_ms + c.number * s.every_ms) / 1000.0 AS start_s,
       (s.start_ms + c.number * s.every_ms + s.length_ms) / 1000.0 AS end_s,
       CASE WHEN w.part IS NOT NULL THEN s.lot + 1 END AS lot, s.held_for, s.inspects AS first_piece
FROM stretch_range r CROSS JOIN stretch s ON s.id BETWEEN r.first_id AND r.last_id
CROSS JOIN machine_group g ON g.run_id = r.run_id AND g.number = s.machine
LEFT JOIN work w ON w.run_id = r.run_id AND w.number = s.work
CROSS JOIN counting c ON c.number < s.times;

DROP VIEW IF EXISTS station_timeline;
CREATE VIEW station_timeline AS
SELECT s.run_id, g.name AS machine, s.member + 1 AS member,
       (SELECT name FROM state WHERE id = s.state) AS state,
       CASE WHEN w.part IS NULL THEN w.name || '#' || (s.lot + 1) ELSE w.name END AS order_id,
       CASE WHEN s.work >= 0 THEN s.setup + 1 END AS setup,
       (s.start_ms + c.number * s.every_ms) / 1000.0 AS start_s,
       (s.start_ms + c.number * s.every_ms + s.length_ms) / 1000.0 AS end_s,
       CASE WHEN w.part IS NOT NULL THEN s.lot + 1 END AS lot
FROM station_stretch s CROSS JOIN machine_group g ON g.run_id = s.run_id AND g.number = s.machine
LEFT JOIN work w ON w.run_id = s.run_id AND w.number = s.work
CROSS JOIN counting c ON c.number < s.times;

DROP VIEW IF EXISTS tool_moves;
CREATE VIEW tool_moves AS
SELECT m.run_id, m.position + 1 AS position, g.name AS machine, m.member + 1 AS member, m.start_ms / 1000.0 AS start_s,
       CASE WHEN w.part IS NULL THEN w.name || '#' || (m.lot + 1) ELSE w.name END AS order_id,
       CASE WHEN m.work >= 0 THEN m.setup + 1 END AS setup, CASE WHEN w.part IS NOT NULL THEN m.lot + 1 END AS lot,
       t.name AS tool, m.copies
FROM tool_move m JOIN machine_group g ON g.run_id = m.run_id AND g.number = m.machine
JOIN resource_result t ON (t.run_id, t.replication, t.kind, t.number) = (m.run_id, 1, 'tool', m.tool)
LEFT JOIN work w ON w.run_id = m.run_id AND w.number = m.work;

DROP VIEW IF EXISTS charges;
CREATE VIEW charges AS
SELECT c.run_id, g.name AS machine, c.member + 1 AS member, c.start_ms / 1000.0 AS start_s, c.end_ms / 1000.0 AS end_s,
       CASE WHEN w.part IS NULL THEN w.name || '#' || (c.lot + 1) ELSE w.name END AS order_id, c.setup + 1 AS setup,
       CASE WHEN w.part IS NOT NULL THEN c.lot + 1 END AS lot, c.pieces
FROM charged_lot c JOIN machine_group g ON g.run_id = c.run_id AND g.number = c.machine
JOIN work w ON w.run_id = c.run_id AND w.number = c.work;

DROP VIEW IF EXISTS capacity;
CREATE VIEW capacity AS
SELECT d.run_id, g.name AS machine, d.date AS day, d.available_s, d.required_s, d.used_s
FROM machine_day d JOIN machine_group g USING (run_id, number);

DROP VIEW IF EXISTS search_history;
CREATE VIEW search_history AS
SELECT i.run_id, p.part, p.algorithm, i.iteration, i.evaluations, i.fitness, i.setups, i.value
FROM plan_iteration i JOIN plan p ON p.run_id = i.run_id AND p.of_order = 0 AND p.number = i.part_number;

DROP VIEW IF EXISTS feedback_history;
CREATE VIEW feedback_history AS
SELECT (SELECT max(id) FROM run WHERE study_id = f.study_id) AS run_id, f.objective, r.round, r.evaluations, r.value,
       r.setups, r.plans, r.dearest
FROM feedback f JOIN feedback_round r USING (study_id);

DROP VIEW IF EXISTS verdicts;
CREATE VIEW verdicts AS
SELECT v.run_id, r.scenario, s.created, v.ok, v.hash
FROM verdict v JOIN run r ON r.id = v.run_id JOIN study s ON s.id = r.study_id;

DROP VIEW IF EXISTS promises;
CREATE VIEW promises AS
SELECT (SELECT max(id) FROM run WHERE study_id = p.study_id) AS run_id, order_name AS order_id, promise_ms / 1000.0 AS promise_s,
       first_ms / 1000.0 AS first_s, asked_ms / 1000.0 AS due_s, CASE WHEN asked_ms IS NOT NULL THEN meets_asked END AS meets_due,
       nullif(pieces, 0) AS pieces, nullif(lot_size, 0) AS lot_size, CASE WHEN pieces > 0 THEN remake END AS remake,
       one_lot_ms / 1000.0 AS one_lot_s
FROM promise p;

DROP VIEW IF EXISTS remedies;
CREATE VIEW remedies AS
SELECT (SELECT min(id) FROM run WHERE study_id = c.study_id) AS run_id, kind,
       (SELECT group_concat(name, ', ') FROM remedy_option o
        WHERE (o.study_id, o.kind, o.position) = (c.study_id, c.kind, c.position)) AS options,
       price, orders_late, tardiness_s, running_cost, payback_s, total_cost, counted_price
FROM remedy_choice c;

DROP VIEW IF EXISTS findings;
CREATE VIEW findings AS
SELECT run_id, code, severity, file, line, message FROM finding
WHERE of_gate OR run_id NOT IN (SELECT run_id FROM verdict);
