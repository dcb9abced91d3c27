// What a user should settle before trusting a figure, each with the form that settles it.
import { Callout } from "../../parts/blocks";
import { takeBack } from "../../parts/changes";
import { Action, asInputTime, Field, Form, useForm } from "../../parts/form";
import { OWN_PROPOSAL } from "../../parts/last_change";
import { change } from "../../state/server";
import { useStored } from "../../state/stored";
import type { Notice, Shop } from "../../types";
import { localTime, plain } from "../../words";
import { Guesses } from "./guesses";
import { ProposalCard } from "./proposal";
import { answerTable } from "./tables";

/** What is typed here counts only once it is set. It is never sent along with a dropped file. */
export function StartForm({ start, button }: { start: string; button: string }) {
  const form = useForm("start", { start: asInputTime(start) });
  const isTyped = form.text("start") !== asInputTime(start);
  const set = async () => {
    await change("POST", "start", form.values);
    form.clear();
  };
  return (
    <Form form={form} id="start-form" className="line" onSubmit={set}>
      <Field form={form} name="start" id="start" label="The orders and their progress are as of" type="datetime-local" required />
      <button id="set-start">{isTyped ? "Set the start" : button}</button>
      {isTyped && <span className="note">Until you set it, the start stays {start}.</span>}
    </Form>
  );
}

/** This tab's proposal is shown in full. Somebody else's is only named, until the user takes it up. */
export function WaitingExports({ shop }: { shop: Shop }) {
  const [own, setOwn] = useStored<number>(OWN_PROPOSAL);
  return (
    <>
      {shop.notices.map(({ proposal, text, time }) => {
        if (proposal === undefined) return null;
        if (proposal === own || shop.is_new) return <ProposalCard key={proposal} id={proposal} isNewShop={shop.is_new} />;
        return (
          <Callout key={proposal} tone="ask">
            <div className="question">
              <p><strong>An export is waiting, and is not in use:</strong> {text}, dropped {localTime(time ?? "")}.</p>
              <button type="button" onClick={() => setOwn(proposal)}>See why</button>
            </div>
          </Callout>
        );
      })}
    </>
  );
}

function Booked({ notice, id }: { notice: Notice; id: number }) {
  const form = useForm(`booked/${id}`, { order: notice.candidates?.[0] ?? "" });
  const answer = (fields: object) => change("POST", `changes/${id}/answers`, fields);
  return (
    <div className="booked">
      <p><strong>Is this order in the export now?</strong> {notice.words}. {notice.text}</p>
      <Form form={form} className="line" onSubmit={() => answer({ answer: "exported", order: form.text("order") })}>
        <Field form={form} name="order" label="Its number in the export" suggestions={notice.candidates} required />
        <button>Yes, that is it</button>
        <Action work={() => answer({ answer: "not-yet" })}>Not yet</Action>
        <Action work={() => takeBack(id)}>It is not coming: take it back</Action>
      </Form>
    </div>
  );
}

function NoticeBody({ notice, shop }: { notice: Notice; shop: Shop }) {
  const { kind, change: id = 0 } = notice;
  const text = plain(notice.text);
  if (kind === "start-in-doubt") return <><p><strong>When was this export made?</strong> {text}</p><StartForm start={shop.facts?.start ?? ""} button="That is right" /></>;
  if (kind === "booked") return <Booked notice={notice} id={id} />;
  const table = shop.tables.find(({ file }) => file === notice.file);
  return (
    <div className="question">
      <p>
        {kind === "misfit" && <><strong>This change no longer fits:</strong> {notice.words}. </>}
        {kind === "covers" && <><strong>This change hides a newer value:</strong> {notice.words}. </>}
        {text}
      </p>
      {kind === "covers" && <Action work={() => change("POST", `changes/${id}/answers`, { answer: "keep" })}>Keep the change</Action>}
      {(kind === "misfit" || kind === "covers") && <Action work={() => takeBack(id)}>Remove the change</Action>}
      {kind === "read-as-today" && <Action work={() => change("POST", "start", { start: notice.start })}>Start on {notice.start}</Action>}
      {kind === "passed-over" && <Action work={() => change("DELETE", "tables")}>Go back to the scenario's own exports</Action>}
      {table && <Action work={() => answerTable({ kind: table.kind, table: table.file, confirmed: true })}>That is right</Action>}
    </div>
  );
}

/** These have a place of their own on the screen. */
const SHOWN_ELSEWHERE = ["waiting-export", "questions", "guesses"];

export function Notices({ shop }: { shop: Shop }) {
  return (
    <div id="notices">
      {shop.notices.filter(({ kind }) => !SHOWN_ELSEWHERE.includes(kind)).map((notice) => (
        <Callout key={`${notice.kind} ${notice.change ?? notice.text}`} tone="ask"><NoticeBody notice={notice} shop={shop} /></Callout>
      ))}
      {shop.is_sound && shop.guesses.length > 0 && <Guesses shop={shop} />}
    </div>
  );
}
