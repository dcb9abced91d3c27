// An export that is waiting, with all that speaks against it.
import { NOT_FOUND } from "../../api";
import { Callout, errorsAmong, Findings, isTable, Loaded } from "../../parts/blocks";
import { Action } from "../../parts/form";
import { useLiveAnswer } from "../../state/answers";
import { change } from "../../state/server";
import type { Outcome, Proposal, Question } from "../../types";
import { counted, plainAboutTable, tableInWords } from "../../words";
import { overlayText, type Overlay } from "../shop/values";
import { noteOutcome } from "./drop_zone";
import { MissingThings } from "./missing_things";
import { TableDetails, TableQuestions } from "./tables";

function Review({ proposal, isNewShop }: { proposal: Proposal; isNewShop: boolean }) {
  const post = async (path: string, body: object | string) => noteOutcome(await change<Outcome>("POST", `proposals/${proposal.id}/${path}`, body));
  const onAnswer = (fields: object) => post("answers", fields);
  const onAdd = (overlay: Overlay) => post("answers", `{"overlay":${overlayText(overlay)}}`);
  const openIn = (table: Proposal["review"][number]): Question[] => [...table.doubts ?? [], ...table.questions ?? []];
  const open = proposal.review.flatMap(openIn).map((question) => question.what);
  const blocked = proposal.can_be_used ? [] : proposal.read_tables;
  const hasQuestions = blocked.some((table) => table.questions.length > 0);
  // A name that is missing has a form of its own below, and so has a setting that no longer fits the export.
  const errors = errorsAmong(proposal.messages).filter((error) =>
    !proposal.missing.some(({ name }) => name === error.unknown) && (!hasQuestions || isTable(error.file ?? "")));
  const names = proposal.tables.map(({ name }) => name).filter((name, i, all) => all.indexOf(name) === i);
  return (
    <>
      <header>
        <h2>{names.length === 0 ? "Your answer is not in use yet" : `${names.join(" and ")} ${names.length === 1 ? "is" : "are"} not in use yet`}</h2>
        {!isNewShop && <p className="aside">Until you settle this, every figure is from the exports before.</p>}
      </header>
      {proposal.waits_for && (
        <Callout tone="info" id="waits-for">
          Shoptwin has the {proposal.tables.map(({ kind }) => tableInWords(kind)).join(" and the ")}. <strong>Now drop the {proposal.waits_for}.</strong>
        </Callout>
      )}
      {proposal.review.map((table) => (
        <div key={table.kind}>
          <p>{plainAboutTable(table.summary)}{Boolean(table.new || table.gone) && `. Compared with the export in use, ${table.new} ${table.new === 1 ? "is" : "are"} new and ${table.gone} gone`}.</p>
          <TableQuestions table={table} questions={openIn(table)} onAnswer={onAnswer} />
        </div>
      ))}
      <MissingThings missing={proposal.missing} tables={proposal.read_tables} onAdd={onAdd} onAnswer={onAnswer} />
      {blocked.map((table) => <TableQuestions key={table.kind + table.file} table={table} questions={table.questions.filter(({ what }) => !open.includes(what))} onAnswer={onAnswer} />)}
      {!proposal.can_be_used && errors.length > 0 && (
        <Callout tone="bad">
          <strong>{counted(errors.length, "error")} {errors.length === 1 ? "keeps" : "keep"} it from being used.</strong>{" "}
          {hasQuestions ? "Answer the questions above, or correct" : "Correct"} the file and drop it again.
          <Findings each={errors} />
        </Callout>
      )}
      {proposal.read_tables.filter((table) => proposal.tables.some(({ file }) => file === table.file))
        .map((table) => <TableDetails key={table.kind} table={table} onAnswer={onAnswer} />)}
      <div className="line">
        <Action id="discard" work={() => change("DELETE", `proposals/${proposal.id}`)}>Discard it</Action>
        {proposal.can_be_used && <Action id="use-anyway" work={() => post("use", { despite: open })}>{open.length > 0 ? "It is right: use it as it is" : "Use it"}</Action>}
      </div>
    </>
  );
}

export function ProposalCard({ id, isNewShop }: { id: number; isNewShop: boolean }) {
  const answer = useLiveAnswer<Proposal>(`proposals/${id}`);
  if (answer.refusal?.status === NOT_FOUND) return null;
  return (
    <section className="card proposal">
      <Loaded answer={answer}>{(proposal) => <Review proposal={proposal} isNewShop={isNewShop} />}</Loaded>
      {answer.refusal && <Action work={() => change("DELETE", `proposals/${id}`)}>Discard it</Action>}
    </section>
  );
}
