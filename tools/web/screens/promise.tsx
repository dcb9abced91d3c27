// The screen Promise: a date for a new order, which can then be booked.
import { Callout, Card, Cautions, Empty, Headline, Sentences, ShopState } from "../parts/blocks";
import { Field, Form, useForm } from "../parts/form";
import { Adopt, basisOf, EarlierJobs, JobResult } from "../parts/job_result";
import { linkToOrder, Table } from "../parts/table";
import { Link } from "../state/address";
import { useOwnJob } from "../state/answers";
import { useShop } from "../state/server";
import type { Job, PromiseView } from "../types";

function Answer({ job, view }: { job: Job; view: PromiseView }) {
  return (
    <>
      <Headline tone={view.is_yes ? "good" : "bad"} id="promised">{view.headline}</Headline>
      {job.can_adopt && (
        <div className="line">
          <Adopt job={job} id="book">Book it</Adopt>
          <span className="note">Until you book it, no forecast includes it, and the next promise may use the same capacity.</span>
        </div>
      )}
      {job.is_adopted && <Callout tone="good" id="booked">You have booked it. After each new export, <Link screen="today">Today</Link> asks whether the order is in there.</Callout>}
      <Cautions each={view.notices} />
      <Sentences each={view.sentences} />
      {view.endangered.rows.length > 0 && <Table sheet={view.endangered} name="endangered" label="The orders that it endangers" view={linkToOrder} />}
    </>
  );
}

export function PromiseScreen() {
  const shop = useShop();
  const form = useForm("enquiry");
  const { job, start, show } = useOwnJob("promise");
  return (
    <>
      <ShopState shop={shop} />
      {shop.facts && (
        <Card title="What does the customer ask for?">
          <Form form={form} id="enquiry" onSubmit={() => start({ task: "promise", ...form.values })}>
            <div className="line">
              <Field form={form} name="part" id="part" label="Part" suggestions={shop.facts.parts.map(({ name }) => name)} required />
              <Field form={form} name="quantity" id="quantity" label="Quantity" inputMode="numeric" size={8} required />
              <button id="ask" className="main">When can we deliver?</button>
            </div>
            <fieldset className="line">
              <legend>If known</legend>
              <Field form={form} name="due" id="due" label="The customer wants it by" type="date" />
              <Field form={form} name="release" label="It cannot begin before" type="date" />
              <Field form={form} name="lot_size" label="In lots of" inputMode="numeric" size={8} />
              <Field form={form} name="name" id="name" label="Order's name" size={12} placeholder="NEW" />
            </fieldset>
          </Form>
        </Card>
      )}
      {job && <Card id="result" title={job.subject} aside={basisOf(job)}><JobResult<PromiseView> job={job} part="decision">{(view) => <Answer job={job} view={view} />}</JobResult></Card>}
      {!job && shop.facts && (
        <Empty title="Enter a part and a quantity">
          <p>The answer is the earliest date that endangers no other order: none is put at risk, and none that is at risk already slips by more than a day.</p>
        </Empty>
      )}
      <EarlierJobs kind="promise" title="Earlier promises" shown={job} onShow={show} />
    </>
  );
}
