// The program's sentences are also for the terminal, and name keys and flags. The page says the same with its own labels.

const LABELS: Record<string, string> = {
  machines: "Work centres", calendars: "Shifts and holidays", timezone: "Time zone", what_if: "Standing variants", options: "Things to buy",
  sweep: "Sweep", arrivals: "Streams of orders", simulation: "Rules of the floor", release_checks: "Release checks", closed: "Closed days",
  extra: "Overtime", sd: "Standard deviation", at_step: "Current step", back: "Expected back", kw: "Power in kW", rpm: "Top speed",
  machine: "Work centre", cad: "CAD model", member: "Which machine", due: "Due date", release: "Release date", ra: "Roughness Ra",
};

/** The label of a key of the scenario, like "Hourly rate". */
export function labelFor(key: string): string {
  return Object.hasOwn(LABELS, key) ? LABELS[key] ?? key : capitalized(key.replaceAll("_", " "));
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Advice that only makes sense in a terminal or a text editor, and what to say in its place. */
const REPHRASED: [RegExp, string][] = [
  [/, or try `optimize[^`]*`/g, ", or improve the plans"],
  [/The scenario has no `options`, so these costs include no price\..*?each with its price\./g, "No variant has a price, so these costs include none."],
  [/list them under `options` in the scenario/g, "add them as variants with a price"],
  [/list what could be bought under `options`(, each with its price, and run the shop again)?/g, "add what could be bought under What if, with its price"],
  [/Without prices, `shoptwin remedy[^`]*` says/g, "Without prices, Find a remedy says"],
  [/the `options`; `shoptwin remedy` searches/g, "the things to buy; Find a remedy under What if searches"],
  [/use --objective total-cost/g, "aim for the least total cost"],
  [/([Uu]se) more --replications/g, "$1 more replications, under Shop and Rules of the floor"],
  [/ --allow-late lets the search make orders later\./g, ""],
  [/; `shoptwin report --order NAME` shows it by line/g, ""],
  [/(set )?simulation\.alternates: free/g, "set Alternates to free, under Shop and Rules of the floor"],
  [/`?simulation\.horizon`?/g, "the horizon"],
  [/\b(?:simulation|planning)\.([a-z_]+)/g, "`$1`"],
  [/since the advice that `optimize` gave/g, "since the plans were improved"],
  [/the rest of the advice still applies/g, "the rest of those plans still applies"],
  [/`optimize` advised(.*); run `optimize` again/g, "the search advised$1; improve the plans again"],
  [/use --objective flow, tardiness, late or cost/g, "aim for something else"],
  [/; --with-demand counts it too/g, ""],
  [/, or set time_unit/g, ""],
  [/^in (booked|best), /g, ""],
  [/ `shoptwin calibrate` can fit those to the shop's log\./g, ""],
  [/add it under (machines|crews|fixtures|tools|calendars|parts)/g, "add it under Shop"],
];

/** A sentence without keys and flags. A whole command stays, as something to type in a terminal. */
export function plain(sentence: string): string {
  const rephrased = REPHRASED.reduce((text, [pattern, instead]) => text.replace(pattern, instead), sentence);
  return rephrased.replace(/`([a-z_]+)(?:: ([^`{]+))?`/g, (_, key: string, value?: string) => `“${labelFor(key)}”${value ? ` to ${value}` : ""}`)
    .replace(/`([^`]*)`/g, "“$1”");
}

/** The page has forms in place of a table's settings, so it leaves out the advice to write one. */
function withoutSettings(sentence: string): string {
  const namesSetting = (words: string) => /`[a-z_]+:/.test(words);
  const [fault = "", ...advice] = sentence.replace(/\. If [^`]*`[a-z_]+:.*/, "").split("; ");
  return [fault, ...advice.flatMap((clause) => {
    const [first = ""] = clause.split(", or ");
    return !namesSetting(clause) ? [clause] : namesSetting(first) ? [] : [first];
  })].join("; ");
}

/** The same as `plain` for a message about a table, which calls the columns' meanings by their keys. What is quoted is the user's. */
export function plainAboutTable(sentence: string): string {
  return plain(withoutSettings(sentence)).replace("read as machines", "read as work centres")
    .replace(/'[^']*'|\b[a-z]+(?:_[a-z]+)+\b/g, (word) => word.startsWith("'") ? word : labelFor(word).toLowerCase());
}

/** With a capital letter and a full stop. */
export function asSentence(text: string): string {
  return capitalized(text) + (/[.?!]$/.test(text) ? "" : ".");
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function tableInWords(kind: string): string {
  return { machines: "work centres", demand: "sales forecast", actuals: "confirmations" }[kind] ?? kind;
}

/** A file's name as the user knows it, without the folder and the date under which the page keeps it. */
export function fileName(path: string): string {
  return path.replace(/^.*\.page\/exports\/\d{4}-\d\d-\d\d-\d+-/, "");
}

/** A time in UTC, as the server writes it, on this computer's clock. */
export function localTime(utc: string): string {
  const time = new Date(utc.endsWith("Z") ? utc : `${utc.replace(" ", "T")}Z`);
  const two = (number: number) => String(number).padStart(2, "0");
  return `${time.getFullYear()}-${two(time.getMonth() + 1)}-${two(time.getDate())} ${two(time.getHours())}:${two(time.getMinutes())}`;
}

export const OWN_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;
