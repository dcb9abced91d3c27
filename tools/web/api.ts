// Requests to the server. Addresses are relative, so the page also works in a folder of a proxy's site.
import type { Finding } from "./types";

export const API = "api/v1/";
export const STALE = 409;
export const NOT_FOUND = 404;
export const FORBIDDEN = 403;

/** A request that was not done. Its findings are for the user. */
export class Refusal extends Error {
  constructor(readonly status: number, readonly findings: Finding[]) {
    super(findings[0]?.message);
  }
}

export function refusalSaying(message: string, status = 0): Refusal {
  return new Refusal(status, [{ severity: "error", message }]);
}

export function asRefusal(error: unknown): Refusal {
  return error instanceof Refusal ? error : refusalSaying(String(error));
}

/** A body is a file, JSON as text, or a value to be sent as JSON. */
export async function request<Answer>(method: string, path: string, body?: object | string): Promise<Answer> {
  const sent = body === undefined || typeof body === "string" || body instanceof Blob ? body : JSON.stringify(body);
  const response = await fetch(API + path, { method, body: sent }).catch(() => {
    throw refusalSaying("Shoptwin does not answer. Is it still running?");
  });
  // A proxy's refusal is no JSON.
  const answer: unknown = await response.json().catch(() => null);
  if (response.ok && answer !== null) return answer as Answer;
  const findings = (answer as { findings?: Finding[] } | null)?.findings;
  throw findings ? new Refusal(response.status, findings) : refusalSaying(`The server said ${response.status} ${response.statusText}.`, response.status);
}

export function withQuery(path: string, query: Record<string, string | number>): string {
  const text = new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)])).toString();
  return text ? `${path}?${text}` : path;
}

/** Gives the name by which later requests know the file. */
export async function upload(file: File, mostBytes: number): Promise<string> {
  const MIB = 2 ** 20;
  // The server refuses it too, but a browser may not wait for that answer.
  if (file.size > mostBytes) throw refusalSaying(`${file.name} is larger than ${mostBytes / MIB} MiB, which is the limit. Export fewer rows or columns.`);
  return (await request<{ file: string }>("POST", withQuery("files", { name: file.name }), file)).file;
}
