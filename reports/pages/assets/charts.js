// The report's bar and line charts, drawn with Chart.js.
/* global Chart, addElement, addFigure, axis, colours, differ, makeRoom, names, seriesColours, spoken, stateColours, sum, tooltip */
/* exported drawCharts */
"use strict";

/** The unit in which values of a figure read best on an axis. */
function unitFor(figure, values, currency) {
  if (figure.isMoney) {
    const text = (value) => `${currency} ${Math.round(value).toLocaleString("en")}`.trim();
    return { size: 1, title: currency ? `${figure.label} (${currency})` : figure.label, text };
  }
  if (!figure.isDuration) return { size: 1, title: figure.label, text: (value) => String(Number(value.toFixed(1))) };
  const largest = Math.max(0, ...values.map(Math.abs));
  const [size, name] = largest > 4 * 86400 ? [86400, "days"] : largest > 7200 ? [3600, "hours"] : [60, "minutes"];
  return { size, title: `${figure.label} (${name})`, text: (value) => spoken(value * size) };
}

// Draws a dataset's `halves` as whiskers along its value axis.
const whiskers = {
  id: "whiskers",
  afterDatasetsDraw(chart) {
    const across = chart.options.indexAxis === "y";
    const scale = across ? chart.scales.x : chart.scales.y;
    const pen = chart.ctx;
    chart.data.datasets.forEach((dataset, d) => chart.getDatasetMeta(d).data.forEach((mark, i) => {
      if (!dataset.halves[i] || !chart.isDatasetVisible(d)) return;
      const [low, high] = [-1, 1].map((side) => scale.getPixelForValue(dataset.data[i] + side * dataset.halves[i]));
      pen.fillStyle = across ? colours.black : dataset.borderColor;
      const box = (along, aside, length, width) =>
        across ? pen.fillRect(along, mark.y + aside, length, width) : pen.fillRect(mark.x + aside, along, width, length);
      box(low, -0.75, high - low, 1.5);
      for (const end of [low, high]) box(end - 0.75, -4, 1.5, 8);
    }));
  },
};

function drawLoads(data) {
  const series = (values) => [["Available", "available", colours.grey], ["Required", "required", colours.orange], ["Used", "used", colours.blue]]
    .map(([label, key, backgroundColor]) => ({ label, backgroundColor, data: values(key).map((seconds) => seconds / 3600) }));
  const plugins = { tooltip: tooltip((item) => `${item.dataset.label}: ${item.raw.toFixed(1)} h`) };
  const total = document.getElementById("load-total");
  if (!data.machines.some((one) => sum(one.required) + sum(one.used) > 0)) return document.getElementById("load-charts").remove();
  if (data.machines.length > 12) {
    total.closest("figure").className = "wide";
    document.getElementById("load-periods").closest("figure").className = "wide";
  }
  new Chart(total, {
    type: "bar",
    data: { labels: data.machines.map((one) => one.name), datasets: series((key) => data.machines.map((one) => sum(one[key]))) },
    options: { plugins, scales: { x: axis("Work centre", data.machines.length > 60 ? {} : names), y: axis("Hours") } },
  });
  if (data.periods.length < 2) return document.getElementById("load-periods").closest("figure").remove();
  const periodName = { day: "Day", week: "Week beginning", month: "Month beginning" }[data.period];
  const chart = new Chart("load-periods", {
    type: "bar",
    data: { labels: data.periods, datasets: [] },
    options: { plugins, scales: { x: axis(periodName, { grid: { display: false } }), y: axis("Hours") } },
  });
  const choice = document.getElementById("load-machine");
  for (const machine of data.machines) addElement(choice, "option", machine.name);
  choice.selectedIndex = Math.max(0, data.machines.findIndex((one) => one.isBottleneck));
  choice.onchange = () => {
    chart.data.datasets = series((key) => data.machines[choice.selectedIndex]?.[key] ?? []);
    chart.update();
  };
  choice.onchange();
}

