// The Gantt chart. It paints at most a few rectangles for each pixel of a row, however many bars there are.
"use strict";

const gantt = (() => {
  const { rows, orders, shifts, end, notes } = data.gantt;
  const [START, LENGTH, STATE, ORDER, SETUP, STRIDE] = [0, 1, 2, 3, 4, 5];
  const byId = (name) => document.getElementById(`gantt-${name}`);
  const [axis, canvas, tip, picker] = ["axis", "bars", "tip", "order"].map(byId);
  const rowHeight = rows.length > 400 ? Math.max(1, Math.floor(8000 / rows.length)) : rows.length > 30 ? 15 : 26;
  const font = `${rowHeight > 20 ? 13 : 11}px ${getComputedStyle(document.body).fontFamily}`;
  const left = Math.min(190, 16 + 7.5 * rows.reduce((longest, row) => Math.max(longest, row.name.length), 4));
  const view = { from: 0, to: end, followed: -1 };
  let width = 1;
  let drag = null;
  let pending = false;

  const shiftAt = (time) => shifts.findLast(([from]) => from <= Math.max(0, time))[1];
  const wallClock = (time) => new Date(Math.floor(time + shiftAt(time)) * 1000);
  const dateText = (date) => `${date.toUTCString().slice(0, 3)} ${date.toISOString().slice(0, 10)}`;
  const timeText = (date, exact) => date.toISOString().slice(11, exact && date.getUTCSeconds() ? 19 : 16);
  const instantText = (time) => `${dateText(wallClock(time))} ${timeText(wallClock(time), true)}`;
  const xOf = (time) => left + (time - view.from) / (view.to - view.from) * (width - left);
  const timeOf = (x) => view.from + (x - left) / (width - left) * (view.to - view.from);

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
    if (target.width !== Math.round(width * scale)) Object.assign(target, { width: Math.round(width * scale), height: Math.round(height * scale) });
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

  function paintRow(pen, bars, y) {
    const top = y + rowHeight * 0.12;
    const height = rowHeight * 0.76;
    const labels = [];
    // Bars thinner than a pixel share it: the state with the most time in that pixel gets it.
    const weights = new Float64Array(2 * stateColours.length);
    let pixel = -1;
    const fill = (look, x, length) => {
      pen.globalAlpha = look >= stateColours.length ? 0.16 : 1;
      pen.fillStyle = stateColours[look % stateColours.length];
      pen.fillRect(x, top, length, height);
    };
    const settle = () => {
      if (pixel < 0) return;
      let [most, total] = [0, 0];
      for (let look = 0; look < weights.length; look++) {
        total += weights[look];
        if (weights[look] > weights[most]) most = look;
      }
      fill(most, pixel, Math.min(1, Math.max(0.3, total)));
      weights.fill(0);
    };
    for (let i = firstAfter(bars, view.from); i < bars.length && bars[i + START] < view.to; i += STRIDE) {
      const from = Math.max(left, xOf(bars[i + START]));
      const to = Math.min(width, xOf(bars[i + START] + bars[i + LENGTH]));
      const order = bars[i + ORDER];
      const faint = view.followed >= 0 && order !== view.followed;
      const look = bars[i + STATE] + (faint ? stateColours.length : 0);
      if (to - from >= 1) {
        fill(look, from, to - from);
      } else {
        if (Math.floor(from) !== pixel) settle();
        pixel = Math.floor(from);
        weights[look] += (to - from) * (view.followed >= 0 && !faint ? 1000 : 1);
      }
      if (order < 0 || faint || bars[i + STATE] === 0) continue;
      const last = labels.at(-1);
      if (last && last.order === order && from - last.to < 1) last.to = to;
      else labels.push({ order, from, to });
    }
    settle();
    pen.globalAlpha = 1;
    for (const { order, from, to } of rowHeight >= 15 ? labels : []) {
      const length = to - from < 40 ? Infinity : pen.measureText(orders[order]).width;
      if (length > to - from - 16) continue;
      Object.assign(pen, { fillStyle: "#fff", strokeStyle: colours.black, lineWidth: 2.5, lineJoin: "round" });
      for (const write of ["strokeText", "fillText"]) pen[write](orders[order], (from + to - length) / 2, y + rowHeight / 2 + 0.5);
    }
  }

  function draw() {
    pending = false;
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
    rows.forEach((row, r) => {
      paintRow(pen, row.bars, r * rowHeight);
      pen.fillStyle = colours.black;
      if (rowHeight >= 10) pen.fillText(row.name, 0, (r + 0.5) * rowHeight, left - 8);
    });
    byId("range").textContent = `From ${instantText(view.from)} to ${instantText(view.to)}.`;
  }

  function show(from, to) {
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
    for (const { bars } of order < 0 ? [] : rows) {
      for (let i = 0; i < bars.length; i += STRIDE) {
        if (bars[i + ORDER] === order) [first, last] = [Math.min(first, bars[i + START]), Math.max(last, bars[i + START] + bars[i + LENGTH])];
      }
    }
    byId("followed").textContent = order < 0 ? "" : `${orders[order]} is on machines from ${instantText(first)} to ${instantText(last)}.`;
    if (andZoom && order >= 0) show(first - (last - first) / 20, last + (last - first) / 20);
    else show(view.from, view.to);
  }

  function barAt(event) {
    const row = rows[Math.floor(event.offsetY / rowHeight)];
    if (!row || event.offsetX < left) return null;
    const i = firstAfter(row.bars, timeOf(event.offsetX));
    return row.bars[i + START] <= timeOf(event.offsetX + 1) ? { row, bar: row.bars.slice(i, i + STRIDE) } : null;
  }

  function hover(event) {
    const found = barAt(event);
    tip.hidden = !found;
    if (!found) return;
    const { row, bar } = found;
    const work = bar[ORDER] < 0 ? "" : `${orders[bar[ORDER]]}, setup ${bar[SETUP]}\n`;
    tip.textContent = `${work}${row.name}: ${data.states[bar[STATE]]}, ${spoken(bar[LENGTH])}\n${instantText(bar[START])} to ${instantText(bar[START] + bar[LENGTH])}`;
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
    if (drag && !drag.moved) {
      const order = barAt(event)?.bar[ORDER] ?? -1;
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
  byId("all").onclick = () => show(0, end);
  picker.oninput = () => follow(orders.indexOf(picker.value), true);
  window.addEventListener("resize", () => show(view.from, view.to));

  for (const name of orders.slice(0, 3000).sort()) addElement(byId("orders"), "option").value = name;
  const drawn = new Set();
  for (const { bars } of rows) for (let i = STATE; i < bars.length; i += STRIDE) drawn.add(bars[i]);
  for (const state of [...drawn].sort((a, b) => b - a)) {
    const entry = addElement(byId("legend"), "span");
    addElement(entry, "i").style.background = stateColours[state];
    entry.append(data.states[state]);
  }
  byId("notes").textContent = notes.join(" ");
  draw();
  draw(); // The first drawing may have brought a scroll bar, and so another width.
  return { view, draw, xOf, rowHeight };
})();
