// Forms whose values are stored as they are typed, and whose errors name a field by its label.
import { useEffect, useId, useRef, useState, type ButtonHTMLAttributes, type InputHTMLAttributes, type ReactNode } from "react";
import { asRefusal, type Refusal } from "../api";
import { stored, useStored } from "../state/stored";
import type { Finding } from "../types";
import { asSentence, plain } from "../words";
import { Callout, withLabel, withoutKey } from "./blocks";

export type Values = Record<string, string | boolean | string[]>;

export interface Work {
  isBusy: boolean;
  refusal?: Refusal;
  /** Does nothing while the last work is under way, so a double click counts once. */
  run: (work: () => Promise<unknown>) => void;
}

export function useWork(): Work {
  const [state, setState] = useState<{ isBusy: boolean; refusal?: Refusal }>({ isBusy: false });
  const isUnderWay = useRef(false);
  const run = (work: () => Promise<unknown>) => {
    if (isUnderWay.current) return;
    isUnderWay.current = true;
    setState({ isBusy: true });
    work().then(() => setState({ isBusy: false }), (error: unknown) => setState({ isBusy: false, refusal: asRefusal(error) }))
      .finally(() => { isUnderWay.current = false; });
  };
  return { ...state, run };
}

export interface FormState extends Work {
  values: Values;
  /** Each field enters its label here. */
  labels: Map<string, string>;
  text: (name: string) => string;
  list: (name: string) => string[];
  set: (name: string, value: Values[string]) => void;
  /** Forgets what was typed in these fields, or in all. */
  clear: (...names: string[]) => void;
}

/** A field that has not been typed in shows its default, and follows that if it changes. */
export function useForm(key: string, defaults: Values = {}): FormState {
  const [typed, setTyped] = useStored<Values>(`form/${key}`);
  const values = { ...defaults, ...typed };
  const latest = () => stored<Values>(`form/${key}`) ?? {};
  return {
    ...useWork(),
    values,
    labels: useRef(new Map<string, string>()).current,
    text: (name) => String(values[name] ?? ""),
    list: (name) => Array.isArray(values[name]) ? values[name] : [],
    set: (name, value) => setTyped({ ...latest(), [name]: value }),
    clear: (...names) => setTyped(names.length === 0 ? null : Object.fromEntries(Object.entries(latest()).filter(([name]) => !names.includes(name)))),
  };
}

/** A form that sets a part of the scenario names its fields by their paths. */
export const fieldAt = (...path: string[]) => JSON.stringify(path);

function fieldOf(finding: Finding, labels: Map<string, string>): string | undefined {
  const path = finding.path ?? [];
  const names = [finding.field ?? "", ...path.map((_, i) => fieldAt(...path.slice(0, path.length - i)))];
  return names.find((name) => labels.has(name));
}

export function Failure({ refusal, labels = new Map() }: { refusal?: Refusal; labels?: Map<string, string> }) {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => { box.current?.scrollIntoView({ block: "nearest" }); }, [refusal]);
  if (!refusal) return null;
  return (
    <div className="failure" ref={box}>
      <Callout tone="bad">
        {refusal.findings.map((finding, i) => {
          const label = labels.get(fieldOf(finding, labels) ?? "");
          const message = label ? withoutKey(finding) : withLabel(finding.message);
          return <p key={i}>{label && <strong>{label}: </strong>}{asSentence(plain(message))}</p>;
        })}
      </Callout>
    </div>
  );
}

export function Form({ form, onSubmit, id, className = "", children }: {
  form: FormState; onSubmit: (submitter: string) => Promise<unknown>; id?: string; className?: string; children: ReactNode;
}) {
  return (
    <form id={id} className={className} aria-busy={form.isBusy} onSubmit={(event) => {
      event.preventDefault();
      const submitter = (event.nativeEvent as SubmitEvent).submitter as HTMLButtonElement | null;
      form.run(() => onSubmit(submitter?.value ?? ""));
    }}>
      {children}
      <Failure refusal={form.refusal} labels={form.labels} />
    </form>
  );
}