function drawStates(data) {
  const { machines } = data;
  // Work first, then what hindered it. Closed time is left out, or nights and weekends would fill the chart.
  const datasets = [8, 6, 7, 5, 4, 3, 9, 10, 2, 1, 11].filter((state) => machines.some((one) => one.states[state] > 0)).map((state) => ({
    label: data.states[state], backgroundColor: stateColours[state], borderColor: colours.grey, borderWidth: state === 11 ? 1 : 0,
    data: machines.map((one) => 100 * one.states[state] / (sum(one.states.slice(1)) || 1)),
    seconds: machines.map((one) => one.states[state]),
  }));
  if (datasets.length === 0) return document.getElementById("states").closest("figure").remove();
  new Chart(makeRoom(document.getElementById("states"), machines.length, machines.length > 20 ? 17 : 24), {
    type: "bar",
    data: { labels: machines.map((one) => one.name), datasets },
    options: {
      indexAxis: "y",
      plugins: { tooltip: tooltip((item) => `${item.dataset.label}: ${item.raw.toFixed(1)}%, ${(item.dataset.seconds[item.dataIndex] / 3600).toFixed(1)} h`) },
      scales: { x: axis("Share of open time (%)", { stacked: true, max: 100 }), y: { stacked: true, ...names } },
    },
  });
}

function intervalSeries(variants, f, unit) {
  const values = variants.map((one) => one.values[f]);
  return { data: values.map((value) => value.mean === null ? null : value.mean / unit.size), halves: values.map((value) => value.half / unit.size) };
}

function intervalOptions(unit, variants, f) {
  const label = (item) => unit.text(item.raw) + (item.dataset.halves[item.dataIndex] ? ` ± ${unit.text(item.dataset.halves[item.dataIndex])}` : "");
  const suggestedMax = Math.max(...variants.map((one) => one.values[f].mean + one.values[f].half)) / unit.size;
  return { label, scale: axis(unit.title, { beginAtZero: true, suggestedMax }) };
}

function drawVariants(data, figure, f) {
  const all = data.study.variants;
  const variants = all.length > 16 ? all.filter((one) => one.swept.length === 0) : all;
  if (!differ(variants.map((one) => one.values[f].mean))) return;
  const unit = unitFor(figure, variants.map((one) => one.values[f].mean), data.currency);
  const { label, scale } = intervalOptions(unit, variants, f);
  const labels = variants.map((one) => one.swept.length ? one.swept.map(([path, value]) => `${path.split(".").slice(-2).join(".")}=${value}`) : one.name);
  new Chart(makeRoom(addFigure("variant-charts", figure.label), variants.length, 14 + 14 * Math.max(1, all.at(-1).swept.length)), {
    type: "bar",
    data: { labels, datasets: [{ ...intervalSeries(variants, f, unit), backgroundColor: variants.map((one, i) => i ? colours.sky : colours.grey) }] },
    options: { indexAxis: "y", plugins: { legend: { display: false }, tooltip: tooltip(label) }, scales: { x: scale, y: names } },
    plugins: [whiskers],
  });
}

/** The path with the most values runs along the axis, and each combination of the others is a line. */
function drawSweep(data, figure, f) {
  const swept = data.study.variants.filter((one) => one.swept.length > 0);
  if (!differ(swept.map((one) => one.values[f].mean))) return;
  const valuesOf = (p) => [...new Set(swept.map((one) => one.swept[p][1]))];
  const along = swept[0].swept.reduce((best, _, p) => valuesOf(p).length > valuesOf(best).length ? p : best, 0);
  const lines = new Map();
  for (const one of swept) {
    const name = one.swept.filter((_, p) => p !== along).map((pair) => pair.join("=")).join(", ");
    lines.set(name, [...lines.get(name) ?? [], one]);
  }
  const unit = unitFor(figure, swept.map((one) => one.values[f].mean), data.currency);
  const { label, scale } = intervalOptions(unit, swept, f);
  const datasets = [...lines].map(([name, variants], i) => ({ label: name, ...intervalSeries(variants, f, unit), ...lineStyle(i) }));
  new Chart(addFigure("sweep-charts", `${figure.label} for each value tried`), {
    type: "line",
    data: { labels: valuesOf(along), datasets },
    options: {
      plugins: { legend: { display: lines.size > 1 && lines.size <= 8 }, tooltip: tooltip((item) => `${item.dataset.label} ${label(item)}`) },
      scales: { x: axis(swept[0].swept[along][0], { offset: true }), y: scale },
    },
    plugins: [whiskers],
  });
}

function lineStyle(i) {
  const colour = seriesColours[i % seriesColours.length];
  return { borderColor: colour, backgroundColor: colour, borderWidth: 2, pointRadius: 4, pointStyle: ["circle", "rect", "triangle", "rectRot"][i % 4] };
}

