import { change, useServer } from "../state/server";
import type { Progress } from "../types";
import { Action } from "./form";

function JobRow({ job }: { job: Progress }) {
  const isStopping = job.work === "Stopping";
  return (
    <div className="job" title={job.command}>
      <strong>{job.title}</strong>
      <span className="work" role="status">{job.work}</span>
      <progress max={1} value={job.share ?? undefined} aria-label={`Progress of ${job.title}`} />
      <span className="news">{job.news}</span>
      <Action id={`stop-${job.id}`} work={() => change("POST", `jobs/${job.id}/stop`, { at_once: isStopping })}>
        {job.keeps_best ? "Stop, and keep the best" : isStopping ? "Stop at once" : "Stop"}
      </Action>
    </div>
  );
}

/** All jobs under way, whichever tab has started them. */
export function JobsBar() {
  const { jobs } = useServer();
  return <div id="jobs" role="region" aria-label="Jobs under way">{jobs.map((job) => <JobRow key={job.id} job={job} />)}</div>;
}
