// The screen What if: variants are tried side by side, or searched for the best buy, and can be adopted.
import { Callout, Card, Cautions, Headline, Sentences, ShopState } from "../parts/blocks";
import { Action, Choice, Field, Form, useForm } from "../parts/form";
import { Adopt, basisOf, EarlierJobs, JobResult } from "../parts/job_result";
import { ReportSection } from "../parts/report_section";
import { Link } from "../state/address";
import { useOwnJob } from "../state/answers";
import { change, useShop } from "../state/server";
import type { Facts, Job, RemedyView, Shop, Variant, VariantsView } from "../types";
import { counted, plain } from "../words";
import { ChangeForms } from "./change_forms";

const AIMS: [string, string][] = [["late", "fewer late orders"], ["tardiness", "less total time late"], ["total-cost", "the least total cost"]];
const OUTDATED = "The shop or the variants have changed since this was worked out. Ask again before you rely on it.";

function VariantRow({ variant }: { variant: Variant }) {
  const { id, name, changes, price, years, misfit } = variant;
  return (
    <tr>
      <th scope="row">{name}</th>
      <td>
        {changes.map((words, i) => <div key={i}>{words}</div>)}
        {misfit && <div className="alarm"><span className="badge misfit">No longer fits</span> {plain(misfit)}</div>}
      </td>
      <td className="number">{price}{years && <div className="note">over {counted(years, "year")}</div>}</td>
      <td className="buttons">
        {!misfit && <Action aria-label={`Adopt ${name}`} work={() => change("POST", `variants/${id}/adopt`)}>Adopt</Action>}
        <Action aria-label={`Remove ${name}`} work={() => change("DELETE", `variants/${id}`)}>Remove</Action>
      </td>
    </tr>
  );
}

function Questions({ shop, facts, start }: { shop: Shop; facts: Facts; start: (fields: object) => Promise<void> }) {
  const form = useForm("remedy", { objective: "late" });
  const hasOwn = facts.has_what_if || facts.has_sweep;
  const hasPrices = facts.has_options || shop.variants.some(({ price }) => price !== null);
  return (
    <div className="beside even">
      <div className="panel">
        <h3>Compare them</h3>
        <p>Simulate the shop as it is and each variant, all with the same random breakdowns and times.{hasOwn && " The shop's standing variants are compared too."}</p>
        <div className="line"><Action id="compare" className="main" disabled={!hasOwn && shop.variants.length === 0} work={() => start({ task: "what-if" })}>Compare side by side</Action></div>
      </div>
      <Form form={form} id="remedy-form" className="panel" onSubmit={() => start({ task: "remedy", ...form.values, budget: hasPrices && form.text("budget") })}>
        <h3>Or let Shoptwin choose</h3>
        <p>{hasPrices ? "Find the best buy among all combinations of what has a price." : "Find which helps most: one more machine, person or fixture. To try combinations of your variants instead, give them a price."}</p>
        <div className="line">
          <Choice form={form} name="objective" label="Aim for" options={AIMS} />
          {hasPrices && <Field form={form} name="budget" label="Budget" inputMode="decimal" size={10} placeholder="no limit" />}
          <button id="remedy" className="main">Find a remedy</button>
        </div>
      </Form>
    </div>
  );
}

function Result({ job }: { job: Job }) {
  if (job.kind === "what-if") {
    return (
      <JobResult<VariantsView> job={job} part="variants" outdated={OUTDATED}>
        {(view) => <><Headline tone="info">{view.headline}</Headline><Cautions each={view.notices} /><ReportSection section={view} /></>}
      </JobResult>
    );
  }
  return (
    <JobResult<RemedyView> job={job} part="decision" outdated={OUTDATED}>
      {(view) => (
        <>
          <Headline tone="info">{view.headline}</Headline>
          {job.can_adopt && view.chosen.length > 0 && <div className="line"><Adopt job={job} id="adopt-remedy">Adopt the best choice</Adopt></div>}
          {job.is_adopted && <Callout tone="good">You have adopted this choice. <Link screen="today">Today</Link> has the forecast with it, and lets you take it back.</Callout>}
          <Sentences each={view.sentences} />
          <Cautions each={view.notices} />
          <ReportSection section={view} />
        </>
      )}
    </JobResult>
  );
}

export function WhatIfScreen() {
  const shop = useShop();
  const { job, start, show } = useOwnJob("what-if");
  return (
    <>
      <ShopState shop={shop} />
      {shop.facts && (
        <>
          <Card title="What would change?" aside="Changes with the same variant's name are tried together."><ChangeForms shop={shop} facts={shop.facts} /></Card>
          <Card title="Variants to try" aside="A variant changes no forecast until you adopt it.">
            {shop.variants.length === 0 ? <p className="note">There are none yet. Add a change above, or let Shoptwin look for a remedy by itself.</p> : (
              <table id="trying">
                <thead><tr><th scope="col">Variant</th><th scope="col">Changes</th><th scope="col" className="number">Price</th><td /></tr></thead>
                <tbody>{shop.variants.map((variant) => <VariantRow key={variant.id} variant={variant} />)}</tbody>
              </table>
            )}
            <Questions shop={shop} facts={shop.facts} start={start} />
          </Card>
        </>
      )}
      {job && <Card key={job.id} id="result" title={job.kind === "remedy" ? "The remedy" : "The variants side by side"} aside={basisOf(job)} comesIntoSight={job.state !== "ended"}><Result job={job} /></Card>}
      <EarlierJobs kind="what-if" title="Earlier comparisons" shown={job} onShow={show} />
      <EarlierJobs kind="remedy" title="Earlier remedies" shown={job} onShow={show} />
    </>
  );
}
