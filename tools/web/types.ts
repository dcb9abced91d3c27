// What the server says. tools/server/openapi.json describes the first part, and reports/pages/screen_parts.cpp makes the views.

export interface Finding {
  severity: "error" | "warning";
  message: string;
  code?: string;
  path?: string[];
  field?: string;
  file?: string;
  line?: number;
  column?: number;
  quoted?: string;
  unknown?: string;
}

export interface Question {
  what: string;
  choices: { words: string; setting: string }[];
}

/** A cell is its text, or that with the number to sort it by and whether it is alarming. */
export type Cell = string | [string, number | null, boolean];

export interface Sheet {
  columns: { key: string; label: string; kind: "text" | "date" | "number" }[];
  rows: Cell[][];
  left_out: number;
}

export interface ReadTable {
  kind: string;
  file: string;
  sheet: string;
  summary: string;
  skipped: string[];
  columns: { header: string; use: string; keys: string[]; unit: string; is_used: boolean; is_time: boolean }[];
  fields: string[];
  questions: Question[];
  first_rows: Sheet | null;
}

export interface Missing {
  section: string;
  name: string;
  file: string;
}

export interface Proposal {
  is_used: false;
  id: number;
  time: string;
  tables: { kind: string; file: string; name: string }[];
  can_be_used: boolean;
  waits_for: string | null;
  review: { kind: string; file: string; summary: string; new?: number; gone?: number; doubts?: Question[]; questions?: Question[] }[];
  messages: Finding[];
  read_tables: ReadTable[];
  missing: Missing[];
}

export type Outcome = Proposal | { is_used: true };

export interface Progress {
  id: number;
  kind: string;
  title: string;
  state: "waiting" | "running" | "ended";
  command: string;
  work: string;
  share: number | null;
  news: string;
  keeps_best: boolean;
}

export interface Job extends Progress {
  subject: string;
  time: string | null;
  revision: number | null;
  last_change: string;
  exports: string[];
  as_of: string;
  run: number | null;
  has_results: boolean;
  trouble: string;
  findings: Finding[];
  file: string | null;
  is_stale: boolean;
  is_adopted: boolean;
  can_adopt: boolean;
}

export interface Change {
  id: number;
  kind: string;
  words: string;
  time: string;
  standing: "in-force" | "exported" | "over" | "misfit" | "unknown";
  note: string;
  group: number | null;
  title: string | null;
}

export interface Notice {
  kind: string;
  text: string;
  proposal?: number;
  time?: string;
  file?: string;
  start?: string;
  change?: number;
  words?: string;
  candidates?: string[];
}

export interface Counted {
  name: string;
  count: number | "unlimited";
}

export interface Facts {
  name: string;
  currency: string;
  timezone: string;
  start: string;
  start_text: string;
  day_after_start: string;
  next_saturday: string;
  machines: Counted[];
  crews: Counted[];
  fixtures: Counted[];
  parts: { name: string }[];
  has_what_if: boolean;
  has_sweep: boolean;
  has_options: boolean;
}

export interface Variant {
  id: number;
  name: string;
  changes: string[];
  price: string | null;
  years: number | null;
  misfit: string;
}

export interface Shop {
  is_new: boolean;
  is_sound: boolean;
  scenario: string;
  overlay: string;
  revision: number;
  last_change: string;
  undo: string | null;
  has_own_exports: boolean;
  facts: Facts | null;
  messages: Finding[];
  tables: ReadTable[];
  missing: Missing[];
  guesses: { path: string[]; value: string }[];
  notices: Notice[];
  reservations: string;
  changes: Change[];
  variants: Variant[];
  forecasts: { latest: Job | null; before: Job | null; failed: Job | null; is_under_way: boolean };
  accepted_until: Record<string, string | null>;
  materials: string[];
  most_table_bytes: number;
}

export interface StoredRun {
  id: number;
  study: number;
  created: string;
  command: string;
  variant: string;
  start: string;
  orders_late: number | null;
  is_fit: boolean | null;
  has_results: boolean;
  job: Job | null;
}

/** A section that the printed report has too, with what its charts show. */
export interface Section {
  html: string;
  data: object;
}

export interface Week {
  week: string | null;
  and_later: boolean;
  safe: number;
  at_risk: number;
}

export interface ForecastView extends Section {
  headline: string;
  at_risk: number;
  late: Sheet;
  weeks: Week[];
  sentences: string[];
  notices: string[];
  figures: { label: string; mean: string; interval: string }[];
  replications: number;
  note: string;
}

export interface OrdersView {
  chance: boolean;
  at_risk: number;
  orders: Sheet;
}

export type OrderView = { title: string; chance: boolean; story: string[]; way: Sheet; time: Sheet } | { absent: string; has_left: boolean };

export interface ComparisonView {
  chance: boolean;
  words: string;
  changes: Sheet;
  figures: Sheet;
  notes: string[];
}

export interface VariantsView extends Section {
  headline: string;
  notices: string[];
}

export interface RemedyView extends VariantsView {
  sentences: string[];
  chosen: string[];
}

export interface PromiseView {
  headline: string;
  is_yes: boolean;
  sentences: string[];
  notices: string[];
  endangered: Sheet;
}

export type OptimizationView =
  | { is_worth_using: false; headline: string }
  | { is_worth_using: true; headline: string; moves: string[]; comparison: ComparisonView };

export interface LateOrder {
  name: string;
  customer: string;
  due: string;
  done: string;
  why: string;
  until: string | null;
  accepted_until: string | null;
  is_accepted: boolean;
  is_overdue: boolean;
}

export interface VerdictView {
  ok: boolean;
  verdict: string;
  hash: string;
  kinds: { title: string; is_error: boolean; sheet: Sheet }[];
  late: LateOrder[];
}
