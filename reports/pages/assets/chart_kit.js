// What all charts share.
/* global Chart, addElement */
/* exported addFigure, axis, differ, makeRoom, names, sum, tooltip */
"use strict";

Chart.defaults.animation = false;
Chart.defaults.locale = "en";
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.devicePixelRatio = Math.max(2, window.devicePixelRatio);
Chart.defaults.color = "#3b4452";
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
Chart.defaults.plugins.legend.position = "bottom";
Chart.defaults.plugins.legend.labels.boxWidth = 14;
Chart.defaults.datasets.bar.maxBarThickness = 44;

const axis = (text, more = {}) => ({ title: { display: true, text }, ...more });
const names = { ticks: { autoSkip: false }, grid: { display: false } };
const tooltip = (label) => ({ callbacks: { label } });
const sum = (values) => values.reduce((total, value) => total + value, 0);
/** A chart of equal values has nothing to show. */
const differ = (values) => new Set(values).size > 1;

/** Gives a chart of horizontal bars room for each of its rows. */
function makeRoom(canvas, rows, each) {
  canvas.parentElement.style.height = `${Math.max(150, 90 + rows * each)}px`;
  return canvas;
}

function addFigure(parentId, caption) {
  const figure = addElement(document.getElementById(parentId), "figure");
  addElement(figure, "figcaption", caption);
  const box = addElement(figure, "div");
  box.className = "chart";
  return addElement(box, "canvas");
}
