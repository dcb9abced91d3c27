// The charts of a calibration and of a back-test.
/* global Chart, addFigure, axis, colours, data, makeRoom, names, spoken, tooltip */
"use strict";

/** Points on it are exactly right. */
const diagonal = (from, to) => ({
  type: "line", label: "Equal", data: [{ x: from, y: from }, { x: to, y: to }], borderColor: colours.grey, backgroundColor: colours.grey,
  borderDash: [6, 4], borderWidth: 1.5, pointRadius: 0, pointHitRadius: 0,
});

// Draws each point's interval as an upright line.
const intervals = {
  id: "intervals",
  beforeDatasetsDraw({ ctx: pen, scales: { x, y }, data: { datasets } }) {
    pen.fillStyle = "#0072b22a";
    for (const point of datasets.flatMap((dataset) => dataset.data).filter((one) => one.name)) {
      pen.fillRect(x.getPixelForValue(point.x) - 1, y.getPixelForValue(point.to), 2, y.getPixelForValue(point.from) - y.getPixelForValue(point.to));
    }
  },
};

function drawCompletions({ orders, days }) {
  if (orders.length === 0) return;
  const points = (isWithin) => orders.filter((one) => one.isWithin === isWithin).map((one) => ({ ...one, x: one.actual, y: one.predicted }));
  const label = ({ raw }) => `${raw.name}: predicted day ${raw.y.toFixed(1)} (${raw.from.toFixed(1)} to ${raw.to.toFixed(1)}), done on day ${raw.x.toFixed(1)}`;
  const canvas = addFigure("completion-charts", "Each order, with its 80% range");
  canvas.closest("figure").className = "wide";
  new Chart(makeRoom(canvas, 1, 400), {
    type: "scatter",
    data: { datasets: [
      { label: "Within its range", data: points(true), backgroundColor: colours.blue, pointRadius: 4, clip: 6 },
      { label: "Outside it", data: points(false), backgroundColor: colours.red, pointRadius: 5, pointStyle: "triangle", clip: 6 },
      diagonal(0, days),
    ] },
    options: {
      plugins: { tooltip: tooltip(label) },
      scales: { x: axis("Actual completion (days after the cut)", { min: 0, max: days }), y: axis("Predicted (days after the cut)", { min: 0, max: days }) },
    },
    plugins: [intervals],
  });
}

function drawHours({ machines: all, methods }) {
  const machines = all.slice(0, 20);
  if (machines.length === 0) return;
  const series = (label, backgroundColor, value) => ({ label, backgroundColor, data: machines.map((one) => value(one) / 3600) });
  const canvas = addFigure("hour-charts", all.length > machines.length ? `The ${machines.length} busiest` : "In the days tested");
  canvas.closest("figure").className = "wide";
  new Chart(makeRoom(canvas, machines.length, 32), {
    type: "bar",
    data: { labels: machines.map((one) => one.name), datasets: [
      series("Actual", colours.black, (one) => one.actual),
      series(methods[0], colours.blue, (one) => one.predicted[0]),
      series(methods[1], colours.grey, (one) => one.predicted[1]),
    ] },
    options: { indexAxis: "y", plugins: { tooltip: tooltip((item) => `${item.dataset.label}: ${item.raw.toFixed(1)} h`) }, scales: { x: axis("Hours"), y: names } },
  });
}

function drawTimes(key, caption) {
  const points = data.steps.filter((step) => step[key].every((seconds) => seconds > 0))
    .map((step) => ({ ...step, x: step[key][0] / 60, y: step[key][1] / 60 }));
  if (points.length === 0) return;
  const all = points.flatMap((point) => [point.x, point.y]);
  const [min, max] = [Math.min(...all) / 1.5, Math.max(...all) * 1.5];
  // A logarithmic axis has too many ticks to label them all.
  const callback = (value) => /^[125]e/.test(value.toExponential(6).replace(/\.?0*e/, "e")) ? String(Number(value.toPrecision(3))) : null;
  const scale = (title) => axis(`${title} (minutes)`, { type: "logarithmic", min, max, ticks: { callback, autoSkip: false, maxRotation: 0 } });
  const label = ({ raw }) => `${raw.name}: ${spoken(raw.y * 60)} against ${spoken(raw.x * 60)}, from ${raw.jobs} jobs`;
  new Chart(makeRoom(addFigure("time-charts", caption), 1, 280), {
    type: "scatter",
    data: { datasets: [
      { label: "One step (a larger dot has more jobs)", data: points, backgroundColor: "#0072b299", pointRadius: points.map((one) => Math.min(7, 2 + Math.sqrt(one.jobs) / 2)) },
      diagonal(min, max),
    ] },
    options: { plugins: { tooltip: tooltip(label) }, scales: { x: scale("Standard"), y: scale("Learned") } },
  });
}

if (data.forecast) [drawCompletions, drawHours].forEach((draw) => draw(data.forecast));
drawTimes("setup", "Setups");
drawTimes("piece", "Pieces");
