// The form for any value of the scenario, made from its schema.
import { createContext, useContext, useId, useState } from "react";
import { withoutKey } from "../../parts/blocks";
import { TickList, WEEKDAYS } from "../../parts/form";
import type { Finding } from "../../types";
import { asSentence, capitalized, labelFor, plain } from "../../words";
import { Box } from "./box";
import { TIME_ZONES } from "./saving";
import { shapeOf, type Fields, type Scalar, type Schema, type Shape } from "./schema";
import { NAMED_IN, USUAL_KEYS } from "./sections";
import { entriesOf, isMap, itemsOf, mapOf, namesIn, summaryOf, valueAt, withValueAt, type Path, type Value } from "./values";
import { daysIn, NEW_SHIFT, Week } from "./week";

export const Surroundings = createContext<{ schema: Schema; shop: Value; findings: Finding[] }>({ schema: {}, shop: "", findings: [] });

interface Props {
  value: Value | undefined;
  onChange: (value: Value | undefined) => void;
  path: Path;
  label: string;
}

/** Up to so many keys are all shown, and up to so many names are boxes to tick. */
const MOST_KEYS_SHOWN = 7;
const MOST_BOXES = 24;
/** More entries than this begin folded. */
const MOST_UNFOLDED = 2;

const keyOf = (path: Path) => path.filter((step) => !/^\d+$/.test(step)).at(-1) ?? "";

/** The names that the value can be. */
function useKnownNames(path: Path): string[] {
  const { shop } = useContext(Surroundings);
  const key = keyOf(path);
  if (key === "timezone") return TIME_ZONES;
  return Object.hasOwn(NAMED_IN, key) && path.length > 2 ? namesIn(valueAt(shop, [NAMED_IN[key] ?? ""])) : [];
}

/** A list of one may be written without its brackets, so the first item's place does not count. */
const comparable = (path: Path) => path.filter((step, depth) => depth < 2 || step !== "0").join("\n");

/** Gives a test for whether an error is at or below a path. */
function useHasErrors(): (path: Path) => boolean {
  const { findings } = useContext(Surroundings);
  return (path) => findings.some((finding) => path.every((step, depth) => finding.path?.[depth] === step));
}

function Errors({ path }: { path: Path }) {
  const own = useContext(Surroundings).findings.filter((finding) => comparable(finding.path ?? []) === comparable(path));
  return own.length === 0 ? null : <p className="wrong">✕ {own.map((finding) => asSentence(plain(withoutKey(finding)))).join(" ")}</p>;
}

function ScalarInput({ value, onChange, path, label, scalar }: Props & { scalar: Scalar }) {
  const id = useId();
  const names = useKnownNames(path);
  const text = typeof value === "string" ? value : "";
  const isWrong = useContext(Surroundings).findings.some((finding) => comparable(finding.path ?? []) === comparable(path));
  const shared = { name: path.join("."), "aria-label": label, "aria-invalid": isWrong, value: text, onChange: (event: { target: { value: string } }) => onChange(event.target.value) };
  if (scalar.isFlag || (scalar.choices.length > 0 && !scalar.isOpen)) {
    const options = scalar.isFlag ? ["true", "false"] : scalar.choices;
    const words = (option: string) => option === "true" ? "yes" : option === "false" ? "no" : option || "not set";
    return <select {...shared}>{[...new Set(["", ...options, text])].map((option) => <option key={option} value={option}>{words(option)}</option>)}</select>;
  }
  const isDay = ["closed", "since", "until"].includes(keyOf(path)) && scalar.definition === "instant" && /^(\d{4}-\d\d-\d\d)?$/.test(text);
  const isClock = path.includes("shifts") && ["from", "to"].includes(keyOf(path));
  const suggestions = [...scalar.choices, ...names];
  return (
    <>
      <input {...shared} type={isDay ? "date" : "text"} placeholder={isClock ? "like 06:00" : scalar.example} autoComplete="off" list={suggestions.length > 0 ? id : undefined} />
      {suggestions.length > 0 && <datalist id={id}>{suggestions.map((one) => <option key={one} value={one} />)}</datalist>}
    </>
  );
}

