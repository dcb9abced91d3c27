// A table names a work centre, a crew, a fixture, a tool or a calendar that the shop does not have.
import { Callout } from "../../parts/blocks";
import { Choice, Field, fieldAt, Form, Tick, Ticks, useForm, WEEKDAYS, WORKDAYS } from "../../parts/form";
import type { Missing, ReadTable } from "../../types";
import { tableInWords } from "../../words";
import { useScenario } from "../shop/saving";
import { NOUNS } from "../shop/sections";
import { mapOf, namesIn, nested, valueAt, type Overlay, type Value } from "../shop/values";
import type { OnAnswer } from "./tables";

interface Handlers {
  onAdd: (overlay: Overlay) => Promise<unknown>;
  onAnswer: OnAnswer;
}

/** The key of the column in which a table names such things. */
const COLUMN_KEYS: Record<string, string> = { machines: "machine", crews: "crew", fixtures: "fixture", tools: "tool_set", calendars: "calendar" };

function MissingThing({ thing, table, onAdd, onAnswer }: { thing: Missing; table?: ReadTable } & Handlers) {
  const { section, name } = thing;
  const shop = useScenario().value?.root;
  const calendars = namesIn(valueAt(shop, ["calendars"]));
  const field = (key: string) => fieldAt(section, name, key);
  const form = useForm(`missing/${section}/${name}`, { [field("count")]: "1", [field("calendar")]: calendars[0] ?? "", days: WORKDAYS, from: "06:00", to: "14:00" });
  const same = useForm(`same/${section}/${name}`);
  const hasHours = section === "machines" || section === "crews";
  const hasCount = hasHours || section === "fixtures";
  const add = async () => {
    const entries: Record<string, Value> = {};
    if (hasCount) entries.count = form.values.supplier ? "unlimited" : form.text(field("count"));
    if (hasHours && form.text(field("calendar"))) entries.calendar = form.text(field("calendar"));
    if (section === "calendars") entries.shifts = [mapOf({ days: form.list("days"), from: form.text("from"), to: form.text("to") })];
    await onAdd(nested([section, name], mapOf(entries)));
    form.clear();
  };
  const others = namesIn(valueAt(shop, [section]));
  const key = COLUMN_KEYS[section] ?? "";
  return (
    <Callout tone="ask">
      <div className="missing">
        <p><strong>The {tableInWords(table?.kind ?? "exports")} name the {NOUNS[section]} {name}, which the shop does not have.</strong></p>
        <Form form={form} className="line" onSubmit={add}>
          {hasCount && !form.values.supplier && <Field form={form} name={field("count")} label="How many" inputMode="numeric" size={5} required />}
          {section === "machines" && <Tick form={form} name="supplier" label="It is a supplier" />}
          {hasHours && <Choice form={form} name={field("calendar")} label="Its hours" options={[...calendars.map((one): [string, string] => [one, one]), ["", "Always open"]]} />}
          {section === "calendars" && <><Ticks form={form} name="days" label="Days" options={WEEKDAYS} /><Field form={form} name="from" label="From" type="time" /><Field form={form} name="to" label="To" type="time" /></>}
          <button className="main">Add {name}</button>
        </Form>
        {table?.columns.some((column) => column.keys.includes(key)) && others.length > 0 && (
          <Form form={same} className="line" onSubmit={() => onAnswer({ kind: table.kind, table: table.file, key, name, same_as: same.text("same_as") })}>
            <Choice form={same} name="same_as" label="Or it is another name for" required options={others.map((one) => [one, one])} />
            <button>Read it as that</button>
          </Form>
        )}
      </div>
    </Callout>
  );
}

export function MissingThings({ missing, tables, ...handlers }: { missing: Missing[]; tables: ReadTable[] } & Handlers) {
  return <>{missing.map((thing) => <MissingThing key={thing.section + thing.name} thing={thing} table={tables.find(({ file }) => file === thing.file)} {...handlers} />)}</>;
}
