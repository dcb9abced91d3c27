// The form around an editor. What is typed is a draft of this tab, and becomes a revision when it is saved.
import { useState, type ReactNode } from "react";
import { asRefusal, Refusal, refusalSaying, request, STALE } from "../../api";
import { Callout, withoutKey } from "../../parts/blocks";
import { Failure, useWork } from "../../parts/form";
import { useStored } from "../../state/stored";
import type { Finding } from "../../types";
import { labelFor } from "../../words";
import { Surroundings } from "./editor";
import { conflicts, difference, patchShop, scenarioIn, withoutBlanks, type Scenario, type ScenarioAnswer } from "./saving";
import { schemaAt, type Schema } from "./schema";
import { NOUNS } from "./sections";
import { entriesOf, isMap, mapOf, nested, summaryOf, valueAt, type Path, type Value } from "./values";

interface Draft {
  /** The value as it was when the user began to type; null for a new thing. */
  before: Value | null;
  value: Value;
}

/** A path as the forms label it, like "SAW, Hourly rate". */
export function pathInWords(whole: Path): string {
  // A sales forecast has its parts one level down.
  const path = whole[0] === "demand" && whole[1] === "parts" ? whole.slice(1) : whole;
  const hasName = path.length > 1 && path[0] !== "demand" && Object.hasOwn(NOUNS, path[0] ?? "");
  const steps = path.slice(hasName ? 2 : 0).filter((step) => step !== "add").map((step) => /^\d$/.test(step) ? `no. ${Number(step) + 1}` : labelFor(step));
  return [...hasName ? [`${labelFor(NOUNS[path[0] ?? ""] ?? "")} ${path[1]}`] : [], ...steps].join(", ");
}

/** Says where each error is. One about a name that is gone means that something else still needs that thing. */
export function placed(refusal: Refusal, removed?: string): Refusal {
  const MOST_SHOWN = 8;
  return new Refusal(refusal.status, refusal.findings.slice(0, MOST_SHOWN).map((finding): Finding => {
    const where = pathInWords(finding.path ?? []);
    if (removed !== undefined && finding.unknown === removed) return { ...finding, message: `${where || "Something else"} still needs ${removed}` };
    return { ...finding, message: where ? `${where}: ${withoutKey(finding)}` : finding.message };
  }));
}

/** Tries again on the newest scenario if a colleague's revision came in between. */
export async function onNewest(scenario: Scenario, work: (newest: Scenario) => Promise<unknown>): Promise<void> {
  try {
    await work(scenario);
  } catch (error) {
    if (asRefusal(error).status !== STALE) throw error;
    await work(scenarioIn(await request<ScenarioAnswer>("GET", "scenario")));
  }
}

export interface DraftProps {
  scenario: Scenario;
  schema: Schema;
  /** Under which the tab keeps the draft. */
  draftKey: string;
  path: Path;
  /** It is a thing that must not be there yet. */
  isNew?: boolean;
  /** Only these keys of the map are edited. */
  only?: string[];
  onDone?: () => void;
  /** More buttons. */
  actions?: ReactNode;
  children: (value: Value | undefined, onChange: (value: Value | undefined) => void) => ReactNode;
}

export function DraftForm({ scenario, schema, draftKey, path, isNew = false, only, onDone, actions, children }: DraftProps) {
  const [draft, setDraft] = useStored<Draft>(`draft/${draftKey}`);
  const [clashes, setClashes] = useState<string[]>([]);
  const { isBusy, refusal, run } = useWork();
  const own = schemaAt(schema, path);
  const presentIn = ({ root }: Scenario): Value | undefined => {
    const value = valueAt(root, path);
    return only ? { entries: entriesOf(value).filter(([key]) => only.includes(key)) } : value;
  };
  const present = isNew ? undefined : presentIn(scenario);
  // A thing without any setting is still a thing.
  const tidied = (value: Value | undefined) => withoutBlanks(value, own, schema) ?? (isMap(value) ? mapOf({}) : undefined);
  const finish = () => {
    setDraft(null);
    setClashes([]);
    onDone?.();
  };
  const save = (overrides: boolean) => run(() => onNewest(scenario, async (newest) => {
    const theirs = tidied(presentIn(newest));
    if (isNew && !path.at(-1)) throw refusalSaying("Give it a name.");
    if (isNew && theirs !== undefined) throw refusalSaying(`There is already one called ${path.at(-1)}. Give it another name.`);
    const before = tidied(draft ? draft.before ?? undefined : present);
    const mine = tidied(draft?.value ?? present ?? mapOf({}));
    const found = overrides ? [] : conflicts(before, mine, theirs);
    setClashes(found.map((at) => `${pathInWords([...path, ...at])} is now ${summaryOf(valueAt(theirs, at)) || "removed"}`));
    if (found.length > 0) return;
    const overlay = difference(theirs === undefined ? undefined : before, mine, own, schema);
    if (overlay !== undefined) await patchShop(newest.revision, nested(path, overlay));
    finish();
  }));

  return (
    <form className="draft" aria-busy={isBusy} onSubmit={(event) => {
      event.preventDefault();
      save(false);
    }}>
      <Surroundings.Provider value={{ schema, shop: scenario.root, findings: refusal?.findings ?? [] }}>
        {children(draft?.value ?? present, (value) => setDraft({ before: draft ? draft.before : present ?? null, value: value ?? mapOf({}) }))}
      </Surroundings.Provider>
      <div className="saving">
        {draft && <Failure refusal={refusal && placed(refusal)} />}
        {!draft && isNew && <Failure refusal={refusal} />}
        {clashes.length > 0 && (
          <Callout tone="ask">
            <div className="question">
              <p><strong>Somebody has changed this while you were typing.</strong> {clashes.join("; ")}. Nothing of yours is saved yet.</p>
              <button type="button" id="override" onClick={() => save(true)}>Save mine over it</button>
            </div>
          </Callout>
        )}
        <div className="line">
          <button className="main save" disabled={!draft && !isNew}>Check and save</button>
          {(draft ?? onDone) && <button type="button" onClick={finish}>{draft ? "Discard my changes" : "Close"}</button>}
          {actions}
        </div>
      </div>
    </form>
  );
}