function ListInput({ value, onChange, path, label, item }: Props & { item: Schema }) {
  const { schema } = useContext(Surroundings);
  const names = useKnownNames(path);
  const hasErrors = useHasErrors();
  const items = itemsOf(value).filter((one) => one !== "" || Array.isArray(value));
  const shape = shapeOf(item, schema);
  const areNames = items.every((one) => typeof one === "string") && shape.fields.length === 0;
  if (keyOf(path) === "days" && daysIn(value)) return <TickList label={label} name={path.join(".")} options={WEEKDAYS} ticked={daysIn(value) ?? []} onChange={onChange} />;
  if (areNames && names.length > 0 && names.length <= MOST_BOXES) {
    // The first of several candidates is the preferred one, so a name that is ticked comes last.
    const keepOrder = (ticked: string[]) => onChange([...new Set([...items.filter((one) => ticked.includes(one)), ...ticked])]);
    return <TickList label={label} name={path.join(".")} options={names} ticked={items} onChange={keepOrder} />;
  }
  const isShifts = shape.fields[0]?.definition === "shift";
  const replace = (place: number, fresh: Value | undefined) => onChange(items.flatMap((one, i) => i !== place ? [one] : fresh === undefined ? [] : [fresh]));
  return (
    <div className="items">
      {isShifts && <Week shifts={items} onAdd={(shift) => onChange([...items, shift])} />}
      {items.map((one, place) => {
        const own = { path: [...path, String(place)], label: `${label} ${place + 1}` };
        const input = <ValueInput schema={item} value={one} {...own} onChange={(fresh) => replace(place, fresh ?? "")} />;
        const remove = <button type="button" className="link" aria-label={`Remove ${own.label}`} onClick={() => replace(place, undefined)}>Remove</button>;
        if (!isMap(one)) return <div key={place} className="item">{input}{remove}</div>;
        const moveUp = place > 0 && !isShifts && (
          <button type="button" className="link" aria-label={`Move ${own.label} up`} onClick={() => onChange([...items.slice(0, place - 1), one, ...items.slice(place - 1).filter((_, i) => i !== 1)])}>Move up</button>
        );
        return (
          <Box key={place} name={summaryOf(valueAt(one, ["number"])) || String(place + 1)} value={one} beginsOpen={isShifts || items.length <= MOST_UNFOLDED} isWrong={hasErrors(own.path)} buttons={<>{moveUp}{remove}</>}>{input}</Box>
        );
      })}
      <button type="button" className="link" aria-label={`Add to ${label}`} onClick={() => onChange([...items, isShifts ? NEW_SHIFT : shape.scalar ? "" : mapOf({})])}>
        + Add {shape.scalar ? "one" : shape.fields[0]?.title ?? "one"}
      </button>
    </div>
  );
}

function NamedInput({ value, onChange, path, label, entry }: Props & { entry: Schema }) {
  const { schema } = useContext(Surroundings);
  const hasErrors = useHasErrors();
  const [name, setName] = useState("");
  const names = useKnownNames(path);
  const id = useId();
  const add = () => {
    if (name.trim() && valueAt(value, [name.trim()]) === undefined) onChange(withValueAt(value, [name.trim()], shapeOf(entry, schema).scalar ? "" : mapOf({})));
    setName("");
  };
  return (
    <div className="items">
      {entriesOf(value).map(([key, inner], _, all) => {
        const input = <ValueInput schema={entry} value={inner} path={[...path, key]} label={`${label} ${key}`} onChange={(fresh) => onChange(withValueAt(value, [key], fresh ?? ""))} />;
        const remove = <button type="button" className="link" aria-label={`Remove ${key}`} onClick={() => onChange(withValueAt(value, [key], undefined))}>Remove</button>;
        if (typeof inner === "string") return <div key={key} className="item"><strong>{key}</strong>{input}{remove}</div>;
        return <Box key={key} name={key} value={inner} beginsOpen={all.length <= MOST_UNFOLDED} isWrong={hasErrors([...path, key])} buttons={remove}>{input}</Box>;
      })}
      <div className="item">
        <input aria-label={`New entry of ${label}`} placeholder="a further entry" value={name} list={id} onChange={(event) => setName(event.target.value)} onBlur={add}
          onKeyDown={(event) => {
            if (event.key !== "Enter") return;
            event.preventDefault();
            add();
          }} />
        <datalist id={id}>{names.map((one) => <option key={one} value={one} />)}</datalist>
        <button type="button" className="link" onClick={add}>+ Add</button>
      </div>
    </div>
  );
}

