// How the screen Shop is divided. The sections come from the schema; these tables only name them and put the usual first.
import { labelFor } from "../../words";
import { shapeOf, type Schema } from "./schema";
import type { Path } from "./values";

export const NOUNS: Record<string, string> = {
  machines: "work centre", calendars: "calendar", crews: "crew", fixtures: "fixture", tools: "tool", materials: "material", parts: "part", plans: "plan",
  orders: "order", arrivals: "stream", what_if: "variant", options: "thing to buy", sweep: "swept value", demand: "part",
};

const FIRST = ["machines", "calendars", "crews", "fixtures", "tools", "materials", "parts", "orders", "demand", "general", "simulation", "release_checks", "quoting"];

const HINTS: Record<string, string> = {
  machines: "A work centre is a group of like machines, or a supplier.",
  calendars: "A calendar has the hours in which machines or people work.",
  crews: "Without crews, no machine ever waits for a person.",
  fixtures: "Without fixtures, no lot ever waits for one.",
  tools: "List the tools that wear out, or of which there are too few.",
  materials: "Parts from CAD models can use the built-in materials without any entry here.",
  parts: "A part has a routing, operations to be grouped into setups, or a CAD model.",
  orders: "A change here lies above the export, and ends when its order leaves the shop.",
  demand: "A sales forecast: the pieces of each part by month, week or quarter.",
};

/** The keys that a form shows even while they are empty, by the name of their definition in the schema. */
export const USUAL_KEYS: Record<string, string[]> = {
  machine: ["count", "calendar", "crew", "setup_time", "load_time", "hourly_rate"],
  shift: ["days", "from", "to"],
  crew: ["count", "calendar", "hourly_rate"],
  fixture: ["count", "setup_time", "load_time"],
  tool: ["count", "life", "replace_time", "price"],
  part: ["routing", "material_cost"],
  step: ["name", "machines", "setup_time", "time"],
  clamping: ["fixture", "directions"],
  operation: ["machines", "time"],
  order: ["part", "quantity", "due", "customer", "priority"],
  simulation: ["dispatch", "alternates", "move_time", "replications"],
  planning: ["objective"],
};

/** The section whose names a key's value is among. */
export const NAMED_IN: Record<string, string> = {
  calendar: "calendars", crew: "crews", setup_crew: "crews", machines: "machines", machine: "machines", planned_machine: "machines", fixture: "fixtures",
  tools: "tools", tool_set: "tools", loaded: "tools", resident: "tools", part: "parts",
};

export interface Section {
  key: string;
  title: string;
  hint: string;
  /** Where its named things are, if it has any. */
  things?: Path;
  /** Where its other keys are, and which those are. */
  settings?: { path: Path; keys: string[] };
}

export function sectionsOf(root: Schema): Section[] {
  const general: string[] = [];
  const sections: Section[] = [{ key: "general", title: "Name, start and currency", hint: "", settings: { path: [], keys: general } }];
  for (const [key, schema] of shapeOf(root, root).fields[0]?.keys ?? []) {
    const shape = shapeOf(schema, root);
    const about = { key, title: labelFor(key), hint: HINTS[key] ?? shape.description };
    const keys = shape.fields[0]?.keys ?? [];
    const things = keys.find(([, inner]) => shapeOf(shapeOf(inner, root).named ?? {}, root).fields.length > 0)?.[0];
    if (shape.scalar) general.push(key);
    else if (shape.named) sections.push({ ...about, things: [key] });
    else sections.push({ ...about, things: things ? [key, things] : undefined, settings: { path: [key], keys: keys.map(([name]) => name).filter((name) => name !== things) } });
  }
  const rank = ({ key }: Section) => FIRST.includes(key) ? FIRST.indexOf(key) : FIRST.length;
  return sections.sort((a, b) => rank(a) - rank(b));
}
