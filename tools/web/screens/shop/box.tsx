import { useState, type ReactNode } from "react";
import { entriesOf, summaryOf, valueAt, type Value } from "./values";

/** Those that tell a step, an operation or a clamping from its neighbours. */
const TELLING_KEYS = ["name", "machine", "machines", "fixture", "time", "lot_time", "from", "to"];

/** One of several entries that have fields of their own. Folded, it is a line, so that a whole routing is in sight. */
export function Box({ name, value, beginsOpen, isWrong, buttons, children }: {
  name: string; value: Value; beginsOpen: boolean; isWrong: boolean; buttons: ReactNode; children: ReactNode;
}) {
  const [isOpen, setOpen] = useState(beginsOpen || entriesOf(value).length === 0);
  const summary = TELLING_KEYS.map((key) => summaryOf(valueAt(value, [key]))).filter(Boolean).join(" · ");
  return (
    <div className="item boxed">
      <div className="title">
        <button type="button" className="fold" aria-expanded={isOpen || isWrong} onClick={() => setOpen(!isOpen)}><strong>{name}</strong> {summary}</button>
        {buttons}
      </div>
      {(isOpen || isWrong) && children}
    </div>
  );
}
