// A sheet as a table that can be sorted. Of a long one only the rows in sight are in the document, so its length costs nothing.
import { useLayoutEffect, useMemo, useRef, useState, type ReactNode } from "react";
import { Link } from "../state/address";
import { store, stored, useStored } from "../state/stored";
import type { Cell, Sheet } from "../types";

/** A shorter table is shown whole. */
export const FEWEST_TO_SCROLL = 21;
/** Up to so many rows are all in the document, where the browser's own search and printing find them. */
const MOST_PLAIN_ROWS = 100;
/** As in content.css: a row of a long table has room for two lines. */
const ROW_PIXELS = 44;
/** Beyond those in sight, so that the keyboard always has a next link to go to. */
const SPARE_ROWS = 12;
const ROWS_MEASURED = 300;

export const textOf = (cell: Cell | undefined): string => typeof cell === "object" ? cell[0] : cell ?? "";
const numberOf = (cell: Cell | undefined): number | null => typeof cell === "object" ? cell[1] : null;

/** Gives what a cell shows in place of its text, or undefined. */
export type CellView = (key: string, text: string, row: Cell[]) => ReactNode;

export const linkToOrder: CellView = (key, text) => key === "Order" ? <Link screen="orders" query={{ order: text }}>{text}</Link> : undefined;

interface Sorting {
  key: string;
  isRising: boolean;
}

const collator = new Intl.Collator(undefined, { numeric: true });

function sorted(sheet: Sheet, sorting: Sorting | null): Cell[][] {
  const column = sheet.columns.findIndex((one) => one.key === sorting?.key);
  if (!sorting || column < 0) return sheet.rows;
  return [...sheet.rows].sort((first, second) => {
    const [a, b] = [numberOf(first[column]), numberOf(second[column])];
    // Cells without a number go last, whichever way the others run.
    if ((a === null) !== (b === null)) return a === null ? 1 : -1;
    return (sorting.isRising ? 1 : -1) * (a === null || b === null ? collator.compare(textOf(first[column]), textOf(second[column])) : a - b);
  });
}

/** In letters. They must not depend on the rows in sight, or the columns would move as one scrolls. */
function widthsOf(sheet: Sheet): number[] {
  const MOST_LETTERS = { text: 24, date: 13, number: 12 };
  const MARGIN = 2;
  return sheet.columns.map(({ label, kind }, column) => {
    const longest = Math.max(...sheet.rows.slice(0, ROWS_MEASURED).map((row) => textOf(row[column]).length));
    return MARGIN + Math.max(Math.min(longest, MOST_LETTERS[kind]), ...label.split(" ").map((word) => word.length));
  });
}

/** `name` is the table's id, under which the tab keeps its sorting and its place. */
export function Table({ sheet, name, label, view, isTall = false }: { sheet: Sheet; name: string; label: string; view?: CellView; isTall?: boolean }) {
  const [sorting, setSorting] = useStored<Sorting>(`sorting/${name}`);
  const rows = useMemo(() => sorted(sheet, sorting), [sheet, sorting]);
  const isLong = rows.length > MOST_PLAIN_ROWS;
  const widths = useMemo(() => isLong ? widthsOf(sheet) : [], [sheet, isLong]);
  const [topRow, setTopRow] = useState(0);
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return;
    element.scrollTop = stored<number>(`place/${name}`) ?? 0;
    const remember = () => store(`place/${name}`, element.scrollTop);
    element.addEventListener("scrollend", remember);
    return () => element.removeEventListener("scrollend", remember);
  }, [name]);

  const inSight = Math.ceil(screen.height / ROW_PIXELS);
  const first = isLong ? Math.max(0, Math.min(topRow, rows.length - inSight) - SPARE_ROWS) : 0;
  const shown = isLong ? rows.slice(first, first + inSight + 2 * SPARE_ROWS) : rows;
  const gap = (count: number) => count > 0 && <tr aria-hidden="true" className="gap" style={{ height: count * ROW_PIXELS }} />;
  const sortBy = (key: string) => setSorting(sorting?.key !== key ? { key, isRising: true } : sorting.isRising ? { key, isRising: false } : null);
  return (
    <div id={name}>
      <div className={`sheet${rows.length >= FEWEST_TO_SCROLL ? " scrolls" : ""}${isLong ? " is-long" : ""}${isTall ? " is-tall" : ""}`} ref={box} tabIndex={0} role="region" aria-label={label}
        onScroll={(event) => setTopRow(Math.floor(event.currentTarget.scrollTop / ROW_PIXELS))}>
        <table aria-rowcount={rows.length + 1}>
          <thead>
            <tr>
              {sheet.columns.map(({ key, label: heading, kind }, column) => (
                <th key={key} scope="col" className={kind} style={isLong ? { width: `${widths[column]}ch` } : undefined}
                  aria-sort={sorting?.key !== key ? undefined : sorting.isRising ? "ascending" : "descending"}>
                  <button type="button" onClick={() => sortBy(key)}>{heading}</button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {gap(first)}
            {shown.map((row, place) => (
              <tr key={first + place} aria-rowindex={first + place + 2}>
                {sheet.columns.map(({ key, kind }, column) => {
                  const cell = row[column];
                  const text = textOf(cell);
                  const content = view?.(key, text, row) ?? text;
                  return <td key={key} className={typeof cell === "object" && cell[2] ? `${kind} alarm` : kind}>{isLong ? <div title={text}>{content}</div> : content}</td>;
                })}
              </tr>
            ))}
            {gap(rows.length - first - shown.length)}
          </tbody>
        </table>
      </div>
      {sheet.left_out > 0 && <p className="note">{sheet.left_out.toLocaleString("en")} more are not listed.</p>}
    </div>
  );
}

/** The rows that have the words in one of these columns, or in any. */
export function filtered(sheet: Sheet, words: string, keys?: string[]): Sheet {
  const sought = words.trim().toLowerCase();
  if (!sought) return sheet;
  const columns = sheet.columns.flatMap(({ key }, column) => keys?.includes(key) ?? true ? [column] : []);
  return { ...sheet, rows: sheet.rows.filter((row) => columns.some((column) => textOf(row[column]).toLowerCase().includes(sought))) };
}

/** A sheet of texts, with a column for each label. */
export function sheetOf(labels: string[], rows: Cell[][]): Sheet {
  return { columns: labels.map((label) => ({ key: label, label, kind: "text" })), rows, left_out: 0 };
}
