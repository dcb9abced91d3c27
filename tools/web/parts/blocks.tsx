// The building blocks of every screen.
import { useEffect, useRef, type ReactNode } from "react";
import { Link } from "../state/address";
import type { Answer } from "../state/answers";
import type { Finding, Shop } from "../types";
import { asSentence, counted, fileName, labelFor, plain, plainAboutTable } from "../words";

type Tone = "good" | "bad" | "ask" | "info";

/** The tone has a sign as well as a colour. */
const SIGNS: Record<Tone, string> = { good: "✓", bad: "✕", ask: "!", info: "i" };

/** `comesIntoSight` is for an answer that may stand below the edge of the window. */
export function Card({ title, aside, id, comesIntoSight = false, children }: {
  title?: string; aside?: ReactNode; id?: string; comesIntoSight?: boolean; children: ReactNode;
}) {
  const card = useRef<HTMLElement>(null);
  useEffect(() => {
    if (comesIntoSight) card.current?.scrollIntoView({ block: "nearest" });
  }, [comesIntoSight]);
  return (
    <section className="card" id={id} ref={card}>
      {title && <header><h2>{title}</h2>{aside && <p className="aside">{aside}</p>}</header>}
      {children}
    </section>
  );
}

export function Callout({ tone, id, children }: { tone: Tone; id?: string; children: ReactNode }) {
  return (
    <div className={`callout ${tone}`} id={id} role={tone === "bad" ? "alert" : undefined}>
      <span className="sign" aria-hidden="true">{SIGNS[tone]}</span>
      <div className="body">{children}</div>
    </div>
  );
}

/** The answer, which comes first. Of a long one, only the first sentence is large. */
export function Headline({ tone, id, children }: { tone: Tone; id?: string; children: string }) {
  const MOST_LARGE_LETTERS = 120;
  const words = plain(children);
  const end = words.length > MOST_LARGE_LETTERS ? words.search(/(?<=\.) (?=[A-Z])/) : -1;
  return (
    <p className={`headline ${tone}`} id={id}>
      <span className="sign" aria-hidden="true">{SIGNS[tone]}</span>
      <span>{end < 0 ? words : <>{words.slice(0, end)}<small>{words.slice(end)}</small></>}</span>
    </p>
  );
}

export function Sentences({ each }: { each: string[] }) {
  return each.length === 0 ? null : <ul className="sentences">{each.map((sentence, i) => <li key={i}>{plain(sentence)}</li>)}</ul>;
}

export function Cautions({ each }: { each: string[] }) {
  return <>{each.map((sentence) => <Callout key={sentence} tone="ask">{asSentence(plain(sentence))}</Callout>)}</>;
}

export function Empty({ title, children }: { title: string; children: ReactNode }) {
  return <div className="empty"><h2>{title}</h2>{children}</div>;
}

/** Shows an answer from the server once it is there. */
export function Loaded<Value>({ answer, children }: { answer: Answer<Value>; children: (value: Value) => ReactNode }) {
  if (answer.value !== undefined) return <>{children(answer.value)}</>;
  return answer.refusal ? <Callout tone="bad">{asSentence(plain(answer.refusal.message))}</Callout> : <p className="loading">Loading…</p>;
}

export const isTable = (file: string) => !/\.ya?ml$/i.test(file);

/** A place in the scenario is named only for an error in the user's own file, which must be mended there. */
function placeOf({ severity, file, line, column }: Finding): string {
  if (!file || /\.page(\.yaml$|\/(jobs|kept)\/)/.test(file) || (severity === "warning" && !isTable(file))) return "";
  if (!line) return fileName(file);
  return isTable(file) ? `${fileName(file)}, row ${line}${column ? `, column ${column}` : ""}` : `${file}, line ${line}`;
}

/** A message on a value begins with its key. */
export function withLabel(message: string): string {
  return message.replace(/^([a-z_]+): /, (_, key: string) => `${labelFor(key)}: `);
}

/** For a place at which the value's label stands already. The key may be a name, which is then the last of the path. */
export function withoutKey({ message, path }: Finding): string {
  const lead = `${path?.at(-1)}: `;
  return message.startsWith(lead) ? message.slice(lead.length) : message.replace(/^[a-z_]+: /, "");
}

export function Findings({ each }: { each: Finding[] }) {
  return (
    <ul className="findings">
      {each.map((one, i) => (
        <li key={i}>
          {placeOf(one) && <strong>{placeOf(one)}: </strong>}
          {one.field && <strong>{labelFor(one.field)}: </strong>}
          {(one.file && isTable(one.file) ? plainAboutTable : plain)(withLabel(one.message))}
          {one.quoted && <pre>{one.quoted}</pre>}
        </li>
      ))}
    </ul>
  );
}

export function Warnings({ among }: { among: Finding[] }) {
  const warnings = among.filter((one) => one.severity === "warning");
  return warnings.length === 0 ? null : <details className="warnings"><summary>{counted(warnings.length, "warning")}</summary><Findings each={warnings} /></details>;
}

export const errorsAmong = (findings: Finding[]) => findings.filter((one) => one.severity === "error");

/** What the screens other than Today say first: that there is no shop, that it has errors, or what is still open. */
export function ShopState({ shop }: { shop: Shop }) {
  if (shop.is_new) {
    return (
      <Empty title="There is no shop yet">
        <p>Begin with two exports from your ERP system, with a CAD model, or with a made-up shop.</p>
        <Link screen="today" className="button main">Begin a shop</Link>
      </Empty>
    );
  }
  if (!shop.is_sound) {
    return (
      <Callout tone="bad" id="scenario-errors">
        <strong>The shop has {counted(errorsAmong(shop.messages).length, "error")}, so nothing new can be worked out.</strong>{" "}
        <Link screen="today">Today</Link> shows what is wrong, and how to mend it.
      </Callout>
    );
  }
  return shop.reservations ? <Callout tone="ask" id="reservations">{shop.reservations} <Link screen="today">Settle that under Today.</Link></Callout> : null;
}
