// The screen History: every stored run with what it was made from, and every revision of the shop.
import { withQuery } from "../api";
import { Card, Empty, Loaded } from "../parts/blocks";
import { Action, Choice, Form, useForm } from "../parts/form";
import { Comparison, fileAddress, reportAddress } from "../parts/job_result";
import { sheetOf, Table, textOf, type CellView } from "../parts/table";
import { goTo, Link, useAddress } from "../state/address";
import { useAnswer, useLiveAnswer } from "../state/answers";
import { change, useShop } from "../state/server";
import { store } from "../state/stored";
import type { Cell, ComparisonView, Job, Shop, StoredRun } from "../types";
import { counted, localTime, OWN_ZONE } from "../words";

/** A run with the job that made its study, in words. */
interface Entry {
  run: StoredRun;
  job?: Job;
  what: string;
  asOf: string;
  exports: string;
  lastChange: string;
  late: string;
}

const COMMANDS: Record<string, string> = { run: "Run", optimize: "Better plans", promise: "Promise", remedy: "Remedy", validate: "Release check" };

/** A promise stores a run called "booked", whether or not anybody books it. */
function variantOf({ command, variant }: StoredRun): string {
  return command !== "promise" ? variant : variant === "booked" ? "with the order" : "without the order";
}

function entriesOf(runs: StoredRun[]): Entry[] {
  const jobs = new Map(runs.flatMap(({ study, job }) => job ? [[study, job] as const] : []));
  return runs.map((run) => {
    const job = jobs.get(run.study);
    const title = job && job.kind !== "command" ? job.title : COMMANDS[run.command] ?? run.command;
    const isAlone = !runs.some((other) => other.study === run.study && other !== run);
    const verdict = run.is_fit === null ? "" : run.is_fit ? ", fit" : ", not fit";
    return {
      run, job,
      what: `${title}${isAlone ? "" : `: ${variantOf(run)}`}${verdict}`,
      asOf: job?.as_of || run.start,
      exports: job?.exports.join(", ") ?? "",
      lastChange: job ? job.last_change : "Not made in this page",
      late: run.orders_late === null ? "" : String(Number(run.orders_late.toFixed(1))),
    };
  });
}

function titleOf({ run, what, asOf, exports, lastChange, late }: Entry): string {
  return [`${run.id}: ${what}`, asOf && `as of ${asOf}`, exports, late && `${late} late`, lastChange, localTime(run.created)].filter(Boolean).join(" · ");
}

/** The screen that shows a job of each kind, and the key under which that screen keeps it. */
const HOMES: Record<string, [string, string]> = {
  "what-if": ["what-if", "what-if"], remedy: ["what-if", "what-if"], promise: ["promise", "promise"], optimize: ["release", "optimize"], release: ["release", "release"],
};

function RunLinks({ entry: { run } }: { entry: Entry }) {
  const { job } = run;
  const home = job && HOMES[job.kind];
  const open = () => {
    if (!job || !home) return;
    store(`job/${home[1]}`, job.id);
    goTo(home[0]);
  };
  return (
    <span className="links">
      {run.has_results && <a href={reportAddress(run.id, { variant: run.variant })} target="_blank">Report</a>}
      {run.has_results && <a href={reportAddress(run.id, { variant: run.variant, format: "xlsx" })}>Workbook</a>}
      {job?.file && <a className="pack" href={fileAddress(job)} target="_blank">{job.kind === "release" ? "Pack" : "File"}</a>}
      {home && <button type="button" className="link" onClick={open}>{job.can_adopt ? "See and adopt" : "See"}</button>}
    </span>
  );
}

function Compare({ entries }: { entries: Entry[] }) {
  const { query } = useAddress();
  const [first, second] = [query.get("first"), query.get("second")];
  const form = useForm("compare", { first: first ?? String(entries[1]?.run.id), second: second ?? String(entries[0]?.run.id) });
  const comparison = useAnswer<ComparisonView>(first && second && withQuery("comparison", { first, second }));
  const options = entries.map((entry): [string, string] => [String(entry.run.id), titleOf(entry)]);
  const show = async () => goTo("history", { first: form.text("first"), second: form.text("second") });
  return (
    <Card id="comparing" title="Compare two runs">
      <Form form={form} className="line" onSubmit={show}>
        <Choice form={form} name="first" label="From" options={options} />
        <Choice form={form} name="second" label="To" options={options} />
        <button id="compare" className="main">Compare</button>
      </Form>
      {first && second && (
        <div id="comparison">
          <h3>From run {first} to run {second}</h3>
          <ul id="compared-runs">{[first, second].map((id, i) => <li key={i}>{options.find(([one]) => one === id)?.[1] ?? id}</li>)}</ul>
          <Loaded answer={comparison}>{(view) => <Comparison view={view} name="compared" hasOpenFigures />}</Loaded>
        </div>
      )}
    </Card>
  );
}

function Runs({ runs, older }: { runs: StoredRun[]; older: number }) {
  if (runs.length === 0) {
    return <Empty title="No run is stored yet"><p>Every forecast, comparison, promise and release will be listed here.</p><Link screen="today" className="button main">Go to Today</Link></Empty>;
  }
  const entries = entriesOf(runs);
  const comparable = entries.filter(({ run }) => run.has_results);
  const byId = new Map(entries.map((entry) => [String(entry.run.id), entry]));
  const rows = entries.map(({ run, what, asOf, exports, lastChange, late }): Cell[] =>
    [[String(run.id), run.id, false], localTime(run.created), what, asOf, exports, lastChange, [late, run.orders_late, false], "Report Workbook Pack See"]);
  const view: CellView = (key, _, row) => {
    const entry = byId.get(textOf(row[0]));
    return key === "Open" && entry ? <RunLinks entry={entry} /> : undefined;
  };
  return (
    <>
      {comparable.length > 1 && <Compare entries={comparable} />}
      <Card title="Stored runs" aside={`Times are this computer's (${OWN_ZONE}). Late orders are a mean over the simulated runs.`}>
        <Table sheet={sheetOf(["Run", "Made", "What", "As of", "Export", "Last change", "Late orders", "Open"], rows)} name="runs" label="Stored runs" view={view} />
        {older > 0 && <p className="note">The database has {counted(older, "older run")} too.</p>}
      </Card>
    </>
  );
}

function Revisions({ shop }: { shop: Shop }) {
  const answer = useLiveAnswer<{ revisions: { number: number; time: string | null; words: string }[] }>("revisions");
  const view: CellView = (key, text, row) => {
    if (key !== "Go back") return undefined;
    const number = textOf(row[0]);
    if (Number(number) === shop.revision) return <span className="badge">In use</span>;
    return <Action className="link" aria-label={`Return to revision ${number}`} work={() => change("POST", `revisions/${number}/return`, { revision: shop.revision })}>{text}</Action>;
  };
  return (
    <Card title="Revisions of the shop" aside="Returning to one makes a new revision, so nothing is lost.">
      <Loaded answer={answer}>
        {({ revisions }) => (
          <Table name="revisions" label="Revisions" view={view} sheet={sheetOf(["Revision", "Made", "Change", "Go back"],
            revisions.map(({ number, time, words }) => [[String(number), number, false], time ? localTime(time) : "", words, "Return to this"]))} />
        )}
      </Loaded>
    </Card>
  );
}

export function HistoryScreen() {
  const shop = useShop();
  const runs = useLiveAnswer<{ runs: StoredRun[]; older: number }>("runs");
  return <><Loaded answer={runs}>{(value) => <Runs {...value} />}</Loaded>{shop.revision > 0 && <Revisions shop={shop} />}</>;
}
