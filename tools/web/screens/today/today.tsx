// The screen Today: the morning's export, whatever is still to be settled, and the orders that need attention.
import { Callout, errorsAmong, Findings } from "../../parts/blocks";
import { ChangesCard } from "../../parts/changes";
import { useShop } from "../../state/server";
import { counted } from "../../words";
import { DropZone } from "./drop_zone";
import { FirstVisit } from "./first_visit";
import { Forecast } from "./forecast";
import { MissingThings } from "./missing_things";
import { Notices, WaitingExports } from "./notices";
import { answerTable, TableQuestions, TablesCard } from "./tables";
import { patchShop } from "../shop/saving";

export function TodayScreen() {
  const shop = useShop();
  if (shop.is_new) return <FirstVisit shop={shop} />;
  const errors = errorsAmong(shop.messages);
  return (
    <>
      <DropZone shop={shop} />
      <WaitingExports shop={shop} />
      {!shop.is_sound && (
        <Callout tone="bad" id="scenario-errors">
          <strong>The shop has {counted(errors.length, "error")}, so nothing new can be worked out.</strong> Answer the questions below, drop a corrected
          export, or correct the file. This page notices when a file is saved.
          <Findings each={errors} />
        </Callout>
      )}
      <MissingThings missing={shop.missing} tables={shop.tables} onAdd={(overlay) => patchShop(shop.revision, overlay)} onAnswer={answerTable} />
      <Notices shop={shop} />
      {shop.tables.map((table) => <TableQuestions key={table.kind + table.file} table={table} questions={table.questions} onAnswer={answerTable} />)}
      <Forecast shop={shop} />
      <TablesCard shop={shop} />
      <ChangesCard shop={shop} />
    </>
  );
}
