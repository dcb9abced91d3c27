// The Gantt chart. Each row is worked out as one line of pixels, which stays quick however many bars there are.
/* global addElement, colours, spoken, stateColours */
/* exported drawGantt */
"use strict";

/** `signal` is for a page that takes the chart away again, and ends its listening to the window. */
function drawGantt(data, signal) {
  const { orders, customers, awaited, dues, remarks, shifts, notes } = data.gantt;
  const title = (order) => customers[order] ? `${orders[order]} (${customers[order]})` : orders[order];
  const [START, LENGTH, STATE, ORDER, SETUP, REMARK, STRIDE] = [0, 1, 2, 3, 4, 5, 6];
  /** Whether the bar that begins at this place is the order's, or a charge that it is in. */
  const bears = (bars, i, order) => bars[i + ORDER] === order || (bars[i + REMARK] > 0 && remarks[bars[i + REMARK]].company.includes(order));
  const byId = (name) => document.getElementById(`gantt-${name}`);
  const [axis, canvas, tip, picker] = ["axis", "bars", "tip", "order"].map(byId);
  const left = Math.min(190, 16 + 7.5 * data.gantt.rows.reduce((longest, row) => Math.max(longest, row.name.length + 2), 4));
  const view = { from: 0, to: data.gantt.end, followed: -1, byLateness: false };
  const strip = document.createElement("canvas");
  const standings = [["No due date to judge by", "#7a8391"], ["On time", colours.sky], ["On time in this run, but at risk", colours.orange], ["Late", colours.red]];
  // The colours of the states and of the standings as pixels, and then the same again faded, for the orders that are not followed.
  const palette = [...stateColours, ...standings.map(([, colour]) => colour)];
  const looks = new Uint32Array(new Uint8Array([255, 40].flatMap((opacity) =>
    palette.flatMap((colour) => [...[1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)), opacity]))).buffer);
  const CLOSED = 0;
  const lookOf = (bars, i) => view.byLateness && bars[i + ORDER] >= 0 && bars[i + STATE] !== CLOSED
    ? stateColours.length + data.gantt.standings[bars[i + ORDER]] : bars[i + STATE];
  const suppliers = new Set(data.gantt.rows.filter((row, r, all) => row.supplier && all[r - 1]?.name === row.name).map((row) => row.name));
  const opened = new Set();
  let rows = [];
  let rowHeight = 1;
  let font = "";
  let width = 1;
  let drag = null;
  let pending = false;

  const shiftAt = (time) => shifts.findLast(([from]) => from <= Math.max(0, time))[1];
  const wallClock = (time) => new Date(Math.floor(time + shiftAt(time)) * 1000);
  const dateText = (date) => `${date.toUTCString().slice(0, 3)} ${date.toISOString().slice(0, 10)}`;
  const timeText = (date, exact) => date.toISOString().slice(11, exact && date.getUTCSeconds() ? 19 : 16);
  const instantText = (time) => `${dateText(wallClock(time))} ${timeText(wallClock(time), true)}`;
  const dueText = (time) => timeText(wallClock(time), true) === "00:00" ? `${dateText(wallClock(time - 1))} 24:00` : instantText(time);
  const xOf = (time) => left + (time - view.from) / (view.to - view.from) * (width - left);
  const timeOf = (x) => view.from + (x - left) / (width - left) * (view.to - view.from);

  /** A supplier has a lane for each lot that it has at once. Until it is opened they lie on one row. */
  function arrangeRows() {
    rows = [];
    for (const { name, bars, supplier } of data.gantt.rows) {
      const folds = supplier && suppliers.has(name);
      const isFirst = rows.at(-1)?.name !== name;
      if (folds && !isFirst && !opened.has(name)) rows.at(-1).lanes.push(bars);
      else rows.push({ name, label: !folds ? name : isFirst ? `${opened.has(name) ? "▾" : "▸"} ${name}` : "", folds, lanes: [bars] });
    }
    rowHeight = rows.length > 400 ? Math.max(1, Math.floor(8000 / rows.length)) : rows.length > 30 ? 15 : 26;
    font = `${rowHeight > 20 ? 13 : 11}px ${getComputedStyle(document.body).fontFamily}`;
    Object.assign(byId("suppliers"), { hidden: suppliers.size === 0, textContent: opened.size > 0 ? "Collapse suppliers" : "Expand suppliers" });
  }

  function toggle(names) {
    for (const name of names) if (!opened.delete(name)) opened.add(name);
    arrangeRows();
    show(view.from, view.to);
  }

  /** The place in a row's numbers of the first bar that ends after the time. */
  function firstAfter(bars, time) {
    let [low, high] = [0, bars.length / STRIDE];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (bars[middle * STRIDE + START] + bars[middle * STRIDE + LENGTH] <= time) low = middle + 1;
      else high = middle;
    }
    return low * STRIDE;
  }

  function penFor(target, height) {
    const scale = Math.max(rows.length > 30 ? 1 : 2, window.devicePixelRatio);
    const size = { width: Math.round(width * scale), height: Math.round(height * scale) };
    if (target.width !== size.width || target.height !== size.height) Object.assign(target, size);
    const pen = target.getContext("2d");
    pen.setTransform(scale, 0, 0, scale, 0, 0);
    pen.clearRect(0, 0, width, height);
    return Object.assign(pen, { font, textBaseline: "middle" });
  }

  /** Round times of the wall clock, far enough apart for their labels. */
  function ticks() {
    const least = (view.to - view.from) * 125 / (width - left);
    const week = 7 * 86400;
    const step = [1, 10, 60, 300, 900, 1800, 3600, 10800, 21600, 43200, 86400, 172800].find((one) => one >= least) ?? Math.ceil(least / week) * week;
    const monday = 4 * 86400;
    const found = [];
    for (let wall = Math.ceil((view.from + shiftAt(view.from) - monday) / step) * step + monday; ; wall += step) {
      const time = wall - shiftAt(wall - shiftAt(view.from));
      if (time > view.to) return found;
      found.push({ x: xOf(time), date: wallClock(time), withTime: step < 86400 });
    }
  }

  /** Colours one line of pixels for a row, and gives the stretches that could bear an order's name. */
  function paintRow(line, bars) {
    const labels = [];
    const perSecond = line.length / (view.to - view.from);
    // Bars thinner than a pixel share it: the look with the most time in that pixel gets it.
    const weights = new Float32Array(looks.length);
    let [shared, heaviest] = [-1, 0];
    for (let i = firstAfter(bars, view.from); i < bars.length && bars[i + START] < view.to; i += STRIDE) {
      const from = Math.max(0, (bars[i + START] - view.from) * perSecond);
      const to = Math.min(line.length, (bars[i + START] + bars[i + LENGTH] - view.from) * perSecond);
      const order = bars[i + ORDER];
      const faint = view.followed >= 0 && !bears(bars, i, view.followed);
      const look = lookOf(bars, i) + (faint ? palette.length : 0);
      if (to - from >= 1) {
        line.fill(looks[look], Math.round(from), Math.round(to));
      } else {
        if (Math.floor(from) !== shared) weights.fill(0);
        shared = Math.floor(from);
        weights[look] += (to - from) * (view.followed >= 0 && !faint ? 1e6 : 1);
        if (weights[look] >= weights[heaviest]) heaviest = look;
        line[shared] = looks[heaviest];
      }
      if (order < 0 || faint || bars[i + STATE] === CLOSED) continue;
      const last = labels.at(-1);
      if (last?.order === order && from - last.to < 1) last.to = to;
      else if (last && last.to - last.from < 40) Object.assign(last, { order, from, to, remark: bars[i + REMARK] });
      else labels.push({ order, from, to, remark: bars[i + REMARK] });
    }
    return labels;
  }

  /** Of lanes that lie on each other, a pixel shows the followed order, and otherwise the latest or the busiest. */
  function paintLanes(line, lanes) {
    if (lanes.length === 1) return paintRow(line, lanes[0]);
    const claims = new Map([...looks].map((pixel, look) => [pixel, 1 + (look < palette.length ? looks.length : 0) + look % palette.length]));
    const lane = new Uint32Array(line.length);
    for (const bars of lanes) {
      paintRow(lane.fill(0), bars);
      lane.forEach((pixel, x) => { if (pixel && claims.get(pixel) > (claims.get(line[x]) ?? 0)) line[x] = pixel; });
    }
    return [];
  }

  function paintDueDate(head, pen) {
    const due = dues[view.followed] ?? null;
    if (due === null || due < view.from || due > view.to) return;
    const x = Math.min(xOf(due), width - 2);
    head.fillStyle = "#fff";
    head.fillRect(x - 34, 18, 34, 18);
    head.fillStyle = pen.fillStyle = colours.red;
    head.fillRect(x - 1, 18, 2, 18);
    head.fillText("due", x - 28, 27);
    pen.fillRect(x - 1, 0, 2, rows.length * rowHeight);
  }

  function paintRows(pen) {
    const pixels = Math.round((width - left) * canvas.width / width);
    const image = new ImageData(pixels, Math.max(1, rows.length));
    const labels = rows.map((row, r) => paintLanes(new Uint32Array(image.data.buffer, 4 * pixels * r, pixels), row.lanes));
    Object.assign(strip, { width: image.width, height: image.height }).getContext("2d").putImageData(image, 0, 0);
    Object.assign(pen, { imageSmoothingEnabled: false, strokeStyle: colours.black, lineWidth: 2.5, lineJoin: "round" });
    rows.forEach((row, r) => {
      const middle = (r + 0.5) * rowHeight;
      pen.drawImage(strip, 0, r, pixels, 1, left, middle - rowHeight * 0.38, width - left, rowHeight * 0.76);
      if (rowHeight < 10) return;
      pen.fillStyle = colours.black;
      pen.fillText(row.label, 0, middle, left - 8);
      pen.fillStyle = "#fff";
      for (const label of labels[r]) {
        const [from, to] = [label.from, label.to].map((pixel) => left + pixel * (width - left) / pixels);
        if (to - from < 40) continue;
        const names = [label.order, ...remarks[label.remark].company].map((order) => orders[order]);
        const text = [names.join(", "), `${names[0]} +${names.length - 1}`].find((one) => pen.measureText(one).width <= to - from - 16);
        if (!text) continue;
        for (const write of ["strokeText", "fillText"]) pen[write](text, (from + to - pen.measureText(text).width) / 2, middle + 0.5);
      }
    });
  }

  function draw() {
    pending = false;
    if (!canvas.isConnected) return;
    width = Math.max(left + 50, canvas.clientWidth);
    axis.style.width = `${width}px`;
    const head = penFor(axis, 36);
    const pen = penFor(canvas, rows.length * rowHeight);
    head.fillStyle = colours.black;
    pen.fillStyle = "#e6e9ee";
    for (const { x, date, withTime } of ticks()) {
      pen.fillRect(x, 0, 1, rows.length * rowHeight);
      head.fillRect(x, 26, 1, 10);
      if (x > width - 110) continue;
      head.fillText(dateText(date), x + 3, withTime ? 10 : 26);
      if (withTime) head.fillText(timeText(date, true), x + 3, 26);
    }
    paintRows(pen);
    paintDueDate(head, pen);
    byId("range").textContent = `From ${instantText(view.from)} to ${instantText(view.to)}.`;
  }

  function drawLegend() {
    const drawn = new Set();
    for (const { bars } of data.gantt.rows) for (let i = 0; i < bars.length; i += STRIDE) drawn.add(lookOf(bars, i));
    byId("legend").replaceChildren();
    for (const look of [...drawn].sort((a, b) => b - a)) {
      const entry = addElement(byId("legend"), "span");
      addElement(entry, "i").style.background = palette[look];
      entry.append(data.states[look] ?? standings[look - stateColours.length][0]);
    }
  }

  function show(from, to) {
    // A followed order may be due after all work is done.
    const end = Math.max(data.gantt.end, (dues[view.followed] ?? 0) * 1.02);
    const span = Math.min(end, Math.max(Math.min(end, 10), to - from));
    view.from = Math.max(0, Math.min(from, end - span));
    view.to = view.from + span;
    if (!pending) requestAnimationFrame(draw);
    pending = true;
  }

  const zoom = (factor, around = (view.from + view.to) / 2) => show(around - (around - view.from) * factor, around + (view.to - around) * factor);

  function follow(order, andZoom) {
    view.followed = order;
    let [first, last] = [Infinity, 0];
    for (const { bars } of order < 0 ? [] : data.gantt.rows) {
      for (let i = 0; i < bars.length; i += STRIDE) {
        if (bears(bars, i, order)) [first, last] = [Math.min(first, bars[i + START]), Math.max(last, bars[i + START] + bars[i + LENGTH])];
      }
    }
    const due = dues[order] ?? null;
    byId("followed").textContent = order < 0 ? "" : `${title(order)} is on machines from ${instantText(first)} to ${instantText(last)}.${due === null ? "" : ` It is due on ${dueText(due)}.`}${awaited[order] ? ` It waits for ${awaited[order]}.` : ""}`;
    if (due > 0) [first, last] = [Math.min(first, due), Math.max(last, due)];
    if (andZoom && order >= 0) show(first - (last - first) / 20, last + (last - first) / 20);
    else show(view.from, view.to);
  }

  const rowAt = (event) => rows[Math.floor(event.offsetY / rowHeight)];

  /** One for each lane of the row that has a bar there. */
  function barsAt(event) {
    if (event.offsetX < left) return [];
    return (rowAt(event)?.lanes ?? []).flatMap((bars) => {
      const i = firstAfter(bars, timeOf(event.offsetX));
      return bars[i + START] <= timeOf(event.offsetX + 1) ? [bars.slice(i, i + STRIDE)] : [];
    });
  }

  function barText(row, bar) {
    const { lot, state, charge } = remarks[bar[REMARK]];
    const work = bar[ORDER] < 0 ? "" : `${title(bar[ORDER])}, setup ${bar[SETUP]}${lot}\n${charge && `${charge}\n`}`;
    const due = view.byLateness && dues[bar[ORDER]] != null ? `\nDue on ${dueText(dues[bar[ORDER]])}` : "";
    return `${work}${row.name}: ${data.states[bar[STATE]]}${state}, ${spoken(bar[LENGTH])}\n${instantText(bar[START])} to ${instantText(bar[START] + bar[LENGTH])}${due}`;
  }

  function hover(event) {
    const [row, found] = [rowAt(event), barsAt(event)];
    tip.hidden = found.length === 0;
    if (tip.hidden) return;
    tip.textContent = row.lanes.length > 1 ? `${row.name} has ${found.length} ${found.length > 1 ? "lots" : "lot"}; click to open it` : barText(row, found[0]);
    tip.style.left = `${Math.max(0, Math.min(event.offsetX + 12, width - tip.offsetWidth))}px`;
    tip.style.top = `${event.clientY - tip.parentElement.getBoundingClientRect().top + 16}px`;
  }

  canvas.onpointerdown = (event) => {
    drag = { x: event.offsetX, time: timeOf(event.offsetX), moved: false };
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!drag) return hover(event);
    drag.moved ||= Math.abs(event.offsetX - drag.x) > 3;
    const by = drag.time - timeOf(event.offsetX);
    if (drag.moved) show(view.from + by, view.to + by);
  };
  canvas.onpointerup = (event) => {
    const row = rowAt(event);
    if (drag && !drag.moved && row?.folds && (row.lanes.length > 1 || event.offsetX < left)) {
      toggle([row.name]);
    } else if (drag && !drag.moved) {
      const order = barsAt(event)[0]?.[ORDER] ?? -1;
      follow(order === view.followed ? -1 : order, false);
      picker.value = orders[view.followed] ?? "";
    }
    drag = null;
  };
  canvas.onpointerleave = canvas.onpointercancel = () => {
    tip.hidden = true;
    drag = null;
  };
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(event.deltaY > 0 ? 1.25 : 0.8, timeOf(Math.max(left, event.offsetX)));
  }, { passive: false });
  canvas.onkeydown = (event) => {
    const by = { ArrowLeft: -0.2, ArrowRight: 0.2 }[event.key] * (view.to - view.from);
    if (by) show(view.from + by, view.to + by);
  };
  byId("in").onclick = () => zoom(0.5);
  byId("out").onclick = () => zoom(2);
  byId("all").onclick = () => show(0, Infinity);
  byId("suppliers").onclick = () => toggle([...opened.size > 0 ? opened : suppliers]);
  byId("colour").onchange = () => {
    view.byLateness = byId("colour").value === "lateness";
    drawLegend();
    show(view.from, view.to);
  };
  byId("colour").parentElement.hidden = dues.every((due) => due === null);
  picker.oninput = () => follow(orders.indexOf(picker.value), true);
  window.addEventListener("resize", () => show(view.from, view.to), { signal });

  for (const [value, label] of orders.slice(0, 3000).map((name, order) => [name, customers[order]]).sort()) {
    Object.assign(addElement(byId("orders"), "option"), { value, label });
  }
  arrangeRows();
  drawLegend();
  byId("notes").textContent = notes.join(" ");
  draw();
  draw(); // The first drawing may have brought a scroll bar, and so another width.
  const followByName = (name) => {
    picker.value = name;
    picker.oninput();
  };
  return { view, draw, xOf, followByName, get rowHeight() { return rowHeight; }, get rows() { return rows; } };
}
