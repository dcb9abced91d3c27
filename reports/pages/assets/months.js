// The capacity plan's charts: load against capacity by month, for each tight resource.
/* global Chart, addFigure, axis, colours, sum, tooltip */
/* exported drawMonthCharts */
"use strict";

/**
 * A resource's hours in each month. `more` and `less` are those required under other demand, and may be empty.
 * @typedef {{name: string, firm: number[], forecast: number[], overdue: number[], capacity: number[], more: number[], less: number[]}} ResourceHours
 */

/**
 * The months' labels on the axis: each month if there is room for that, or else the first of each quarter or year.
 * @param {[string, number][]} months
 * @param {number} width The chart's, in pixels.
 * @returns {(string | string[])[]}
 */
function monthTicks(months, width) {
  const pixelsAMonth = width / months.length;
  const named = pixelsAMonth >= 32 ? null : pixelsAMonth >= 11 ? ["Jan", "Apr", "Jul", "Oct"] : ["Jan"];
  let shownYear = 0;
  return months.map(([month, year]) => {
    if (named && !named.includes(month)) return "";
    const isNewYear = shownYear !== year;
    shownYear = year;
    return isNewYear ? [month, String(year)] : month;
  });
}

/**
 * @param {ResourceHours} resource
 * @param {{names: [string, number][], moreLabel: string, lessLabel: string}} plan
 */
function drawMonths(resource, { names: months, moreLabel, lessLabel }) {
  const bars = [["Firm", resource.firm, colours.blue], ["Forecast", resource.forecast, colours.sky], ["Overdue", resource.overdue, colours.purple]]
    .filter(([, hours]) => sum(hours) > 0)
    .map(([label, hours, backgroundColor]) => ({ label, data: hours, backgroundColor, stack: "load", order: 2 }));
  // Each line has a stack of its own, or it would be drawn on top of the bars.
  const line = (label, hours, borderColor, style) => ({ type: "line", label, data: hours, stack: label, borderColor, backgroundColor: borderColor, order: 1, ...style });
  const mark = { showLine: false, pointStyle: "line", pointRadius: months.length <= 14 ? 7 : 4, pointBorderWidth: 2 };
  const lines = [
    line("Capacity", resource.capacity, colours.black, { stepped: "middle", borderWidth: 2, pointRadius: months.length > 1 ? 0 : 24, pointStyle: "line" }),
    line(moreLabel, resource.more, colours.red, mark),
    line(lessLabel, resource.less, colours.green, mark),
  ].filter((one) => one.data.length > 0);
  const font = { size: 11 };
  function callback(_, place) { return monthTicks(months, this.chart.width)[place]; }
  new Chart(addFigure("month-charts", resource.name), {
    type: "bar",
    data: { labels: months.map((month) => month.join(" ")), datasets: [...bars, ...lines] },
    options: {
      interaction: { mode: "index", intersect: false },
      plugins: { legend: { labels: { font: { size: 10 }, boxWidth: 8, padding: 6, sort: (a, b) => a.datasetIndex - b.datasetIndex } }, tooltip: tooltip((item) => `${item.dataset.label}: ${Math.round(item.raw)} h`) },
      scales: {
        x: { stacked: true, grid: { display: false }, ticks: { autoSkip: false, maxRotation: 0, font, callback } },
        y: axis("Hours", { stacked: true, beginAtZero: true, ticks: { font } }),
      },
    },
  });
}

function drawMonthCharts({ months: plan }) {
  for (const resource of plan?.resources ?? []) drawMonths(resource, plan);
}
