// What every answer of a job has around it.
import type { ReactNode } from "react";
import { API, withQuery } from "../api";
import { useAnswer, useLiveAnswer, viewPath } from "../state/answers";
import { change } from "../state/server";
import type { ComparisonView, Job } from "../types";
import { localTime, plain } from "../words";
import { Callout, errorsAmong, Findings, Loaded, Warnings } from "./blocks";
import { Action } from "./form";
import { linkToOrder, Table } from "./table";

export const reportAddress = (run: number, more: Record<string, string> = {}) => withQuery(`${API}report`, { run, ...more });
export const fileAddress = (job: Job, more: Record<string, string> = {}) => withQuery(`${API}jobs/${job.id}/file`, more);

/** The day and the export that an answer holds for. */
export function basisOf(job: Job): string {
  return `as of ${job.as_of}${job.exports.length > 0 ? `, from ${job.exports.join(" and ")}` : ""}`;
}

/** Why a job has no answer, or what is wrong besides. */
export function JobTrouble({ job }: { job: Job }) {
  const errors = errorsAmong(job.findings);
  return (
    <>
      {job.trouble && <Callout tone="bad">{plain(job.trouble)}</Callout>}
      {errors.length > 0 && <Callout tone="bad"><strong>{job.has_results ? "Not all of it worked." : "That did not work."}</strong><Findings each={errors} /></Callout>}
    </>
  );
}

export function JobFooter({ job }: { job: Job }) {
  return (
    <footer className="ran">
      <Warnings among={job.findings} />
      {job.has_results && job.run !== null && (
        <p>This is run {job.run}. Open <a href={reportAddress(job.run)} target="_blank">the whole report</a>, or <a href={reportAddress(job.run, { format: "xlsx" })}>download it as a workbook</a>.</p>
      )}
      <details><summary>The command behind it</summary><code>{job.command}</code></details>
    </footer>
  );
}

/** `outdated` is what to say once the shop has changed. With `hasOwnFindings`, the view lists the job's errors itself. */
export function JobResult<View>({ job, part, outdated, hasOwnFindings = false, children }: {
  job: Job; part: string; outdated?: string; hasOwnFindings?: boolean; children: (view: View) => ReactNode;
}) {
  const hasView = job.state === "ended" && (job.has_results || (hasOwnFindings && job.run !== null));
  const view = useAnswer<View>(hasView ? viewPath(job, part) : null);
  if (job.state !== "ended") return <p className="loading" role="status">It is being worked out. You can leave this screen meanwhile.</p>;
  const showsFindings = !hasView || !hasOwnFindings;
  return (
    <>
      {hasView && job.is_stale && !job.is_adopted && (
        <Callout tone="ask">{outdated ?? "The shop has changed since this was worked out. Ask again before you rely on it."}</Callout>
      )}
      {showsFindings && <JobTrouble job={job} />}
      {hasView && <Loaded answer={view}>{children}</Loaded>}
      <JobFooter job={showsFindings ? job : { ...job, findings: [] }} />
    </>
  );
}

export function Adopt({ job, id, children }: { job: Job; id?: string; children: string }) {
  return <Action id={id} className="main" work={() => change("POST", `jobs/${job.id}/adopt`)}>{children}</Action>;
}

/** The last answers of a kind, whoever asked for them. A tab shows one only if its user picks it. */
export function EarlierJobs({ kind, title, shown, onShow }: { kind: string; title: string; shown?: Job; onShow: (job: Job) => void }) {
  const MOST_LISTED = 8;
  const { value } = useLiveAnswer<{ jobs: Job[] }>(withQuery("jobs", { kind }));
  const jobs = value?.jobs.filter((job) => job.id !== shown?.id && job.run !== null).slice(0, MOST_LISTED) ?? [];
  if (jobs.length === 0) return null;
  return (
    <details className="earlier" open={!shown} id={`earlier-${kind}`}>
      <summary>{title}</summary>
      <ul>
        {jobs.map((job) => (
          <li key={job.id}>
            <button type="button" className="link" onClick={() => onShow(job)}>{job.subject || `${job.title}, run ${job.run}`}</button>{" "}
            <span className="note">{basisOf(job)}{job.time && `; asked ${localTime(job.time)}`}{job.is_adopted && "; in use"}</span>
          </li>
        ))}
      </ul>
    </details>
  );
}

export function Comparison({ view, name, hasOpenFigures = false }: { view: ComparisonView; name: string; hasOpenFigures?: boolean }) {
  return (
    <div className="comparison">
      {view.words && <p className="lead">{view.words}</p>}
      {view.changes.rows.length > 0 && <Table sheet={view.changes} name={`${name}-orders`} label="The orders that change" view={linkToOrder} />}
      {view.changes.rows.length > 0 && view.chance && <p className="note">Each date is a median: the order is done by then in half of the simulated runs.</p>}
      <details open={hasOpenFigures}>
        <summary>The figures side by side</summary>
        <Table sheet={view.figures} name={`${name}-figures`} label="The figures side by side" />
        {view.notes.map((note) => <p key={note} className="note">{plain(note)}</p>)}
      </details>
    </div>
  );
}
