// What the report's scripts share: its data, its colours and its way of writing durations.
/* exported addElement, colours, data, seriesColours, spoken, stateColours */
"use strict";

// The page of `serve` has no such element, and hands its data to the functions that draw.
const data = JSON.parse(document.getElementById("data")?.textContent ?? "null");

// Okabe and Ito's palette for colour-blind readers, with greys for time in which nothing is asked of a machine,
// and a brown for time in which it is held.
const colours = {
  blue: "#0072b2", sky: "#56b4e9", green: "#009e73", orange: "#e69f00", red: "#d55e00", purple: "#cc79a7",
  yellow: "#f0e442", black: "#1c2430", grey: "#b9c0c9",
};
const seriesColours = ["blue", "orange", "green", "purple", "sky", "red", "black", "grey"].map((name) => colours[name]);
// In the order of data.states.
const stateColours = ["#dfe2e6", "#7a8391", colours.red, colours.purple, "#8c6d46", colours.orange, colours.sky, colours.green,
  colours.blue, colours.yellow, colours.black, "#f6f7f9"];

/** The two largest units of a duration, like "2 d 3 h". */
function spoken(seconds) {
  if (seconds < 60) return `${Number(seconds.toPrecision(3))} s`;
  const units = [[86400, "d"], [3600, "h"], [60, "min"], [1, "s"]];
  const step = units[units.findIndex(([length]) => seconds >= length) + 1][0];
  const rounded = Math.round(seconds / step) * step;
  const at = units.findIndex(([length]) => rounded >= length);
  const rest = Math.round((rounded % units[at][0]) / units[at + 1][0]);
  return `${Math.floor(rounded / units[at][0])} ${units[at][1]}${rest ? ` ${rest} ${units[at + 1][1]}` : ""}`;
}

/** Adds an element with plain text to a parent. */
function addElement(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}
