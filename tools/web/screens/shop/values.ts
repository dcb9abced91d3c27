// The scenario's values as the screen Shop holds them. A map is a list of entries, because JavaScript's objects would
// sort a name like 1020, and the order of names breaks ties in the simulation.

export interface MapValue {
  entries: [string, Value][];
}
export type Value = string | Value[] | MapValue;

/** In an overlay, null removes a key. */
export type Overlay = string | null | Overlay[] | { entries: [string, Overlay][] };

export type Path = string[];

export function isMap(value: Value | undefined): value is MapValue {
  return typeof value === "object" && !Array.isArray(value);
}

/** Only for keys of the format, which are never numbers. */
export const mapOf = (object: Record<string, Value>): MapValue => ({ entries: Object.entries(object) });
export const entriesOf = (value: Value | undefined): [string, Value][] => isMap(value) ? value.entries : [];
export const namesIn = (value: Value | undefined): string[] => entriesOf(value).map(([name]) => name);

/** A single value counts as a list of itself. */
export function itemsOf(value: Value | undefined): Value[] {
  return value === undefined ? [] : Array.isArray(value) ? value : [value];
}

export function valueAt(value: Value | undefined, path: Path): Value | undefined {
  return path.reduce<Value | undefined>((at, key) => entriesOf(at).find(([name]) => name === key)?.[1], value);
}

/** A key keeps its place, and a new one comes last. Undefined removes it. */
export function withValueAt(value: Value | undefined, [key, ...rest]: Path, inner: Value | undefined): MapValue {
  const entries = entriesOf(value);
  if (key === undefined) return { entries };
  const fresh = rest.length === 0 ? inner : withValueAt(valueAt(value, [key]), rest, inner);
  if (fresh === undefined) return { entries: entries.filter(([name]) => name !== key) };
  const isThere = entries.some(([name]) => name === key);
  return { entries: isThere ? entries.map(([name, old]) => [name, name === key ? fresh : old]) : [...entries, [key, fresh]] };
}

export function nested(path: Path, overlay: Overlay): Overlay {
  return path.reduceRight<Overlay>((inner, key) => ({ entries: [[key, inner]] }), overlay);
}

export function overlayText(overlay: Overlay): string {
  if (overlay === null || typeof overlay === "string") return JSON.stringify(overlay);
  if (Array.isArray(overlay)) return `[${overlay.map(overlayText).join(",")}]`;
  return `{${overlay.entries.map(([key, inner]) => `${JSON.stringify(key)}:${overlayText(inner)}`).join(",")}}`;
}

export const isSame = (a: Value | undefined, b: Value | undefined) => overlayText(a ?? null) === overlayText(b ?? null);

/** From the answer of /api/v1/scenario, whose `order` has the names of each map that parsing may have sorted. */
export function scenarioValue(scenario: unknown, order: { path: Path; names: string[] }[]): Value {
  const orders = new Map(order.map(({ path, names }) => [path.join("\n"), names]));
  const convert = (json: unknown, path: string): Value => {
    const below = (key: string | number) => path === "" ? String(key) : `${path}\n${key}`;
    if (Array.isArray(json)) return json.map((item, place) => convert(item, below(place)));
    if (typeof json !== "object" || json === null) return String(json);
    const object = json as Record<string, unknown>;
    return { entries: (orders.get(path) ?? Object.keys(object)).map((key) => [key, convert(object[key], below(key))]) };
  };
  return convert(scenario, "");
}

/** A few words for a cell of a table. */
export function summaryOf(value: Value | undefined): string {
  const MOST_ITEMS = 3;
  if (value === undefined || typeof value === "string") return value === "true" ? "yes" : value === "false" ? "no" : value ?? "";
  if (Array.isArray(value)) {
    const areShort = value.every((item) => typeof item === "string") || value.length === 1;
    return areShort ? value.slice(0, MOST_ITEMS).map(summaryOf).join(", ") + (value.length > MOST_ITEMS ? `, and ${value.length - MOST_ITEMS} more` : "") : `${value.length} entries`;
  }
  const mean = valueAt(value, ["distribution"]) && valueAt(value, ["mean"]);
  if (mean) return `about ${summaryOf(mean)}`;
  if (value.entries.length > MOST_ITEMS) return `${value.entries.length} entries`;
  return value.entries.map(([key, inner]) => `${key.replaceAll("_", " ")} ${summaryOf(inner)}`.trim()).join(", ");
}
