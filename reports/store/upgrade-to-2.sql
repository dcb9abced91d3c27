-- From format 1, which had no customers, and numbered states and causes without storing their names.
ALTER TABLE work ADD COLUMN customer TEXT;
CREATE TABLE state (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
CREATE TABLE cause (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, subject TEXT);
