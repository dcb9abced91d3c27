// An empty folder: three ways to a first answer, none of which needs a text editor.
import { upload } from "../../api";
import { Card } from "../../parts/blocks";
import { Action, Choice, Field, Form, useForm, type FormState } from "../../parts/form";
import { change } from "../../state/server";
import { useStored } from "../../state/stored";
import type { Shop } from "../../types";
import { DropZone, Reading } from "./drop_zone";
import { WaitingExports } from "./notices";

interface Model {
  file: string;
  name: string;
}

const MOST_MODEL_BYTES = 100 * 2 ** 20;
/** Each value is the machine's kind, and for a mill its axes. */
const KINDS: [string, string][] = [["mill 3", "Mill, 3 axes"], ["mill 4", "Mill, 4 axes"], ["mill 5", "Mill, 5 axes"], ["lathe", "Lathe"], ["mill-turn", "Mill-turn"]];
const USUAL_TIMES = { setup_time: "30min", load_time: "1min", tool_change_time: "6s" };

function MachineRow({ form, row }: { form: FormState; row: number }) {
  return (
    <div className="line">
      <Field form={form} name={`name ${row}`} label="Name" size={12} />
      <Choice form={form} name={`kind ${row}`} label="Kind" options={KINDS} />
      <Field form={form} name={`count ${row}`} label="How many" inputMode="numeric" size={4} placeholder="1" />
      <Field form={form} name={`hourly_rate ${row}`} label="Hourly rate" inputMode="decimal" size={7} placeholder="optional" />
    </div>
  );
}

function ModelForm({ shop, model, onCancel }: { shop: Shop; model: Model; onCancel: () => void }) {
  const form = useForm("model", {
    material: shop.materials[0] ?? "", rows: "2", "name 0": "mill", "kind 0": "mill 3", "name 1": "lathe", "kind 1": "lathe", ...USUAL_TIMES,
  });
  const rows = Array.from({ length: Number(form.text("rows")) }, (_, row) => row);
  const begin = async () => {
    const times = Object.fromEntries(Object.keys(USUAL_TIMES).map((key) => [key, form.text(key)]));
    const machines = rows.filter((row) => form.text(`name ${row}`).trim()).map((row) => {
      const [kind, axes] = form.text(`kind ${row}`).split(" ");
      return { name: form.text(`name ${row}`).trim(), kind, axes, count: form.text(`count ${row}`), hourly_rate: form.text(`hourly_rate ${row}`), ...times };
    });
    await change("POST", "shop", { from: "model", file: model.file, material: form.text("material"), quantity: form.text("quantity"), due: form.text("due"), machines });
    form.clear();
    onCancel();
  };
  return (
    <Card id="model" title={`A shop for ${model.name}`} aside="Shoptwin works out its operations, tools and setups from the model. The times are estimates.">
      <Form form={form} onSubmit={begin}>
        <div className="line">
          <Choice form={form} name="material" label="Material" options={shop.materials.map((one) => [one, one])} />
          <Field form={form} name="quantity" label="Quantity" inputMode="numeric" size={7} required />
          <Field form={form} name="due" label="Due, if known" type="date" />
        </div>
        <fieldset>
          <legend>Which machines do you have? A row without a name is left out.</legend>
          {rows.map((row) => <MachineRow key={row} form={form} row={row} />)}
          <button type="button" onClick={() => form.set("rows", String(rows.length + 1))}>Add a machine</button>
        </fieldset>
        <fieldset className="line">
          <legend>How long do these take on them, as a rule?</legend>
          <Field form={form} name="setup_time" label="A changeover" size={7} />
          <Field form={form} name="load_time" label="Loading a piece" size={7} />
          <Field form={form} name="tool_change_time" label="A tool change" size={7} />
        </fieldset>
        <div className="line">
          <button className="main">{form.isBusy ? "The model is being read…" : "Plan it"}</button>
          {form.isBusy ? <Reading /> : <button type="button" onClick={onCancel}>Cancel</button>}
        </div>
      </Form>
    </Card>
  );
}

export function FirstVisit({ shop }: { shop: Shop }) {
  const [model, setModel] = useStored<Model>("model");
  const onModel = async (file: File) => setModel({ file: await upload(file, MOST_MODEL_BYTES), name: file.name });
  const isBegun = model !== null || shop.notices.length > 0;
  return (
    <div id="first-visit">
      <p className="lead">Shoptwin simulates your shop, and tells you which orders will be late, why, and what would help. To begin, it needs some work to do.</p>
      <DropZone shop={shop} onModel={onModel}>
        <strong>Drop your open orders and your routings here, or a STEP file.</strong>
        <p className="note">Exports can be as your ERP system saves them: CSV, xlsx, xls or ods. Drop them together, or one after the other.</p>
      </DropZone>
      <WaitingExports shop={shop} />
      {model && <ModelForm shop={shop} model={model} onCancel={() => setModel(null)} />}
      {!isBegun && (
        <div className="ways">
          <Card title="From two exports">
            <p><strong>Orders</strong> need a number and a part, and should have a quantity and a due date.</p>
            <p><strong>Routings</strong> need a part, a work centre and a time for each step.</p>
            <p>Shoptwin then asks what they do not say, like your shifts.</p>
          </Card>
          <Card title="From a CAD model">
            <p>Drop the STEP file of one part, and name a few machines. Shoptwin plans its setups, and says when an order of it would be done.</p>
          </Card>
          <Card title="Just look around">
            <p>Try every screen on a small made-up shop. It becomes this folder's scenario, so use another folder for your own shop afterwards.</p>
            <Action id="example" work={() => change("POST", "shop", { from: "example" })}>Open the made-up shop</Action>
          </Card>
        </div>
      )}
    </div>
  );
}
