// Rows that are pasted from a spreadsheet. The user sees how each column is read before anything is saved.
import { useEffect } from "react";
import { asRefusal, refusalSaying } from "../../api";
import { Card } from "../../parts/blocks";
import { Form, Tick, useForm } from "../../parts/form";
import { useStored } from "../../state/stored";
import { counted, labelFor } from "../../words";
import { onNewest, placed } from "./draft_form";
import { patchShop } from "./saving";
import { schemaAt, shapeOf } from "./schema";
import { NAMED_IN, NOUNS } from "./sections";
import type { Place } from "./things";
import { mapOf, namesIn, nested, valueAt, withValueAt, type Path, type Value } from "./values";

const ROWS_SHOWN = 8;
// What a column can be read as, besides a key. A period's column goes under `pieces`, by its header.
const NAME = "(name)";
const NOTHING = "(nothing)";
const PERIOD = "(period)";

/** Pasting rows anywhere on the screen but in a field opens the form. Null means that it is closed. */
export function usePastedRows(section: string): [string | null, (text: string | null) => void] {
  const [text, setText] = useStored<string>(`pasted/${section}`);
  useEffect(() => {
    const take = (event: ClipboardEvent) => {
      const pasted = event.clipboardData?.getData("text/plain") ?? "";
      if (pasted.includes("\t") && !(event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement)) setText(pasted);
    };
    document.addEventListener("paste", take);
    return () => document.removeEventListener("paste", take);
  }, [setText]);
  return [text, setText];
}

/** A spreadsheet puts a tab between cells, and quotes around a cell that holds a tab or a line end. */
function rowsIn(text: string): string[][] {
  const rows: string[][] = [[]];
  for (const [, quoted, bare = "", end] of text.replaceAll("\r", "").matchAll(/(?:"((?:[^"]|"")*)"(?=\t|\n|$)|([^\t\n]*))(\t|\n|$)/g)) {
    rows.at(-1)?.push((quoted?.replaceAll('""', '"') ?? bare).trim());
    if (end === "") break;
    if (end === "\n") rows.push([]);
  }
  return rows.filter((row) => row.some(Boolean));
}

const letters = (text: string) => text.toLowerCase().replace(/[^a-z0-9]/g, "");
/** A header like "Setup time (min)" gives the unit of its bare numbers. */
const UNIT_IN_HEADER = /\s*[([](s|min|h|d|%)[)\]]$/;

