// The forms of the screen What if. Each adds one change to a variant.
import type { ReactNode } from "react";
import { asInputTime, Choice, Field, Form, Tick, Ticks, useForm, WEEKDAYS, WORKDAYS, type FormState, type Values } from "../parts/form";
import { Link } from "../state/address";
import { change } from "../state/server";
import { useStored } from "../state/stored";
import type { Counted, Facts, Shop } from "../types";

interface Kind {
  name: string;
  title: string;
  hasPrice: boolean;
  /** What it needs and the shop may lack, as a section of the screen Shop. */
  needs?: "crews" | "fixtures";
  defaults: (facts: Facts, typed: Values) => Values;
  fields: (form: FormState, facts: Facts) => ReactNode;
}

const withCounts = (things: Counted[]) => things.map(({ name, count }): [string, string] => [name, `${name} (now ${count})`]);

function countKind(name: string, title: string, section: "machines" | "crews" | "fixtures", which: string, count: string): Kind {
  return {
    name, title, hasPrice: true, needs: section === "machines" ? undefined : section,
    defaults: (facts, typed) => {
      const thing = facts[section].find((one) => one.name === typed.which) ?? facts[section][0];
      // One more is what most people came to try.
      return { which: thing?.name ?? "", count: String(typeof thing?.count === "number" ? thing.count + 1 : 1) };
    },
    fields: (form, facts) => (
      <>
        <Choice form={form} name="which" label={which} options={withCounts(facts[section])} onChosen={() => form.clear("count")} />
        {!form.values.supplier && <Field form={form} name="count" label={count} inputMode="numeric" size={6} required />}
        {section === "machines" && <Tick form={form} name="supplier" label="It is a supplier, who takes any number of lots at once" />}
      </>
    ),
  };
}

function Hours({ form, facts }: { form: FormState; facts: Facts }) {
  return (
    <>
      <Ticks form={form} name="machine" label="Work centres" options={facts.machines.map(({ name }) => name)} />
      {facts.crews.length > 0 && (
        <>
          <Field form={form} name="people" label="People who work these hours" inputMode="numeric" size={6} required />
          <Field form={form} name="wage" label="Hourly wage of each" inputMode="decimal" size={8} placeholder="optional" />
          <Tick form={form} name="can_set_up" label="They can also stand in for setters" />
        </>
      )}
    </>
  );
}

const peopleFor = (facts: Facts): Values => ({ people: facts.crews.length > 0 ? "1" : "0", can_set_up: true });

function Period({ form, lead }: { form: FormState; lead: string }) {
  return <><Field form={form} name="from" label={`${lead} from`} type="datetime-local" required /><Field form={form} name="to" label="Until" type="datetime-local" required /></>;
}

const MACHINE = countKind("machine", "Machine", "machines", "Work centre", "New number of machines");
const KINDS: Kind[] = [
  MACHINE,
  countKind("person", "Person", "crews", "Crew", "New number of people"),
  {
    name: "shift", title: "Shift", hasPrice: true,
    defaults: (facts) => ({ from: "22:00", to: "06:00", day: WORKDAYS, ...peopleFor(facts) }),
    fields: (form, facts) => (
      <>
        <Field form={form} name="from" label="An extra shift from" type="time" required />
        <Field form={form} name="to" label="Until" type="time" required />
        <Ticks form={form} name="day" label="It begins on" options={WEEKDAYS} />
        <Hours form={form} facts={facts} />
      </>
    ),
  },
  {
    name: "overtime", title: "Overtime", hasPrice: true,
    defaults: (facts) => ({ from: `${facts.next_saturday}T06:00`, to: `${facts.next_saturday}T14:00`, ...peopleFor(facts) }),
    fields: (form, facts) => <><Period form={form} lead="Overtime" /><Hours form={form} facts={facts} /></>,
  },
  countKind("fixture", "Fixture", "fixtures", "Fixture", "New number of copies"),
  {
    name: "order", title: "Rush order", hasPrice: false,
    defaults: () => ({ first: true }),
    fields: (form, facts) => (
      <>
        <Field form={form} name="part" label="Part" suggestions={facts.parts.map(({ name }) => name)} required />
        <Field form={form} name="quantity" label="Quantity" inputMode="numeric" size={8} required />
        <Field form={form} name="due" label="Due date" type="date" required />
        <Field form={form} name="name" label="Order's name" size={12} placeholder="optional" />
        <Tick form={form} name="first" label="It goes ahead of all others" />
      </>
    ),
  },
  {
    name: "breakdown", title: "Breakdown", hasPrice: false,
    defaults: (facts, typed) => {
      const machine = facts.machines.find((one) => one.name === typed.which) ?? facts.machines[0];
      return { which: machine?.name ?? "", member: machine?.count === "unlimited" ? "" : "1", from: asInputTime(facts.start), to: asInputTime(facts.day_after_start) };
    },
    fields: (form, facts) => (
      <>
        <Choice form={form} name="which" label="Work centre" options={withCounts(facts.machines)} onChosen={() => form.clear("member")} />
        <Field form={form} name="member" label="Which of its machines" inputMode="numeric" size={6} placeholder="all" />
        <Period form={form} lead="Down" />
      </>
    ),
  },
];

function ChangeForm({ kind, shop, facts }: { kind: Kind; shop: Shop; facts: Facts }) {
  const key = `change/${kind.name}`;
  const [typed] = useStored<Values>(`form/${key}`);
  const form = useForm(key, kind.defaults(facts, typed ?? {}));
  const add = async () => {
    await change("POST", "variants", { change: kind.name, ...form.values });
    form.clear();
  };
  if (kind.needs && facts[kind.needs].length === 0) {
    return <p className="note">The shop has no {kind.needs}, so nothing ever waits for one. <Link screen="shop" query={{ section: kind.needs }}>Add them under Shop.</Link></p>;
  }
  return (
    <Form form={form} id={`change-${kind.name}`} onSubmit={add}>
      <div className="line">{kind.fields(form, facts)}</div>
      <div className="line last">
        <Field form={form} name="variant" label="Variant" suggestions={shop.variants.map(({ name }) => name)} placeholder="a new or existing name" size={24} />
        {kind.hasPrice && <Field form={form} name="price" label={facts.currency ? `Price in ${facts.currency}` : "Price"} inputMode="decimal" size={10} placeholder="optional" />}
        {kind.hasPrice && <Field form={form} name="years" label="Years to write it off" inputMode="numeric" size={8} placeholder="optional" />}
        <button className="main">Add the change</button>
      </div>
    </Form>
  );
}

export function ChangeForms({ shop, facts }: { shop: Shop; facts: Facts }) {
  const [chosen, choose] = useStored<string>("kind of change");
  const kind = KINDS.find(({ name }) => name === chosen) ?? MACHINE;
  return (
    <>
      <div className="tabs" role="radiogroup" aria-label="Kind of change" id="change-kind">
        {KINDS.map(({ name, title }) => <label key={name}><input type="radio" name="kind" value={name} checked={name === kind.name} onChange={() => choose(name)} /> {title}</label>)}
      </div>
      <ChangeForm key={kind.name} kind={kind} shop={shop} facts={facts} />
    </>
  );
}