interface FieldProps {
  form: FormState;
  name: string;
  label: string;
}

function isWrong({ form, name, label }: FieldProps): boolean {
  form.labels.set(name, label);
  return form.refusal?.findings.some((finding) => fieldOf(finding, form.labels) === name) ?? false;
}

/** Numbers are typed as text too, so that the browser never drops or refuses what the server could explain. */
export function Field({ form, name, label, suggestions, ...input }: FieldProps & { suggestions?: string[] } & Omit<InputHTMLAttributes<HTMLInputElement>, "form">) {
  const list = useId();
  return (
    <label className="field">
      <span>{label}</span>
      <input name={name} value={form.text(name)} aria-invalid={isWrong({ form, name, label })} autoComplete="off"
        list={suggestions && list} onChange={(event) => form.set(name, event.target.value)} {...input} />
      {suggestions && <datalist id={list}>{suggestions.map((one) => <option key={one} value={one} />)}</datalist>}
    </label>
  );
}

/** Each option is its value and its label. A value that is no longer among them stays, and the server says what is wrong. */
export function Choice({ options, required, onChosen, ...field }: FieldProps & { options: [string, string][]; required?: boolean; onChosen?: () => void }) {
  const { form, name, label } = field;
  const value = form.text(name);
  return (
    <label className="field">
      <span>{label}</span>
      <select name={name} value={value} required={required} aria-invalid={isWrong(field)} onChange={(event) => {
        form.set(name, event.target.value);
        onChosen?.();
      }}>
        {!options.some(([one]) => one === value) && <option value={value}>{value || "Choose…"}</option>}
        {options.map(([one, words]) => <option key={one} value={one}>{words}</option>)}
      </select>
    </label>
  );
}

export function Tick(field: FieldProps) {
  const { form, name, label } = field;
  return (
    <label className="tick">
      <input type="checkbox" name={name} checked={form.values[name] === true} aria-invalid={isWrong(field)} onChange={(event) => form.set(name, event.target.checked)} /> {label}
    </label>
  );
}

/** The ticked ones are in the order of the options. */
export function TickList({ label, options, ticked, onChange, name, isInvalid }: {
  label: string; options: string[]; ticked: string[]; onChange: (ticked: string[]) => void; name?: string; isInvalid?: boolean;
}) {
  const all = [...new Set([...options, ...ticked])];
  return (
    <fieldset className={isInvalid ? "ticks wrong" : "ticks"}>
      <legend>{label}</legend>
      {all.map((option) => (
        <label key={option} className="tick">
          <input type="checkbox" name={name} value={option} checked={ticked.includes(option)}
            onChange={(event) => onChange(all.filter((one) => one === option ? event.target.checked : ticked.includes(one)))} /> {option}
        </label>
      ))}
    </fieldset>
  );
}

export function Ticks({ options, ...field }: FieldProps & { options: string[] }) {
  const { form, name, label } = field;
  return <TickList label={label} name={name} options={options} ticked={form.list(name)} isInvalid={isWrong(field)} onChange={(ticked) => form.set(name, ticked)} />;
}

/** A button that does something on the server, and says beside itself if that fails. */
export function Action({ work, ...button }: { work: () => Promise<unknown> } & ButtonHTMLAttributes<HTMLButtonElement>) {
  const { isBusy, refusal, run } = useWork();
  // The second click of a double click may come when the button already does something else, like the next Undo.
  return <><button type="button" aria-busy={isBusy} onClick={(event) => event.detail <= 1 && run(work)} {...button} /><Failure refusal={refusal} /></>;
}

export const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
export const WORKDAYS = WEEKDAYS.slice(0, 5);

/** For an input of the type datetime-local. */
export const asInputTime = (moment: string) => moment.replace(" ", "T");