export function PasteForm({ scenario, schema, section, path, columns, text, onText }: Place & { columns: Path[]; text: string; onText: (text: string | null) => void }) {
  const noun = NOUNS[section.key] ?? "entry";
  const fields = shapeOf(schemaAt(schema, [...path, ""]), schema).fields[0]?.keys ?? [];
  const keys = fields.filter(([, inner]) => shapeOf(inner, schema).scalar).map(([key]) => key);
  const hasPeriods = fields.some(([key]) => key === "pieces");
  const keyFor = (header: string) => keys.find((key) => [key, labelFor(key)].map(letters).includes(letters(header.replace(UNIT_IN_HEADER, ""))));
  const isPeriod = (header: string) => hasPeriods && /^\d{4}-[WQ]?\d+$/i.test(header);

  const all = rowsIn(text);
  const first = all[0] ?? [];
  const looksLikeHeader = first.slice(1).some((cell) => keyFor(cell) ?? isPeriod(cell)) || ["name", letters(noun)].includes(letters(first[0] ?? ""));
  const form = useForm(`paste/${section.key}`, { has_header: looksLikeHeader });
  const hasHeader = form.values.has_header === true;
  const rows = all.slice(hasHeader ? 1 : 0);
  const meanings = Array.from({ length: Math.max(0, ...all.map((row) => row.length)) }, (_, column) => {
    const header = first[column] ?? "";
    // Without a header, the columns are taken to be those of the table on the screen.
    const guess = column === 0 ? NAME : hasHeader ? keyFor(header) ?? (isPeriod(header) ? PERIOD : "") : keys.find((key) => key === columns[column - 1]?.[0]) ?? "";
    return form.text(`column ${column}`) || guess;
  });

  const valueOf = (cell: string, column: number): Value => {
    const key = meanings[column] ?? "";
    const unit = hasHeader ? UNIT_IN_HEADER.exec(first[column] ?? "")?.[1] : undefined;
    if (unit && /^[\d.,]+$/.test(cell)) return cell + unit;
    const isOneName = !Object.hasOwn(NAMED_IN, key) || namesIn(valueAt(scenario.root, [NAMED_IN[key] ?? ""])).includes(cell);
    return !isOneName && shapeOf(schemaAt(schema, [...path, "", key]), schema).item ? cell.split(/[,;]/).map((name) => name.trim()).filter(Boolean) : cell;
  };
  const close = () => {
    form.clear();
    onText(null);
  };
  const save = async () => {
    const used = meanings.filter((meaning) => meaning !== NOTHING && meaning !== PERIOD);
    if (!used.includes(NAME)) throw refusalSaying("Say which column has the names.");
    if (new Set(used).size < used.length) throw refusalSaying("Two columns are read as the same thing.");
    const entries = new Map<string, Value>();
    for (const [place, row] of rows.entries()) {
      const name = row[meanings.indexOf(NAME)] ?? "";
      if (!name || entries.has(name)) throw refusalSaying(`Row ${place + (hasHeader ? 2 : 1)} ${name ? `has the name ${name} a second time` : "has no name"}.`);
      entries.set(name, row.reduce<Value>((thing, cell, column) => {
        const meaning = meanings[column] ?? NOTHING;
        if (!cell || meaning === NAME || meaning === NOTHING) return thing;
        return withValueAt(thing, meaning === PERIOD ? ["pieces", first[column] ?? ""] : [meaning], valueOf(cell, column));
      }, mapOf({})));
    }
    await onNewest(scenario, ({ revision }) => patchShop(revision, nested(path, { entries: [...entries] }))).catch((error: unknown) => { throw placed(asRefusal(error)); });
    close();
  };

  const known = new Set(namesIn(valueAt(scenario.root, path)));
  const fresh = rows.filter((row) => !known.has(row[meanings.indexOf(NAME)] ?? "")).length;
  const options = [[NAME, "Name"], [NOTHING, "Not read"], ...hasPeriods && hasHeader ? [[PERIOD, "Pieces in this period"]] : [], ...keys.map((key) => [key, labelFor(key)])];
  return (
    <Card id="pasting" title="Paste from a spreadsheet" aside="An empty cell leaves a value as it is." comesIntoSight>
      <Form form={form} onSubmit={save}>
        <label className="field wide">
          <span>Copy the rows in your spreadsheet, and paste them here</span>
          <textarea id="pasted" rows={4} value={text} autoFocus onChange={(event) => onText(event.target.value)} />
        </label>
        {all.length > 0 && (
          <>
            <div className="line"><Tick form={form} name="has_header" label="The first row has the headers" /></div>
            <div className="sheet">
              <table>
                <thead>
                  <tr>
                    {meanings.map((meaning, column) => (
                      <th key={column} scope="col">
                        {hasHeader && <div>{first[column]}</div>}
                        <select aria-label={`Read column ${column + 1} as`} required value={meaning} onChange={(event) => form.set(`column ${column}`, event.target.value)}>
                          <option value="">Choose…</option>
                          {options.map(([value, words]) => <option key={value} value={value}>{words}</option>)}
                        </select>
                      </th>
                    ))}
                  </tr>
                </thead>
                <tbody>{rows.slice(0, ROWS_SHOWN).map((row, place) => <tr key={place}>{meanings.map((_, column) => <td key={column}>{row[column]}</td>)}</tr>)}</tbody>
              </table>
            </div>
            <p id="paste-summary">{counted(rows.length, "row")}: {fresh} to add, and {rows.length - fresh} to change.</p>
          </>
        )}
        <div className="line">
          <button className="main save" disabled={rows.length === 0}>Check and save</button>
          <button type="button" onClick={close}>Cancel</button>
        </div>
      </Form>
    </Card>
  );
}