/** With `only`, it shows just those keys. */
export function FieldsInput({ value, onChange, path, fields, only }: Omit<Props, "label"> & { fields: Fields; only?: string[] }) {
  const { schema } = useContext(Surroundings);
  const keys = fields.keys.filter(([key]) => key !== "distribution" && (only?.includes(key) ?? true));
  const usual = USUAL_KEYS[fields.definition] ?? (keys.length <= MOST_KEYS_SHOWN ? keys.map(([key]) => key) : ["price"]);
  const isShown = ([key]: [string, Schema]) => usual.includes(key) || valueAt(value, [key]) !== undefined;
  const others = keys.filter((entry) => !isShown(entry));
  return (
    <div className={`fields ${fields.definition}`}>
      {keys.filter(isShown).map(([key, inner]) => (
        <div key={key} className="setting">
          <span className="name">{labelFor(key)}</span>
          <div>
            <ValueInput schema={inner} value={valueAt(value, [key])} path={[...path, key]} label={labelFor(key)} onChange={(fresh) => onChange(withValueAt(value, [key], fresh ?? ""))} />
            {key !== "days" && shapeOf(inner, schema).description && <p className="note">{plain(shapeOf(inner, schema).description)}</p>}
          </div>
        </div>
      ))}
      {others.length > 0 && (
        <select className="more" aria-label="Add a setting" value="" onChange={(event) => onChange(withValueAt(value, [event.target.value], ""))}>
          <option value="">+ Add a setting…</option>
          {others.map(([key]) => [key, labelFor(key)] as const).sort((a, b) => a[1].localeCompare(b[1])).map(([key, words]) => <option key={key} value={key}>{words}</option>)}
        </select>
      )}
    </div>
  );
}

/** One of the ways in which a value may be written, with what it begins as. */
interface Writing {
  name: string;
  title: string;
  empty: Value;
  fields?: Fields;
}

function writingsOf(shape: Shape, root: Schema): Writing[] {
  const item = shape.item && shapeOf(shape.item, root);
  // A single item is a list of one, and needs no form of its own.
  const isListed = (fields: Fields) => item?.fields.some(({ definition }) => definition === fields.definition);
  const isRandom = shape.fields.some(({ distribution }) => distribution);
  return [
    ...item ? [{ name: "list", title: "A list", empty: [] }] : [],
    ...shape.scalar && (!item || item.item) ? [{ name: "single", title: isRandom ? "Fixed" : "One value", empty: "" }] : [],
    ...shape.fields.filter((fields) => !isListed(fields)).map((fields) => ({
      name: fields.definition, fields, title: fields.distribution ? `Random: ${fields.distribution}` : capitalized(fields.title),
      empty: mapOf(fields.distribution ? { distribution: fields.distribution } : {}),
    })),
    ...shape.named ? [{ name: "named", title: "A value for each name", empty: mapOf({}) }] : [],
  ];
}

function writingOf(value: Value | undefined, writings: Writing[]): Writing | undefined {
  const named = (name: string) => writings.find((one) => one.name === name);
  if (!isMap(value)) return (Array.isArray(value) ? undefined : named("single")) ?? writings[0];
  const distribution = valueAt(value, ["distribution"]);
  const fits = ({ fields }: Writing) => fields && fields.distribution === (typeof distribution === "string" ? distribution.toLowerCase() : undefined);
  return writings.find(fits) ?? named("named") ?? writings[0];
}

export function ValueInput({ schema, ...props }: Props & { schema: Schema }) {
  const root = useContext(Surroundings).schema;
  const shape = shapeOf(schema, root);
  const writings = writingsOf(shape, root);
  const writing = writingOf(props.value, writings);
  // An addition that had nothing beneath it is still in the tree.
  const value = shape.takesAddition && isMap(props.value) ? valueAt(props.value, ["add"]) ?? props.value : props.value;
  return (
    <div className="value">
      {writing?.name === "single" && shape.scalar && <ScalarInput {...props} scalar={shape.scalar} />}
      {writings.length > 1 && (
        <select className="writing" aria-label={`Kind of ${props.label}`} value={writing?.name} onChange={(event) => props.onChange(writings.find(({ name }) => name === event.target.value)?.empty)}>
          {writings.map(({ name, title }) => <option key={name} value={name}>{title}</option>)}
        </select>
      )}
      {writing?.name === "list" && shape.item && <ListInput {...props} value={value} item={shape.item} />}
      {writing?.name === "named" && <NamedInput {...props} entry={shape.named ?? {}} />}
      {writing?.fields && <FieldsInput {...props} fields={writing.fields} />}
      {props.path.at(-1) !== "0" && <Errors path={props.path} />}
    </div>
  );
}
