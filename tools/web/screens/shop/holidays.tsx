import { asRefusal, refusalSaying } from "../../api";
import { Card } from "../../parts/blocks";
import { Field, Form, Ticks, useForm } from "../../parts/form";
import { onNewest, placed } from "./draft_form";
import { patchShop, type Scenario } from "./saving";
import { entriesOf, mapOf, nested, valueAt } from "./values";

/** A holiday closes most calendars at once, so it has a form of its own. */
export function Holidays({ scenario }: { scenario: Scenario }) {
  const calendars = entriesOf(valueAt(scenario.root, ["calendars"])).filter(([, calendar]) => valueAt(calendar, ["shifts"])).map(([name]) => name);
  const form = useForm("holiday", { calendars });
  const add = async () => {
    const [from, to] = [form.text("from"), form.text("to")];
    if (form.list("calendars").length === 0) throw refusalSaying("Tick the calendars that are closed then.");
    const closed = mapOf({ closed: mapOf({ add: [to ? mapOf({ from, to }) : from] }) });
    const overlay = nested(["calendars"], { entries: form.list("calendars").map((name) => [name, closed]) });
    await onNewest(scenario, ({ revision }) => patchShop(revision, overlay, `Closed ${to ? `from ${from} to ${to}` : `on ${from}`}: ${form.list("calendars").join(", ")}`))
      .catch((error: unknown) => { throw placed(asRefusal(error)); });
    form.clear("from", "to");
  };
  if (calendars.length === 0) return null;
  return (
    <Card id="holidays" title="Add a holiday" aside="Shifts that begin on these days do not run.">
      <Form form={form} className="line" onSubmit={add}>
        <Field form={form} name="from" label="First day" type="date" required />
        <Field form={form} name="to" label="Last day, if several" type="date" />
        <Ticks form={form} name="calendars" label="In the calendars" options={calendars} />
        <button className="main">Add the holiday</button>
      </Form>
    </Card>
  );
}
