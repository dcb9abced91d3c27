// Reading from the server. The last answers are kept, so a screen that was seen before is there at once.
import { useEffect, useState } from "react";
import { asRefusal, NOT_FOUND, request, withQuery, type Refusal } from "../api";
import type { Job } from "../types";
import { change, useStamp } from "./server";
import { useStored } from "./stored";

const MOST_KEPT = 40;

export interface Answer<Value> {
  value?: Value;
  refusal?: Refusal;
}

interface Kept {
  version: string;
  /** Until the answer for this version has come, it is the one for the version before. */
  answer: Answer<unknown>;
  coming: Promise<void>;
}

const kept = new Map<string, Kept>();

/** Asks for the path, unless that has been done for this version. */
export function load(path: string, version = ""): Promise<Answer<unknown>> {
  const old = kept.get(path);
  const isCurrent = old?.version === version && !old.answer.refusal;
  const entry: Kept = old && isCurrent ? old : { version, answer: { value: old?.answer.value }, coming: Promise.resolve() };
  if (!isCurrent) {
    entry.coming = request("GET", path).then(
      (value) => { entry.answer = { value }; },
      // What was shown stays while the server is away, and with it the forms that are being filled in.
      (error: unknown) => { entry.answer = { refusal: asRefusal(error), value: asRefusal(error).status === 0 ? entry.answer.value : undefined }; });
  }
  // A Map keeps the order of insertion, so the one that was used longest ago comes first.
  kept.delete(path);
  kept.set(path, entry);
  if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value ?? "");
  return entry.coming.then(() => entry.answer);
}

/** For what never changes, or only with `version`. Without a path, there is no answer. */
export function useAnswer<Value>(path: string | null, version = ""): Answer<Value> {
  const [last, setLast] = useState<{ path: string; answer: Answer<unknown> }>();
  useEffect(() => {
    if (path === null) return;
    let isWanted = true;
    void load(path, version).then(() => isWanted && setLast({ path, answer: kept.get(path)?.answer ?? {} }));
    return () => { isWanted = false; };
  }, [path, version]);
  const answer = path === null ? {} : kept.get(path)?.answer ?? (last?.path === path ? last.answer : {});
  return answer as Answer<Value>;
}

/** For what may change with anything on the server. */
export function useLiveAnswer<Value>(path: string | null): Answer<Value> {
  return useAnswer<Value>(path, useStamp());
}

export function viewPath(job: Job, part: string, more: Record<string, string | number> = {}): string {
  return withQuery(`jobs/${job.id}/view`, { part, ...more });
}

/** The job that this tab has last asked for under this key. Another tab's question never takes its place. */
export function useOwnJob(key: string): { job?: Job; start: (fields: object) => Promise<void>; show: (job: Job) => void } {
  const [id, setId] = useStored<number>(`job/${key}`);
  const { value, refusal } = useLiveAnswer<Job>(id === null ? null : `jobs/${id}`);
  useEffect(() => {
    if (refusal?.status === NOT_FOUND) setId(null);
  }, [refusal, setId]);
  return {
    job: value,
    start: async (fields) => setId((await change<Job>("POST", "jobs", fields)).id),
    show: (job) => setId(job.id),
  };
}
