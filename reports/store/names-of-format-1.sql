-- The numbers that format 1 gave to states and causes.
INSERT INTO state (id, name) VALUES
  (0, 'closed'), (1, 'maintenance'), (2, 'down'), (3, 'waiting_crew'), (4, 'setup'), (5, 'load'), (6, 'tool_change'),
  (7, 'run'), (8, 'waiting_fixture'), (9, 'waiting_tool'), (10, 'idle');
INSERT INTO cause (id, name, subject) VALUES
  (0, 'working', 'machine'), (1, 'queue', 'machine'), (2, 'closed', 'machine'), (3, 'maintenance', 'machine'),
  (4, 'down', 'machine'), (5, 'fixture', 'fixture'), (6, 'tool', 'tool'), (7, 'crew', 'crew'), (8, 'moving', NULL),
  (9, 'before_start', NULL);
