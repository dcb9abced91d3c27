import { change } from "../state/server";
import { useStored } from "../state/stored";
import type { Shop } from "../types";
import { Action } from "./form";

/** The id of the proposal that this tab has made. */
export const OWN_PROPOSAL = "proposal";

/** Tells every tab of the latest revision. Undo always says what it takes back. */
export function LastChange({ shop }: { shop: Shop }) {
  const [own] = useStored<number>(OWN_PROPOSAL);
  // For this tab, the last thing done is to drop a file that is still waiting.
  const waiting = shop.notices.find((notice) => notice.proposal === own);
  if (shop.is_new) return null;
  return (
    <div id="last-change">
      <div className="inner">
        {shop.facts && <span id="as-of">As of <strong>{shop.facts.start_text}</strong></span>}
        <span role="status" className="revision" title={shop.last_change}>Revision {shop.revision}: {shop.last_change}</span>
        {waiting && <Action id="undo" key="drop" work={() => change("DELETE", `proposals/${own}`)}>Undo: Dropped {waiting.text}</Action>}
        {!waiting && shop.undo && <Action id="undo" title={shop.undo} work={() => change("POST", "revisions/undo", { revision: shop.revision })}>Undo: {shop.undo}</Action>}
      </div>
    </div>
  );
}
