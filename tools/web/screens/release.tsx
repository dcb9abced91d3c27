// The screen Improve and release: a search for better plans, and the check that makes the papers for the floor.
import { Callout, Card, Headline, Sentences, ShopState } from "../parts/blocks";
import { Choice, Field, Form, useForm } from "../parts/form";
import { Adopt, basisOf, Comparison, EarlierJobs, fileAddress, JobResult } from "../parts/job_result";
import { linkToOrder, sheetOf, Table, textOf, type CellView } from "../parts/table";
import { Link } from "../state/address";
import { useOwnJob } from "../state/answers";
import { useServer, useShop } from "../state/server";
import { useStored } from "../state/stored";
import type { Facts, Job, LateOrder, OptimizationView, Shop, VerdictView } from "../types";
import { counted, plain } from "../words";

const AIMS: [string, string][] = [
  ["late", "fewer late orders"], ["tardiness", "less total time late"], ["makespan", "all work done sooner"], ["flow", "less time in the shop"], ["cost", "less cost"],
];
const TIMES: [string, string][] = [["", "about ten seconds"], ["1", "a minute"], ["5", "five minutes"], ["30", "half an hour"]];

function BestSoFar({ job }: { job: Job }) {
  const news = useServer().jobs.find(({ id }) => id === job.id)?.news;
  return <Callout tone="info" id="best-so-far">{news || "The search has begun."} If you stop it, the best so far is kept.</Callout>;
}

function Plans({ job, view }: { job: Job; view: OptimizationView }) {
  if (!view.is_worth_using) return <Headline tone="info">{view.headline}</Headline>;
  return (
    <>
      <h3>For the shop {basisOf(job)}</h3>
      <Headline tone="good">{view.headline}</Headline>
      {job.can_adopt && (
        <div className="line"><Adopt job={job} id="use-plans">Use these plans</Adopt><span className="note">Until you do, the forecast and the release pack use the present plans.</span></div>
      )}
      {job.is_adopted && (
        <Callout tone="good" id="plans-in-use">
          These plans are in use, as far as they fit the orders. The gain above is that of {job.as_of}; <Link screen="today">Today</Link> has the present figures.
        </Callout>
      )}
      <Comparison view={view.comparison} name="improved" />
      {view.moves.length > 0 && <details><summary>What was changed</summary><Sentences each={view.moves} /></details>}
    </>
  );
}

function Improve() {
  const form = useForm("improve", { objective: "late", minutes: "" });
  const { job, start, show } = useOwnJob("optimize");
  return (
    <Card id="improve" title="1. Improve the plans" aside="Shoptwin tries other machines, setups and orders of work, and keeps what the simulation bears out.">
      <Form form={form} className="line" onSubmit={() => start({ task: "optimize", ...form.values })}>
        <Choice form={form} name="objective" label="Aim for" options={AIMS} />
        <Choice form={form} name="minutes" label="Search for" options={TIMES} />
        <button id="optimize" className="main" disabled={job && job.state !== "ended"}>Improve</button>
      </Form>
      <div id="improved">
        {job && (job.state !== "ended" ? <BestSoFar job={job} /> : (
          <JobResult<OptimizationView> job={job} part="optimization" outdated="The shop has changed since this search. Its plans can still be used as far as they fit, but the gain will differ.">
            {(view) => <Plans job={job} view={view} />}
          </JobResult>
        ))}
      </div>
      <EarlierJobs kind="optimize" title="Earlier searches" shown={job} onShow={show} />
    </Card>
  );
}

/** The boxes that the user has changed since the last check, as an order's name and whether it is ticked. */
type Ticked = [string, boolean][];

function acceptanceText(order: LateOrder, isScenarios: boolean): string {
  if (isScenarios) return "Accepted under Shop, in Release checks";
  if (order.is_accepted) return order.accepted_until ? `Accepted until ${order.accepted_until}` : "Accepted";
  return order.accepted_until ? `Later than accepted, which was ${order.accepted_until}` : "";
}

