// A section of named things: a table of them all, and the form for one.
import { useDeferredValue, useMemo } from "react";
import { asRefusal } from "../../api";
import { Card, Empty } from "../../parts/blocks";
import { Action, Field, useForm } from "../../parts/form";
import { filtered, Table, type CellView } from "../../parts/table";
import { useStored } from "../../state/stored";
import type { Cell, Sheet } from "../../types";
import { capitalized, labelFor } from "../../words";
import { DraftForm, onNewest, placed } from "./draft_form";
import { ValueInput } from "./editor";
import { Holidays } from "./holidays";
import { PasteForm, usePastedRows } from "./paste";
import { patchShop, type Scenario } from "./saving";
import { schemaAt, shapeOf, type Schema } from "./schema";
import { NOUNS, USUAL_KEYS, type Section } from "./sections";
import { entriesOf, itemsOf, namesIn, nested, summaryOf, valueAt, type Path, type Value } from "./values";

export interface Place {
  scenario: Scenario;
  schema: Schema;
  section: Section;
  /** Of the map that holds the things. */
  path: Path;
}

const NAME_COLUMN = "\nname";
const MOST_COLUMNS = 8;
const THINGS_LOOKED_AT = 500;
const FEWEST_FOR_SEARCH = 12;
/** Without a count there is one of these, where an empty cell would look like none. */
const COUNTED_ONCE = ["work centre", "crew", "fixture"];

/** The usual keys, and those that most things have. A forecast has a column for each period. */
function columnsFor(things: [string, Value][], thing: Schema, root: Schema): Path[] {
  const fields = shapeOf(thing, root).fields[0];
  if (!fields || shapeOf(thing, root).item) return [[]];
  const some = things.slice(0, THINGS_LOOKED_AT).map(([, value]) => value);
  const usual = USUAL_KEYS[fields.definition] ?? [];
  const uses = (key: string) => usual.includes(key) ? Infinity : some.filter((value) => valueAt(value, [key]) !== undefined).length;
  const keys = fields.keys.map(([key]) => key).filter((key) => uses(key) > 0 || fields.keys.length < MOST_COLUMNS);
  const chosen = [...keys].sort((a, b) => Math.sign(uses(b) - uses(a)) || 0).slice(0, MOST_COLUMNS);
  return keys.filter((key) => chosen.includes(key)).flatMap((key) =>
    key === "pieces" ? [...new Set(some.flatMap((value) => namesIn(valueAt(value, [key]))))].sort().map((period) => [key, period]) : [[key]]);
}

function cellOf(value: Value | undefined, key: string | undefined): Cell {
  const each = (describe: (item: Value) => string, between: string) => itemsOf(value).map(describe).join(between);
  const text = (item: Value, inner: string) => itemsOf(valueAt(item, [inner])).map(summaryOf).join(", ");
  if (key === "shifts") return each((shift) => `${text(shift, "days")} ${text(shift, "from")}–${text(shift, "to")}`, "; ");
  if (key === "routing") return each((step) => namesIn(valueAt(step, ["machines"])).join(", ") || text(step, "machines"), " → ");
  const summary = summaryOf(value);
  return summary !== "" && Number.isFinite(Number(summary)) ? [summary, Number(summary), false] : summary;
}

function sheetFor(things: [string, Value][], columns: Path[], noun: string): Sheet {
  const labelOf = (column: Path) => column.length > 1 ? column[1] ?? "" : labelFor(column[0] ?? "value");
  return {
    columns: [{ key: NAME_COLUMN, label: capitalized(noun), kind: "text" }, ...columns.map((column) => ({ key: column.join("."), label: labelOf(column), kind: "text" as const }))],
    rows: things.map(([name, value]) => [name, ...columns.map((column) => cellOf(valueAt(value, column) ?? (column[0] === "count" && COUNTED_ONCE.includes(noun) ? "1" : undefined), column[0]))]),
    left_out: 0,
  };
}

/** Without a name, it is for a new thing. */
function ThingCard({ scenario, schema, section, path, name, onClose }: Place & { name: string | null; onClose: () => void }) {
  const noun = NOUNS[section.key] ?? "entry";
  const naming = useForm(`name of new/${section.key}`);
  const own = [...path, name ?? naming.text("name").trim()];
  const close = () => {
    naming.clear();
    onClose();
  };
  const remove = async () => {
    await onNewest(scenario, ({ revision }) => patchShop(revision, nested(own, null))).catch((error: unknown) => { throw placed(asRefusal(error), name ?? ""); });
    close();
  };
  const isGone = name !== null && valueAt(scenario.root, own) === undefined;
  return (
    <Card id="thing" title={name === null ? `A new ${noun}` : `${capitalized(noun)} ${name}`} aside={isGone && "It is no longer in the shop."} comesIntoSight>
      <DraftForm scenario={scenario} schema={schema} draftKey={JSON.stringify([section.key, name])} path={own} isNew={name === null} onDone={close}
        actions={name !== null && !isGone && <Action className="danger" id="remove" work={remove}>Remove {name}</Action>}>
        {(value, onChange) => (
          <>
            {name === null && <div className="line"><Field form={naming} name="name" id="new-name" label="Name" required autoFocus /></div>}
            <ValueInput schema={schemaAt(schema, own)} value={value} onChange={onChange} path={own} label={name ?? noun} />
          </>
        )}
      </DraftForm>
    </Card>
  );
}

export function Things(place: Place) {
  const { scenario, schema, section, path } = place;
  const noun = NOUNS[section.key] ?? "entry";
  const [open, setOpen] = useStored<{ name: string | null }>(`open/${section.key}`);
  const search = useForm(`search/${section.key}`);
  const words = useDeferredValue(search.text("find"));
  const [pasted, setPasted] = usePastedRows(section.key);
  const things = valueAt(scenario.root, path);
  const columns = useMemo(() => columnsFor(entriesOf(things), schemaAt(schema, [...path, ""]), schema), [things, schema, path]);
  const sheet = useMemo(() => sheetFor(entriesOf(things), columns, noun), [things, columns, noun]);
  const found = useMemo(() => filtered(sheet, words), [sheet, words]);
  const view: CellView = (key, text) => key !== NAME_COLUMN ? undefined :
    <button type="button" className="link" aria-label={`Edit ${text}`} aria-expanded={open?.name === text} onClick={() => setOpen({ name: text })}>{text}</button>;
  const buttons = (
    <>
      <button type="button" id="add-thing" className="main" onClick={() => setOpen({ name: null })}>Add {/^[aeiou]/.test(noun) ? "an" : "a"} {noun}</button>
      <button type="button" id="paste" onClick={() => setPasted("")}>Paste from a spreadsheet</button>
    </>
  );
  return (
    <>
      {pasted !== null && <PasteForm {...place} columns={columns} text={pasted} onText={setPasted} />}
      {open && <ThingCard key={open.name} {...place} name={open.name} onClose={() => setOpen(null)} />}
      {sheet.rows.length === 0 ? !open && pasted === null && <Empty title={`${section.title}: none yet`}><p>{section.hint}</p><div className="line">{buttons}</div></Empty> : (
        <Card title={section.title} aside={section.hint}>
          <div className="line">
            {buttons}
            {(sheet.rows.length >= FEWEST_FOR_SEARCH || words) && <Field form={search} name="find" label="Find" type="search" />}
          </div>
          <Table sheet={found} name={`list-of-${section.key}`} label={section.title} view={view} isTall />
        </Card>
      )}
      {section.key === "calendars" && <Holidays scenario={scenario} />}
    </>
  );
}
