// From what a form holds to an overlay that says only what the user has changed.
import { useMemo } from "react";
import { useLiveAnswer, type Answer } from "../../state/answers";
import { change } from "../../state/server";
import { schemaOfKey, shapeOf, type Schema } from "./schema";
import { entriesOf, isMap, isSame, itemsOf, namesIn, overlayText, scenarioValue, valueAt, type Overlay, type Path, type Value } from "./values";

export const TIME_ZONES = ["UTC", ...Intl.supportedValuesOf("timeZone")];

export interface Scenario {
  revision: number;
  root: Value;
}

export interface ScenarioAnswer {
  revision: number;
  scenario: unknown;
  order: { path: Path; names: string[] }[];
}

export const scenarioIn = ({ revision, scenario, order }: ScenarioAnswer): Scenario => ({ revision, root: scenarioValue(scenario, order) });

export function useScenario(): Answer<Scenario> {
  const { value, refusal } = useLiveAnswer<ScenarioAnswer>("scenario");
  return { refusal, value: useMemo(() => value && scenarioIn(value), [value]) };
}

export function patchShop(revision: number, overlay: Overlay, words = ""): Promise<unknown> {
  return change("PATCH", "scenario", `{"revision":${revision},"words":${JSON.stringify(words)},"overlay":${overlayText(overlay)}}`);
}

/** Without the fields that were left empty. A thing that the user has named stays, even with nothing in it. */
export function withoutBlanks(value: Value | undefined, schema: Schema, root: Schema): Value | undefined {
  if (value === undefined || typeof value === "string") return value?.trim() || undefined;
  const shape = shapeOf(schema, root);
  if (Array.isArray(value)) {
    const items = value.flatMap((item) => {
      const kept = withoutBlanks(item, shape.item ?? {}, root);
      return kept === undefined ? [] : [kept];
    });
    return items.length > 0 ? items : undefined;
  }
  const entries = value.entries.flatMap(([key, inner]): [string, Value][] => {
    const isNamedThing = isMap(inner) && !shape.fields.some(({ keys }) => keys.some(([name]) => name === key));
    const kept = withoutBlanks(inner, schemaOfKey(shape, key), root) ?? (isNamedThing ? { entries: [] } : undefined);
    return kept === undefined ? [] : [[key, kept]];
  });
  return entries.length > 0 ? { entries } : undefined;
}

/** A map that names a distribution replaces the one below it, where any other is merged key by key. */
const isMerged = (value: Value | undefined) => isMap(value) && valueAt(value, ["distribution"]) === undefined;

/** Undefined if nothing differs. Both are without blanks. */
export function difference(before: Value | undefined, after: Value | undefined, schema: Schema, root: Schema): Overlay | undefined {
  if (isSame(itemsOf(before), itemsOf(after))) return undefined;
  if (after === undefined) return null;
  const shape = shapeOf(schema, root);
  if (isMerged(before) && isMerged(after)) {
    const entries = [...new Set([...namesIn(before), ...namesIn(after)])].flatMap((key): [string, Overlay][] => {
      const inner = difference(valueAt(before, [key]), valueAt(after, [key]), schemaOfKey(shape, key), root);
      return inner === undefined ? [] : [[key, inner]];
    });
    return entries.length > 0 ? { entries } : undefined;
  }
  // An addition stays right when the list beneath it changes, as when a breakdown in it is taken back.
  const [old, fresh] = [itemsOf(before), itemsOf(after)];
  const isLonger = old.length > 0 && isSame(old, fresh.slice(0, old.length));
  return shape.takesAddition && isLonger ? { entries: [["add", fresh.slice(old.length)]] } : after;
}

/** The paths at which the user has changed a value that somebody else has changed too, to something else. */
export function conflicts(before: Value | undefined, mine: Value | undefined, theirs: Value | undefined, path: Path = []): Path[] {
  const same = (a: Value | undefined, b: Value | undefined) => isSame(itemsOf(a), itemsOf(b));
  if (same(before, mine) || same(before, theirs) || same(mine, theirs)) return [];
  if (!isMerged(before) || !isMerged(mine) || !isMerged(theirs)) return [path];
  const keys = new Set([...entriesOf(before), ...entriesOf(mine)].map(([key]) => key));
  return [...keys].flatMap((key) => conflicts(valueAt(before, [key]), valueAt(mine, [key]), valueAt(theirs, [key]), [...path, key]));
}
