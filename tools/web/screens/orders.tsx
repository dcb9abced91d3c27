// The screen Orders: all of them in one table, or one with its way through the shop.
import { useDeferredValue, useMemo } from "react";
import { Callout, Card, Empty, Headline, Loaded, Sentences, ShopState } from "../parts/blocks";
import { Field, useForm } from "../parts/form";
import { basisOf } from "../parts/job_result";
import { ReportSection } from "../parts/report_section";
import { filtered, linkToOrder, Table } from "../parts/table";
import { Link, useAddress } from "../state/address";
import { useAnswer, viewPath } from "../state/answers";
import { useForecast } from "../state/forecast";
import { useShop } from "../state/server";
import type { Job, OrdersView, OrderView, Section } from "../types";
import { counted } from "../words";
import { ForecastState } from "./today/forecast";

const SEARCHED = ["Order", "Customer", "Part"];

/** The words may be the name of an order that has left. */
function NothingFound({ job, words }: { job: Job; words: string }) {
  const { value } = useAnswer<OrderView>(viewPath(job, "order", { order: words }));
  if (value && "absent" in value && value.has_left) return <Callout tone="info" id="absent">{value.absent}</Callout>;
  return <Empty title="No order matches"><p>The search looks at the order's name, its customer and its part.</p></Empty>;
}

function OrderList({ job, view }: { job: Job; view: OrdersView }) {
  const form = useForm("find", { find: useAddress().query.get("find") ?? "" });
  const words = useDeferredValue(form.text("find").trim());
  // The server has the orders that a very long table leaves out.
  const whole = useAnswer<OrdersView>(words && view.orders.left_out > 0 ? viewPath(job, "orders", { find: words }) : null).value ?? view;
  const sheet = useMemo(() => filtered(whole.orders, words, SEARCHED), [whole, words]);
  const all = view.orders.rows.length + view.orders.left_out;
  if (all === 0) return <Empty title="The shop has no orders"><p>Drop an export of orders under <Link screen="today">Today</Link>, or add one under <Link screen="shop" query={{ section: "orders" }}>Shop</Link>.</p></Empty>;
  return (
    <Card title={`${counted(all, "order")}, of which ${view.at_risk.toLocaleString("en")} ${view.at_risk === 1 ? "is" : "are"} ${view.chance ? "at risk" : "late"}`} aside={basisOf(job)}>
      <div className="line" role="search">
        <Field form={form} name="find" id="find" label="Find" type="search" placeholder="an order, a customer or a part" size={32} />
        <span className="note" id="found" role="status">{words && `${counted(sheet.rows.length, "order")} found`}</span>
      </div>
      {sheet.rows.length === 0 ? <NothingFound job={job} words={words} /> : <Table sheet={sheet} name="all-orders" label="All orders" view={linkToOrder} isTall />}
      <p className="note">
        Those at risk come first, the worst at the top. Choose a heading to sort, or an order to see its way through the shop.
        {view.chance && " An order is done by its median date in half of the simulated runs."}
      </p>
    </Card>
  );
}

function OneOrder({ job, name }: { job: Job; name: string }) {
  const order = useAnswer<OrderView>(viewPath(job, "order", { order: name }));
  const schedule = useAnswer<Section>(viewPath(job, "schedule"));
  return (
    <>
      <p><Link screen="orders">← All orders</Link></p>
      <Loaded answer={order}>
        {(view) => "absent" in view ? <Card><Headline tone="info" id="absent">{view.absent}</Headline></Card> : (
          <>
            <Card id="order" title={`Order ${view.title}`} aside={basisOf(job)}>
              <Sentences each={view.story} />
              <div className="beside">
                <div><h3>Its way through the shop {view.chance && <small>in the first simulated run</small>}</h3><Table sheet={view.way} name="way" label="Its way through the shop" /></div>
                {view.time.rows.length > 0 && <div><h3>Where its time goes {view.chance && <small>on average</small>}</h3><Table sheet={view.time} name="order-time" label="Where its time goes" /></div>}
              </div>
            </Card>
            <Card><Loaded answer={schedule}>{(section) => <ReportSection section={section} followed={name} />}</Loaded></Card>
          </>
        )}
      </Loaded>
    </>
  );
}

function AllOrders({ job }: { job: Job }) {
  return <Loaded answer={useAnswer<OrdersView>(viewPath(job, "orders"))}>{(view) => <OrderList job={job} view={view} />}</Loaded>;
}

export function OrdersScreen() {
  const shop = useShop();
  const { latest } = useForecast(shop);
  const name = useAddress().query.get("order");
  return (
    <>
      <ShopState shop={shop} />
      {!shop.is_new && <ForecastState shop={shop} shown={latest} />}
      {latest && <div className={latest.is_stale ? "outdated" : ""}>{name ? <OneOrder job={latest} name={name} /> : <AllOrders job={latest} />}</div>}
    </>
  );
}
