import { useEffect, useState, type ReactNode } from "react";
import { request, upload } from "../../api";
import { Action, Choice, Failure, useForm } from "../../parts/form";
import { OWN_PROPOSAL } from "../../parts/last_change";
import { change } from "../../state/server";
import { store, stored } from "../../state/stored";
import type { Outcome, Shop } from "../../types";

const TABLE_ENDINGS = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods";
const HOLDS: [string, string][] = [
  ["", "what its headers say"], ["orders", "orders"], ["routings", "routings"], ["machines", "work centres"], ["tools", "tools"], ["demand", "a sales forecast"],
];

/** A proposal that still waits is this tab's to settle. */
export function noteOutcome(outcome: Outcome): void {
  store(OWN_PROPOSAL, outcome.is_used ? null : outcome.id);
}

/** A large workbook or a model can take a while. */
export function Reading() {
  return <span className="reading"><progress aria-label="Reading" /> <Action id="stop-reading" work={() => request("POST", "files/stop")}>Stop</Action></span>;
}

/** Gives whether files are being dragged over the page. Anywhere will do, since a near miss would open the file in the browser. */
function useDroppedFiles(take: (files: File[]) => void): boolean {
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    const ending = new AbortController();
    const on = (name: "dragover" | "dragleave" | "drop", act?: (event: DragEvent) => void) => document.addEventListener(name, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(name === "dragover");
      act?.(event);
    }, { signal: ending.signal });
    on("dragover");
    on("dragleave");
    on("drop", (event) => take([...event.dataTransfer?.files ?? []]));
    return () => ending.abort();
  });
  return isDragging;
}

/** With `onModel`, it takes a STEP file too. */
export function DropZone({ shop, onModel, children }: { shop: Shop; onModel?: (file: File) => Promise<void>; children?: ReactNode }) {
  const form = useForm("drop");
  const take = (files: File[]) => files.length > 0 && form.run(async () => {
    const model = files.find((file) => /\.(step|stp|p21)$/i.test(file.name));
    if (model && onModel) return onModel(model);
    const names = [];
    for (const file of files) names.push(await upload(file, shop.most_table_bytes));
    // The files join this tab's waiting export, as when new orders need new routings.
    noteOutcome(await change<Outcome>("POST", "proposals", { file: names, holds: form.text("holds"), proposal: stored(OWN_PROPOSAL) }));
    form.clear();
  });
  const isDragging = useDroppedFiles(take);
  return (
    <div id="drop" className={isDragging ? "is-target" : ""} aria-busy={form.isBusy}>
      <div className="words">
        {children ?? <><strong>Drop a new export here.</strong> <span className="note">It is read, checked and compared with the one in use before it counts.</span></>}
      </div>
      <Choice form={form} name="holds" label="It holds" options={HOLDS} />
      <label className="button picker">
        {form.isBusy ? "Reading…" : "Choose files"}
        <input id="files" type="file" multiple accept={onModel ? `${TABLE_ENDINGS},.step,.stp,.p21` : TABLE_ENDINGS} onChange={(event) => {
          take([...event.target.files ?? []]);
          event.target.value = "";
        }} />
      </label>
      {form.isBusy && <Reading />}
      <Failure refusal={form.refusal} />
    </div>
  );
}
