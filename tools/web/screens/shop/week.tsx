// A calendar's shifts on a week's grid. Dragging across it adds a shift; the keyboard does the same in the list below it.
import { useState, type PointerEvent } from "react";
import { WEEKDAYS, WORKDAYS } from "../../parts/form";
import { itemsOf, mapOf, summaryOf, valueAt, type Value } from "./values";

const HOURS = 24;
/** A dragged shift begins and ends on the half hour. */
const STEP_HOURS = 0.5;
const MARKED_HOURS = [0, 3, 6, 9, 12, 15, 18, 21];

export const NEW_SHIFT = mapOf({ days: WORKDAYS, from: "06:00", to: "14:00" });

/** The weekdays in a value like mon-fri or [mon, wed]. Null if it is written in a way that only the server knows. */
export function daysIn(value: Value | undefined): string[] | null {
  const placeOf = (word = "") => WEEKDAYS.findIndex((day) => word.trim().toLowerCase().startsWith(day.toLowerCase()));
  const days = new Set<number>();
  for (const range of itemsOf(value).flatMap((item) => summaryOf(item).split(",")).filter((text) => text.trim())) {
    const [first = -1, last = first] = range.trim().toLowerCase() === "daily" ? [0, WEEKDAYS.length - 1] : range.split("-").map(placeOf);
    if (first < 0 || last < 0) return null;
    for (let day = first; days.add(day) && day !== last;) day = (day + 1) % WEEKDAYS.length;
  }
  return WEEKDAYS.filter((_, day) => days.has(day));
}

function hourIn(value: Value | undefined): number | null {
  const [, hours, minutes = "0", half] = /^(\d{1,2})(?:[:.](\d\d))?(?::\d\d)?\s*(am|pm)?$/i.exec(summaryOf(value).trim()) ?? [];
  if (hours === undefined) return null;
  return (half ? Number(hours) % 12 + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hours)) + Number(minutes) / 60;
}

const clockText = (hour: number) => `${String(Math.floor(hour)).padStart(2, "0")}:${String(Math.round(hour % 1 * 60)).padStart(2, "0")}`;

interface Bar {
  day: number;
  from: number;
  to: number;
  text: string;
}

/** A shift that passes midnight has a second bar on the next day. */
function barsOf(shift: Value): Bar[] {
  const [from, to] = [hourIn(valueAt(shift, ["from"])), hourIn(valueAt(shift, ["to"]))];
  if (from === null || to === null) return [];
  const limits = ["since", "until"].flatMap((key) => valueAt(shift, [key]) ? [`${key} ${summaryOf(valueAt(shift, [key]))}`] : []);
  const text = [`${clockText(from)}–${clockText(to)}`, ...limits].join(", ");
  return (daysIn(valueAt(shift, ["days"])) ?? []).map((name) => WEEKDAYS.indexOf(name)).flatMap((day) =>
    to > from ? [{ day, from, to, text }] : [{ day, from, to: HOURS, text }, { day: (day + 1) % WEEKDAYS.length, from: 0, to, text: "" }]);
}

interface Point {
  day: number;
  hour: number;
}

function shiftBetween(a: Point, b: Point): Value {
  return mapOf({
    days: WEEKDAYS.slice(Math.min(a.day, b.day), Math.max(a.day, b.day) + 1),
    from: clockText(Math.min(a.hour, b.hour)),
    to: clockText(Math.max(a.hour, b.hour)),
  });
}

function pointOf(event: PointerEvent): Point {
  const box = event.currentTarget.getBoundingClientRect();
  const within = (share: number) => Math.min(1, Math.max(0, share));
  return {
    day: Math.min(WEEKDAYS.length - 1, Math.floor(within((event.clientY - box.top) / box.height) * WEEKDAYS.length)),
    hour: Math.round(within((event.clientX - box.left) / box.width) * HOURS / STEP_HOURS) * STEP_HOURS,
  };
}

export function Week({ shifts, onAdd }: { shifts: Value[]; onAdd: (shift: Value) => void }) {
  const [drag, setDrag] = useState<[Point, Point] | null>(null);
  const dragged = drag && drag[0].hour !== drag[1].hour ? [shiftBetween(...drag)] : [];
  const share = (part: number, whole: number) => `${100 * part / whole}%`;
  return (
    <figure className="week-grid">
      <div className="hours" aria-hidden="true">{MARKED_HOURS.map((hour) => <span key={hour}>{clockText(hour)}</span>)}</div>
      <div className="days" aria-hidden="true">{WEEKDAYS.map((day) => <span key={day}>{day}</span>)}</div>
      <div className="area" role="img" aria-label="The shifts that are listed below, on a week's grid"
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          setDrag([pointOf(event), pointOf(event)]);
        }}
        onPointerMove={(event) => drag && setDrag([drag[0], pointOf(event)])}
        onPointerCancel={() => setDrag(null)}
        onPointerUp={() => {
          dragged.forEach(onAdd);
          setDrag(null);
        }}>
        {[...shifts, ...dragged].flatMap(barsOf).filter(({ from, to }) => to > from).map(({ day, from, to, text }, i) => (
          <span key={i} style={{ top: share(day, WEEKDAYS.length), left: share(from, HOURS), width: share(to - from, HOURS) }}>{text}</span>
        ))}
      </div>
      <figcaption className="note">Drag across days and hours to add a shift.</figcaption>
    </figure>
  );
}
