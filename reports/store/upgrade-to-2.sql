-- From format 1, which had fewer kinds of results, and numbered states and causes without storing their names.
ALTER TABLE work ADD COLUMN customer TEXT;
CREATE TABLE state (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
CREATE TABLE cause (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, subject TEXT);
CREATE TABLE stream_result (
  run_id INTEGER, replication INTEGER, number INTEGER, on_time INTEGER, late INTEGER,
  PRIMARY KEY (run_id, replication, number)
) WITHOUT ROWID;
CREATE TABLE idle_alternate (run_id, planned, alternate, idle_ms, PRIMARY KEY (run_id, planned, alternate)) WITHOUT ROWID;
CREATE TABLE feedback_move (study_id, move, tried, better, PRIMARY KEY (study_id, move)) WITHOUT ROWID;
ALTER TABLE stretch ADD COLUMN times INTEGER NOT NULL DEFAULT 1;
ALTER TABLE stretch ADD COLUMN every_ms INTEGER NOT NULL DEFAULT 0;
CREATE TABLE counting (number INTEGER PRIMARY KEY);
