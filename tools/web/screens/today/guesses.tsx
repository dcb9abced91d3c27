// A new shop's guesses in one form. Saving it settles them all, also those that were right.
import { Card } from "../../parts/blocks";
import { Field, fieldAt, Form, Tick, Ticks, useForm, WEEKDAYS, WORKDAYS, type FormState, type Values } from "../../parts/form";
import { Link } from "../../state/address";
import type { Shop } from "../../types";
import { OWN_ZONE } from "../../words";
import { patchShop, TIME_ZONES } from "../shop/saving";
import { mapOf, withValueAt, type Overlay, type Value } from "../shop/values";

type Guess = Shop["guesses"][number];

const COUNTED_SECTIONS: [string, string][] = [
  ["machines", "How many machines does each work centre have?"], ["crews", "How many people does each crew have?"], ["fixtures", "How many of each fixture are there?"],
];

/** A calendar's guess is one shift, whose keys are the fields. */
const shiftField = (path: string[], key: string) => fieldAt(...path, "0", key);
const holidaysField = (path: string[]) => fieldAt(...path.slice(0, -1), "closed");

function defaultsFor(guesses: Guess[]): Values {
  return Object.fromEntries(guesses.flatMap(({ path, value }): [string, Values[string]][] => {
    if (path[0] !== "calendars") return [[fieldAt(...path), path[0] === "timezone" ? OWN_ZONE : value]];
    return [[shiftField(path, "days"), WORKDAYS], [shiftField(path, "from"), "06:00"], [shiftField(path, "to"), "14:00"]];
  }));
}

function overlayFrom(form: FormState, guesses: Guess[]): Overlay {
  let overlay: Value = mapOf({});
  for (const { path } of guesses) {
    if (path[0] === "calendars") {
      // A list takes the place of the guessed one, so the real shift is not added to it.
      overlay = withValueAt(overlay, path, [mapOf({ days: form.list(shiftField(path, "days")), from: form.text(shiftField(path, "from")), to: form.text(shiftField(path, "to")) })]);
      const holidays = form.text(holidaysField(path)).split(/[,;\s]+/).filter(Boolean);
      if (holidays.length > 0) overlay = withValueAt(overlay, [...path.slice(0, -1), "closed"], holidays);
    } else {
      overlay = withValueAt(overlay, path, form.values[fieldAt(...path, "supplier")] ? "unlimited" : form.text(fieldAt(...path)));
    }
  }
  return overlay;
}

function Counts({ form, guesses, question }: { form: FormState; guesses: Guess[]; question: string }) {
  if (guesses.length === 0) return null;
  return (
    <fieldset className="counts">
      <legend>{question}</legend>
      {guesses.map(({ path }) => (
        <div key={path[1]} className="line">
          <Field form={form} name={fieldAt(...path)} label={path[1] ?? ""} inputMode="numeric" size={4} required disabled={form.values[fieldAt(...path, "supplier")] === true} />
          {path[0] === "machines" && <Tick form={form} name={fieldAt(...path, "supplier")} label="Supplier" />}
        </div>
      ))}
    </fieldset>
  );
}

export function Guesses({ shop }: { shop: Shop }) {
  const form = useForm("guesses", defaultsFor(shop.guesses));
  const inSection = (section: string) => shop.guesses.filter(({ path }) => path[0] === section);
  const save = async () => {
    await patchShop(shop.revision, overlayFrom(form, shop.guesses), "Settled the guesses about machines and hours");
    form.clear();
  };
  return (
    <Card id="guesses" title="Tell Shoptwin what it had to guess" aside="Until you do, the figures below mean little.">
      <Form form={form} onSubmit={save}>
        {inSection("calendars").map(({ path }, _, all) => (
          <fieldset key={path[1]} className="line">
            <legend>{all.length === 1 ? "When does the shop work?" : `What are the hours of the calendar ${path[1]}?`}</legend>
            <Field form={form} name={shiftField(path, "from")} label="From" type="time" required />
            <Field form={form} name={shiftField(path, "to")} label="To" type="time" required />
            <Ticks form={form} name={shiftField(path, "days")} label="Days" options={WEEKDAYS} />
            <Field form={form} name={holidaysField(path)} label="Holidays" placeholder="like 2027-05-01, 2027-12-24" size={26} />
          </fieldset>
        ))}
        {inSection("timezone").length > 0 && <div className="line"><Field form={form} name={fieldAt("timezone")} label="Time zone" suggestions={TIME_ZONES} required /></div>}
        {COUNTED_SECTIONS.map(([section, question]) => <Counts key={section} form={form} guesses={inSection(section)} question={question} />)}
        <div className="line">
          <button className="main">Save, and forecast again</button>
          <span className="note">A supplier takes any number of lots at once. More shifts, crews and rates are under <Link screen="shop">Shop</Link>.</span>
        </div>
      </Form>
    </Card>
  );
}