function LateOrders({ shop, late }: { shop: Shop; late: LateOrder[] }) {
  const [stored, setTicked] = useStored<Ticked>("accepting");
  const ticked = new Map(stored);
  const isScenarios = (order: LateOrder) => order.is_accepted && !Object.hasOwn(shop.accepted_until, order.name);
  const tick = (orders: LateOrder[], isOn: boolean) => setTicked([...new Map([...ticked, ...orders.map(({ name }): Ticked[number] => [name, isOn])])]);
  const open = late.filter((order) => !order.is_accepted);
  const byName = new Map(late.map((order) => [order.name, order]));
  const view: CellView = (key, text, row) => {
    const order = byName.get(textOf(row[1]));
    if (key !== "Accept" || !order) return linkToOrder(key, text, row);
    return (
      <input type="checkbox" name="accept" value={order.name} aria-label={`Accept ${order.name}`} disabled={isScenarios(order)}
        checked={ticked.get(order.name) ?? order.is_accepted} onChange={(event) => tick([order], event.target.checked)} />
    );
  };
  const rows = late.map((order) => [order.is_accepted ? "yes" : "no", order.name, order.customer, order.due, order.done, order.why, acceptanceText(order, isScenarios(order))]);
  const sheet = sheetOf(["Accept", "Order", "Customer", "Due", "Done", "Why late", "Acceptance"], rows);
  return (
    <div id="accepting">
      <h3>{counted(late.length, "order")} {late.length === 1 ? "is" : "are"} late or at risk, and {late.length - open.length} of them accepted</h3>
      <p className="note">Tick an order once its customer has been told. That accepts it until the day under Done. If it slips past that day, it stops the release again.</p>
      <Table sheet={sheet} name="late-orders" label="The late orders" view={view} />
      <div className="line">
        {open.length > 0 && <button type="button" id="accept-all" onClick={() => tick(open, true)}>Tick all</button>}
        {open.some((order) => order.is_overdue) && (
          <button type="button" id="accept-overdue" onClick={() => tick(open.filter((order) => order.is_overdue), true)}>Tick those that were due before the start</button>
        )}
        {ticked.size > 0 && <button id="check-again" className="main" form="release-form">Check again with these</button>}
      </div>
    </div>
  );
}

function Verdict({ shop, job, view }: { shop: Shop; job: Job; view: VerdictView }) {
  const isPage = job.file?.endsWith(".html");
  return (
    <>
      <Headline tone={view.ok ? "good" : "bad"} id="verdict">{view.verdict}</Headline>
      {job.file && (
        <div className="line" id="pack">
          {isPage && <a className="button main" id="open-pack" href={fileAddress(job)} target="_blank">Open the pack to print</a>}
          <a className="button" id="save-pack" href={fileAddress(job, { save: "true" })}>Download {isPage ? "it" : "the workbook"}</a>
          <span className="note">{job.subject}, {basisOf(job)}. Each page says whether the check was passed.</span>
        </div>
      )}
      {view.late.length > 0 && <LateOrders shop={shop} late={view.late} />}
      {view.kinds.map(({ title, is_error: isError, sheet }, i) => (
        <details key={title} open={isError}>
          <summary>{plain(title)}</summary>
          <Table sheet={sheet} name={`findings-${i}`} label={title} view={(key, text, row) => key === "Finding" ? plain(text) : linkToOrder(key, text, row)} />
        </details>
      ))}
      <p className="note">{view.hash}</p>
    </>
  );
}

function Release({ shop, facts }: { shop: Shop; facts: Facts }) {
  const form = useForm("release", { days: "2", machine: "", format: "html" });
  const [ticked, setTicked] = useStored<Ticked>("accepting");
  const { job, start, show } = useOwnJob("release");
  const namesThatAre = (isOn: boolean) => ticked?.filter(([, one]) => one === isOn).map(([name]) => name);
  const check = async () => {
    await start({ task: "release", ...form.values, accept: namesThatAre(true), withdraw: namesThatAre(false), seen: job?.id });
    setTicked(null);
  };
  return (
    <Card id="release" title="2. Check, and release to the floor" aside="The pack has a dispatch list and setup sheets for each work centre.">
      <Form form={form} id="release-form" className="line" onSubmit={check}>
        <Field form={form} name="days" label="Working days in the pack" inputMode="numeric" size={5} required />
        <Choice form={form} name="machine" label="For" options={[["", "all work centres"], ...facts.machines.map(({ name }): [string, string] => [name, name])]} />
        <Choice form={form} name="format" label="As" options={[["html", "pages to print"], ["xlsx", "a workbook"]]} />
        <button id="check" className="main">Check, and make the pack</button>
      </Form>
      {job && <div id="result"><JobResult<VerdictView> job={job} part="verdict" hasOwnFindings>{(view) => <Verdict shop={shop} job={job} view={view} />}</JobResult></div>}
      <EarlierJobs kind="release" title="Earlier checks and packs" shown={job} onShow={show} />
    </Card>
  );
}

export function ReleaseScreen() {
  const shop = useShop();
  return <><ShopState shop={shop} />{shop.facts && <><Improve /><Release shop={shop} facts={shop.facts} /></>}</>;
}
