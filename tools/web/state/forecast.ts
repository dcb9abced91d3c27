import { useEffect, useState } from "react";
import { request } from "../api";
import type { Job, OrdersView, Shop } from "../types";
import { load, viewPath } from "./answers";
import { change, refresh } from "./server";

export function startForecast(): Promise<unknown> {
  return change("POST", "jobs", { task: "forecast" });
}

/** The Gantt chart's data is what takes longest when an order is opened. For a large shop, it is too much to fetch in case. */
async function fetchScheduleAhead(job: Job): Promise<void> {
  const MOST_ORDERS = 2000;
  const view = (await load(viewPath(job, "orders"))).value as OrdersView | undefined;
  if (view && view.orders.rows.length <= MOST_ORDERS) await load(viewPath(job, "schedule"));
}

/**
 * The forecast to show. A screen that shows one has it made if it is out of date, unless that has been tried and has
 * failed or was stopped. A forecast takes the place of the last only when all of it is there, so nothing jumps.
 */
export function useForecast(shop: Shop): { latest: Job | null; before: Job | null } {
  const { latest, before, failed, is_under_way: isUnderWay } = shop.forecasts;
  const isNeeded = shop.is_sound && (latest?.is_stale ?? true) && !isUnderWay && !failed;
  useEffect(() => {
    // If the queue is full, the screen offers a button.
    if (isNeeded) request("POST", "jobs", { task: "forecast" }).then(refresh, () => undefined);
  }, [isNeeded, shop.revision]);

  const [shown, setShown] = useState({ latest, before });
  useEffect(() => {
    let isWanted = true;
    const paths = latest ? [viewPath(latest, "forecast"), viewPath(latest, "orders")] : [];
    if (latest && before) paths.push(viewPath(latest, "comparison", { before: before.id }));
    void Promise.all(paths.map((path) => load(path))).then(() => isWanted && setShown({ latest, before }));
    if (latest) void fetchScheduleAhead(latest);
    return () => { isWanted = false; };
  }, [latest, before]);
  if (!shown.latest || shown.latest.id === latest?.id) return { latest, before };
  return { latest: { ...shown.latest, is_stale: true }, before: shown.before };
}