function drawFront(data, { figure, front, unavoidable }) {
  if (front.length < 3) return;
  const unit = unitFor(figure, front.map((one) => one.mean), data.currency);
  const price = unitFor({ isMoney: true, label: "Price" }, [], data.currency);
  const point = (one) => ({ x: one.price, y: one.mean / unit.size, name: one.name });
  const floor = [front[0], front.at(-1)].map((one) => point({ ...one, mean: unavoidable, name: "" }));
  new Chart(addFigure("remedy-charts", `${figure.label} against price`), {
    type: "line",
    data: { datasets: [
      { label: "Recommended", data: front.filter((one) => one.isBest).map(point), ...lineStyle(1), pointRadius: 8 },
      { label: "Best at each price", stepped: true, data: front.map(point), ...lineStyle(0) },
      ...(unavoidable === null ? [] : [{ label: "With unlimited capacity", data: floor, ...lineStyle(7), pointRadius: 0, borderDash: [6, 4] }]),
    ] },
    options: {
      plugins: { tooltip: tooltip((item) => `${item.raw.name} ${unit.text(item.raw.y)}`) },
      scales: { x: axis(price.title, { type: "linear", offset: true }), y: axis(unit.title, { beginAtZero: true }) },
    },
  });
}

function drawHelps(data, { figure, helps }) {
  const shown = helps.slice(0, 12);
  if (!differ(shown.map((one) => one.mean))) return;
  const unit = unitFor(figure, shown.map((one) => one.mean), data.currency);
  const gains = shown.map((one) => -one.mean / unit.size);
  const halves = shown.map((one) => one.half / unit.size);
  const reach = (side) => gains.map((gain, i) => gain + side * halves[i]);
  new Chart(makeRoom(addFigure("remedy-charts", "What each option gains by itself"), shown.length, 18), {
    type: "bar",
    data: { labels: shown.map((one) => one.name), datasets: [{ data: gains, halves, backgroundColor: colours.sky }] },
    options: {
      indexAxis: "y",
      plugins: { legend: { display: false } },
      scales: { x: axis(`Fall in ${unit.title.toLowerCase()}`, { suggestedMin: Math.min(...reach(-1)), suggestedMax: Math.max(...reach(1)) }), y: names },
    },
    plugins: [whiskers],
  });
}

function drawConvergence(data, caption, figure, along, all) {
  const lines = all.filter(({ points }) => points.length > 2 && differ(points.map((point) => point.y)));
  if (lines.length === 0) return;
  const unit = unitFor(figure, lines.flatMap((line) => line.points.map((point) => point.y)), data.currency);
  const datasets = lines.map((line, i) => ({
    label: line.name, stepped: true, data: line.points.map(({ x, y }) => ({ x, y: y / unit.size })), ...lineStyle(i),
  }));
  new Chart(addFigure("search-charts", caption), {
    type: "line",
    data: { datasets },
    options: {
      plugins: { legend: { display: Boolean(lines[0].name) }, tooltip: tooltip((item) => `${item.dataset.label} ${unit.text(item.raw.y)}`) },
      scales: {
        x: axis(along, { type: "linear", offset: true, ticks: { precision: 0 } }),
        y: axis(unit.title, { grace: "10%", ticks: figure.label === "Setups" ? { precision: 0 } : {} }),
      },
    },
  });
}

/** Draws each chart that the document has a place for. A screen of `serve` has only some of the report's sections. */
function drawCharts(data) {
  const hasPlace = (id) => document.getElementById(id) !== null;
  if (hasPlace("load-charts")) drawLoads(data);
  if (hasPlace("states")) drawStates(data);
  if (hasPlace("remedy-charts") && data.remedy) [drawFront, drawHelps].forEach((draw) => draw(data, data.remedy));
  if (hasPlace("variant-charts")) [drawVariants, drawSweep].forEach((draw) => data.study.figures.slice(0, 4).forEach((figure, f) => draw(data, figure, f)));
  if (!hasPlace("search-charts")) return;
  drawConvergence(data, "The best schedule so far, as estimated during the search", data.rounds, "Schedules tried", data.rounds ? [{ name: "", points: data.rounds.points }] : []);
  drawConvergence(data, "The best plan so far for each part", data.searches, "Iteration",
    data.searches.parts.map((part) => ({ name: part.name, points: part.values.map((y, i) => ({ x: i + 1, y })) })));
}
