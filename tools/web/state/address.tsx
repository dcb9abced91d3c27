// The address says which screen is shown, so that Back, a reload and a bookmark all work.
import { useMemo, useSyncExternalStore, type AnchorHTMLAttributes, type MouseEvent } from "react";
import { withQuery } from "../api";

type Query = Record<string, string | number>;

function subscribe(listener: () => void): () => void {
  addEventListener("popstate", listener);
  return () => removeEventListener("popstate", listener);
}

export function useAddress(): { screen: string; query: URLSearchParams } {
  const text = useSyncExternalStore(subscribe, () => location.href);
  return useMemo(() => {
    const address = new URL(text);
    return { screen: address.pathname.split("/").at(-1) ?? "", query: address.searchParams };
  }, [text]);
}

export function goTo(screen: string, query: Query = {}): void {
  const isOtherScreen = !location.pathname.endsWith(`/${screen}`);
  history.pushState(null, "", withQuery(screen, query));
  dispatchEvent(new PopStateEvent("popstate"));
  if (isOtherScreen) scrollTo(0, 0);
}

export function Link({ screen, query = {}, ...rest }: { screen: string; query?: Query } & AnchorHTMLAttributes<HTMLAnchorElement>) {
  const onClick = (event: MouseEvent) => {
    // With a key held down, the user wants a new tab or window.
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    goTo(screen, query);
  };
  return <a href={withQuery(screen, query)} onClick={onClick} {...rest} />;
}

/** The cookie has the key from now on, so it need not stay in the address bar or in a copied link. */
export function hideKey(): void {
  const address = new URL(location.href);
  address.searchParams.delete("key");
  history.replaceState(null, "", address);
}
