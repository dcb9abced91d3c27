// The list of what the page has laid over the scenario.
import { withQuery } from "../api";
import { change as send } from "../state/server";
import type { Change, Shop } from "../types";
import { localTime, plain } from "../words";
import { Card } from "./blocks";
import { Action } from "./form";

const STANDINGS: Record<Change["standing"], string> = { "in-force": "", exported: "In the export", over: "Over", misfit: "Left out", unknown: "" };

export function takeBack(id: number, withGroup = false): Promise<unknown> {
  return send("DELETE", withQuery(`changes/${id}`, withGroup ? { with_group: "true" } : {}));
}

function Words({ change }: { change: Change }) {
  return (
    <span className="words">
      {STANDINGS[change.standing] && <span className={`badge ${change.standing}`}>{STANDINGS[change.standing]}</span>} {change.words}
      {change.note && <span className="note"> {plain(change.note)}</span>}
    </span>
  );
}

/** Changes that were adopted together can be taken back together or one by one. */
function Group({ changes }: { changes: Change[] }) {
  const [first] = changes;
  if (!first) return null;
  const when = <span className="note">{localTime(first.time)}</span>;
  if (changes.length === 1) {
    return <li><Words change={first} />{when}<Action aria-label={`Take back: ${first.words}`} work={() => takeBack(first.id)}>Take back</Action></li>;
  }
  return (
    <li>
      <strong className="words">{first.title}</strong>{when}
      <Action aria-label={`Take back: ${first.title}`} work={() => takeBack(first.id, true)}>Take back all</Action>
      <ul>{changes.map((one) => <li key={one.id}><Words change={one} /><Action aria-label={`Take back: ${one.words}`} work={() => takeBack(one.id)}>Take back</Action></li>)}</ul>
    </li>
  );
}

function List({ changes }: { changes: Change[] }) {
  const groups = new Map<string, Change[]>();
  for (const one of changes) {
    const key = one.group === null ? `change ${one.id}` : `group ${one.group}`;
    groups.set(key, [...groups.get(key) ?? [], one]);
  }
  return <ul className="changes-made">{[...groups].reverse().map(([key, group]) => <Group key={key} changes={group} />)}</ul>;
}

export function ChangesCard({ shop }: { shop: Shop }) {
  if (shop.changes.length === 0) return null;
  const over = shop.changes.filter((one) => one.standing === "over");
  return (
    <Card id="changes" title="Changes made here" aside={`They lie above the exports. ${shop.scenario} itself is never changed.`}>
      <List changes={shop.changes.filter((one) => one.standing !== "over")} />
      {over.length > 0 && <details><summary>Those that are over ({over.length})</summary><List changes={over} /></details>}
    </Card>
  );
}
