// What all tabs share: the shop and the jobs under way. The page asks for a short status all the time, and for the shop
// only when the status says that something has changed.
import { useSyncExternalStore } from "react";
import { asRefusal, FORBIDDEN, request } from "../api";
import type { Progress, Shop } from "../types";

const BUSY_EVERY_MS = 200;
const IDLE_EVERY_MS = 1000;

interface Server {
  shop: Shop | null;
  /** It changes whenever anything on the server does. */
  stamp: string;
  jobs: Progress[];
  trouble: string;
}

let server: Server = { shop: null, stamp: "", jobs: [], trouble: "" };
const listeners = new Set<() => void>();

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

async function look(): Promise<void> {
  let next: Server;
  try {
    const { stamp, jobs } = await request<{ stamp: string; jobs: Progress[] }>("GET", "status");
    const isSame = stamp === server.stamp && !server.trouble;
    if (isSame && JSON.stringify(jobs) === JSON.stringify(server.jobs)) return;
    next = { stamp, jobs, trouble: "", shop: isSame ? server.shop : await request<Shop>("GET", "shop") };
  } catch (error) {
    const { status, message } = asRefusal(error);
    const trouble = status === FORBIDDEN ? "Shoptwin has been started again, with another key. Open the address that it printed." : message;
    next = { ...server, jobs: [], trouble: `${trouble} What you have typed is kept.` };
  }
  server = next;
  for (const listener of listeners) listener();
}

let looking = Promise.resolve();
let endPause: (() => void) | undefined;

/** Each look waits for the one before, so that an older answer never replaces a newer. */
export function refresh(): Promise<void> {
  looking = looking.then(look);
  return looking;
}

export async function follow(): Promise<never> {
  for (;;) {
    await refresh();
    await new Promise<void>((resolve) => {
      endPause = resolve;
      setTimeout(resolve, server.jobs.length > 0 ? BUSY_EVERY_MS : IDLE_EVERY_MS);
    });
  }
}

/** Sends a request that changes something. When it ends, the page shows the server's state after it. */
export async function change<Answer>(method: string, path: string, body?: object | string): Promise<Answer> {
  try {
    return await request<Answer>(method, path, body);
  } finally {
    await refresh();
    if (server.jobs.length > 0) endPause?.();
  }
}

export function useServer(): Server {
  return useSyncExternalStore(subscribe, () => server);
}

export function useStamp(): string {
  return useSyncExternalStore(subscribe, () => server.stamp);
}

/** For a screen, which is shown only once the shop is known. */
export function useShop(): Shop {
  const shop = useSyncExternalStore(subscribe, () => server.shop);
  if (!shop) throw new Error("The shop has not been read yet.");
  return shop;
}
