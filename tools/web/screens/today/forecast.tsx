import { Callout, Card, Cautions, Empty, Headline, Loaded, Sentences } from "../../parts/blocks";
import { Action } from "../../parts/form";
import { basisOf, Comparison, JobFooter, JobTrouble } from "../../parts/job_result";
import { ReportSection } from "../../parts/report_section";
import { FEWEST_TO_SCROLL, linkToOrder, Table } from "../../parts/table";
import { Link } from "../../state/address";
import { useAnswer, viewPath } from "../../state/answers";
import { startForecast, useForecast } from "../../state/forecast";
import type { ComparisonView, ForecastView, Job, Shop, Week } from "../../types";
import { plain } from "../../words";

/** For Today and Orders: why there is no forecast of the shop as it is. */
export function ForecastState({ shop, shown }: { shop: Shop; shown: Job | null }) {
  const { failed, is_under_way: isUnderWay, latest } = shop.forecasts;
  const isComing = isUnderWay || latest?.id !== shown?.id;
  const again = shop.is_sound && !isComing && <Action id="forecast-again" className="main" work={startForecast}>{shown || failed ? "Forecast again" : "Forecast the shop"}</Action>;
  return (
    <>
      {failed && <div id="failed"><JobTrouble job={failed} /></div>}
      {shown?.is_stale && (
        <Callout tone="ask" id="outdated">
          <div className="question"><p><strong>This forecast is out of date.</strong> It is {basisOf(shown)}, and the shop has changed since. {isComing && "A new one is under way."}</p>{again}</div>
        </Callout>
      )}
      {!shown && (
        <Empty title={isComing ? "The first forecast is under way" : "There is no forecast yet"}>
          <p>It says which orders will be late, why, and where the shop runs short of hours.</p>{again}
        </Empty>
      )}
    </>
  );
}

function DueWeeks({ weeks }: { weeks: Week[] }) {
  const most = Math.max(...weeks.map((one) => one.safe + one.at_risk));
  const bar = (count: number, kind: string) => count > 0 && <span className={kind} style={{ width: `${100 * count / most}%` }} />;
  return (
    <figure className="weeks">
      <figcaption>Orders by the week in which they are due</figcaption>
      {weeks.map(({ week, and_later: andLater, safe, at_risk: atRisk }) => (
        <div key={week} className="week">
          <span>{week === null ? "Overdue" : `${week}${andLater ? " on" : ""}`}</span>
          <span className="bar" aria-hidden="true">{bar(atRisk, "at-risk")}{bar(safe, "safe")}</span>
          <span className={atRisk > 0 ? "alarm" : ""}>{atRisk} of {safe + atRisk}</span>
        </div>
      ))}
      <p className="legend"><span><i className="at-risk" />late or at risk</span><span><i className="safe" />on time</span></p>
    </figure>
  );
}

function Answer({ job, before, view }: { job: Job; before: Job | null; view: ForecastView }) {
  const changes = useAnswer<ComparisonView>(before && viewPath(job, "comparison", { before: before.id }));
  // Without due dates, the answer is when the work is done, or what a sales forecast needs.
  const isJudged = view.weeks.length > 0;
  const [headline = "", ...sentences] = (isJudged ? [view.headline, ...view.sentences] : [...view.sentences, view.headline]).filter(Boolean);
  return (
    <>
      <Card id="attention">
        <Headline tone={!isJudged ? "info" : view.at_risk > 0 ? "ask" : "good"} id="headline">{headline}</Headline>
        {before && changes.value?.words && <p id="since">Since the forecast {basisOf(before)}: <a href="#changed">{changes.value.words}</a></p>}
        <Cautions each={view.notices} />
        {view.late.rows.length > 0 && (
          <>
            <Table sheet={view.late} name="late" label="The orders that need attention" view={linkToOrder} />
            <p className="note">The worst come first{view.at_risk >= FEWEST_TO_SCROLL && `; scroll to see all ${view.at_risk}`}. Choose an order to see what holds it up, or look for a remedy under <Link screen="what-if">What if</Link>.</p>
          </>
        )}
        {view.late.rows.length === 0 && <p className="note"><Link screen="orders">Orders</Link> shows each order's way through the shop, with its setups.</p>}
      </Card>
      <Card id="outlook" title="The shop as a whole" aside={basisOf(job)}>
        <div className={view.weeks.length > 1 ? "beside" : ""}>
          <Sentences each={sentences} />
          {view.weeks.length > 1 && <DueWeeks weeks={view.weeks} />}
        </div>
        <ReportSection section={view} />
        <details>
          <summary>Key figures</summary>
          <dl className="figures">{view.figures.map(({ label, mean, interval }) => <div key={label}><dt>{label}</dt><dd>{mean}<small>{interval}</small></dd></div>)}</dl>
          <p className="note">
            {view.replications > 1 && `Figures are means of ${view.replications} simulated runs, each with its own random breakdowns and times; ± is the margin of error (95% confidence). `}
            {plain(view.note)}
          </p>
        </details>
        <JobFooter job={job} />
      </Card>
      {before && (
        <Card id="changed" title="What changed" aside={`since run ${before.run}, ${basisOf(before)}`}>
          <Loaded answer={changes}>{(comparison) => <Comparison view={comparison} name="changed" />}</Loaded>
        </Card>
      )}
    </>
  );
}

export function Forecast({ shop }: { shop: Shop }) {
  const { latest, before } = useForecast(shop);
  const view = useAnswer<ForecastView>(latest && viewPath(latest, "forecast"));
  return (
    <>
      <ForecastState shop={shop} shown={latest} />
      {latest && (
        <div id="forecast" data-run={latest.run} className={latest.is_stale ? "outdated" : ""}>
          <Loaded answer={view}>{(value) => <Answer job={latest} before={before} view={value} />}</Loaded>
          {view.refusal && !latest.is_stale && <Action className="main" work={startForecast}>Forecast again</Action>}
        </div>
      )}
    </>
  );
}
