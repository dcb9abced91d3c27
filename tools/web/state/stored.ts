// What a tab has typed, chosen or asked for. It is kept in that tab's session storage, so it survives a reload and a
// change of screen, and no other tab sees it.
import { useCallback, useSyncExternalStore } from "react";

const values = new Map<string, unknown>();
const listeners = new Set<() => void>();

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function stored<Value>(key: string): Value | null {
  if (!values.has(key)) values.set(key, JSON.parse(sessionStorage.getItem(`shoptwin/${key}`) ?? "null"));
  return values.get(key) as Value | null;
}

/** Null forgets it. */
export function store(key: string, value: unknown): void {
  values.set(key, value);
  try {
    if (value === null) sessionStorage.removeItem(`shoptwin/${key}`);
    else sessionStorage.setItem(`shoptwin/${key}`, JSON.stringify(value));
  } catch {
    // The storage is full. The value then lasts until the page is reloaded.
  }
  for (const listener of listeners) listener();
}

export function useStored<Value>(key: string): [Value | null, (value: Value | null) => void] {
  return [useSyncExternalStore(subscribe, () => stored<Value>(key)), useCallback((value) => store(key, value), [key])];
}
