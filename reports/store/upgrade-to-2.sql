-- From format 1, which had no customers or streams' results, and numbered states and causes without storing their names.
ALTER TABLE work ADD COLUMN customer TEXT;
CREATE TABLE state (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
CREATE TABLE cause (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, subject TEXT);
CREATE TABLE stream_result (
  run_id INTEGER, replication INTEGER, number INTEGER, on_time INTEGER, late INTEGER,
  PRIMARY KEY (run_id, replication, number)
) WITHOUT ROWID;
