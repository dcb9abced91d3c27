// How each table is read, and the forms that change it.
import { Callout, Card, Warnings } from "../../parts/blocks";
import { Action, Choice, Form, useForm } from "../../parts/form";
import { sheetOf, Table } from "../../parts/table";
import { change } from "../../state/server";
import type { Outcome, Question, ReadTable, Sheet, Shop } from "../../types";
import { fileName, labelFor, plainAboutTable, tableInWords } from "../../words";
import { noteOutcome } from "./drop_zone";
import { StartForm } from "./notices";

/** Sends an answer about a table, either for the shop in use or for a proposal. */
export type OnAnswer = (fields: object) => Promise<unknown>;

export const answerTable: OnAnswer = async (fields) => {
  const outcome = await change<Outcome>("POST", "tables/answers", fields);
  if (!outcome.is_used) noteOutcome(outcome);
};

type TableName = Pick<ReadTable, "kind" | "file">;

/** More choices than this are a list to pick from. */
const MOST_BUTTONS = 3;

function TableQuestion({ table, question, onAnswer }: { table: TableName; question: Question; onAnswer: OnAnswer }) {
  const form = useForm(`question/${table.kind}/${question.what}`);
  const send = async (setting: string) => {
    await onAnswer(setting ? { kind: table.kind, table: table.file, answer: setting } : { despite: question.what });
    form.clear();
  };
  return (
    <Callout tone="ask">
      <div className="question">
        <p>In the {tableInWords(table.kind)}, {plainAboutTable(question.what)}.</p>
        {question.choices.length <= MOST_BUTTONS
          ? question.choices.map(({ words, setting }) => <Action key={words} work={() => send(setting)}>{plainAboutTable(words)}</Action>)
          : (
            <Form form={form} className="line" onSubmit={() => send(form.text("answer"))}>
              <Choice form={form} name="answer" label="Answer" required options={question.choices.map(({ words, setting }) => [setting, plainAboutTable(words)])} />
              <button>Use this answer</button>
            </Form>
          )}
      </div>
    </Callout>
  );
}

export function TableQuestions({ table, questions, onAnswer }: { table: TableName; questions: Question[]; onAnswer: OnAnswer }) {
  return <>{questions.map((question) => <TableQuestion key={question.what} table={table} question={question} onAnswer={onAnswer} />)}</>;
}

const UNITS: [string, string][] = [
  ["s", "seconds"], ["min", "minutes"], ["h", "hours"], ["d", "days"], ["min/100", "minutes per 100 pieces"], ["h/100", "hours per 100 pieces"],
];

const withLabels = (sheet: Sheet): Sheet => ({ ...sheet, columns: sheet.columns.map((column) => ({ ...column, label: labelFor(column.key) })) });

export function TableDetails({ table, onAnswer }: { table: ReadTable; onAnswer: OnAnswer }) {
  const meaning = useForm(`meaning/${table.kind}`);
  const unit = useForm(`unit/${table.kind}`);
  const dates = useForm(`dates/${table.kind}`);
  const decimal = useForm(`decimal/${table.kind}`);
  const sending = (form: typeof meaning) => async () => {
    await onAnswer({ kind: table.kind, table: table.file, ...form.values });
    form.clear();
  };
  const headers = (columns: ReadTable["columns"]) => columns.map(({ header }): [string, string] => [header, header]);
  const times = table.columns.filter((column) => column.is_time);
  const columns = table.columns.map((column) => [column.header, column.keys.length > 0 ? column.keys.map(labelFor).join(", ") : plainAboutTable(column.use), column.unit]);
  return (
    <details className="table" data-kind={table.kind}>
      <summary><strong>{fileName(table.file)}</strong>{table.sheet && `, sheet ${table.sheet}`}: {plainAboutTable(table.summary)}</summary>
      {table.skipped.map((note) => <p key={note} className="note">{plainAboutTable(note)}</p>)}
      <div className="columns">
        <Table sheet={sheetOf(["Column", "Read as", "Unit"], columns)} name={`columns-of-${table.kind}`} label="How each column is read" />
        <div>
          <Form form={meaning} className="line meaning" onSubmit={sending(meaning)}>
            <Choice form={meaning} name="column" label="Read the column" required options={headers(table.columns)} />
            <Choice form={meaning} name="meaning" label="as" required options={[["nothing", "Nothing"], ...table.fields.map((key): [string, string] => [key, labelFor(key)])]} />
            <button>Set</button>
          </Form>
          {times.length > 0 && (
            <Form form={unit} className="line unit" onSubmit={sending(unit)}>
              <Choice form={unit} name="column" label="The times in" required options={headers(times)} />
              <Choice form={unit} name="unit" label="are" required options={UNITS} />
              <button>Set</button>
            </Form>
          )}
          <Form form={dates} className="line" onSubmit={sending(dates)}>
            <Choice form={dates} name="dates" label="In a date like 03/04/2027" required options={[["day-first", "the day is first"], ["month-first", "the month is first"]]} />
            <button>Set</button>
          </Form>
          <Form form={decimal} className="line" onSubmit={sending(decimal)}>
            <Choice form={decimal} name="decimal" label="Numbers have" required options={[["point", "a decimal point"], ["comma", "a decimal comma"]]} />
            <button>Set</button>
          </Form>
        </div>
      </div>
      {table.first_rows && <><h3>The first rows, as understood</h3><Table sheet={withLabels(table.first_rows)} name={`first-rows-of-${table.kind}`} label="The first rows" /></>}
    </details>
  );
}

export function TablesCard({ shop }: { shop: Shop }) {
  const asksAbove = shop.notices.some((notice) => notice.kind === "start-in-doubt");
  return (
    <Card id="exports" title={shop.tables.length > 0 ? "The exports in use" : "The start"}>
      {shop.facts && !asksAbove && <StartForm start={shop.facts.start} button="Set the start" />}
      {shop.tables.map((table) => <TableDetails key={table.kind + table.file} table={table} onAnswer={answerTable} />)}
      <Warnings among={shop.messages} />
      {!shop.has_own_exports && <p className="line"><Action id="forget" work={() => change("DELETE", "tables")}>Go back to the exports and start that {shop.scenario} names</Action></p>}
    </Card>
  );
}
