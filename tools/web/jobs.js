// Shows the jobs under way, in every tab, and loads the screen again when the server has something new for it.
/* global formsUnderWay, isLeaving, loadAgain, post, screenName */
/* exported firstStatus */
"use strict";

const firstStatus = JSON.parse(document.getElementById("status").textContent);

(() => {
  const BUSY_EVERY_MS = 200;
  const IDLE_EVERY_MS = 1500;
  const list = document.getElementById("jobs");
  const offline = document.getElementById("offline");
  const rows = new Map();

  function rowFor(job) {
    const row = list.appendChild(document.getElementById("job-row").content.firstElementChild.cloneNode(true));
    const stop = row.querySelector("button");
    stop.id = `stop-${job.id}`;
    // If this fails, so does the next look at the server, which says so.
    stop.onclick = () => post("do/stop", JSON.stringify({ job: [String(job.id)] })).catch(() => {});
    rows.set(job.id, row);
    return row;
  }

  /** Rows are changed in place, so that a stop button keeps the keyboard's focus. */
  function show(jobs) {
    for (const [id, row] of rows) {
      if (jobs.some((job) => job.id === id)) continue;
      row.remove();
      rows.delete(id);
    }
    for (const job of jobs) {
      const row = rows.get(job.id) ?? rowFor(job);
      const stop = job.keeps_best ? "Stop, and keep the best" : job.work === "Stopping" ? "Stop at once" : "Stop";
      for (const [selector, text] of Object.entries({ strong: job.title, ".work": job.work, ".news": job.news, code: job.command, button: stop })) {
        if (row.querySelector(selector).textContent !== text) row.querySelector(selector).textContent = text;
      }
      if (job.share !== null) row.querySelector("progress").value = job.share;
    }
  }

  async function look() {
    let status = { jobs: [] };
    try {
      const response = await fetch(`status?screen=${screenName}`);
      offline.textContent = "Shoptwin has been started again, with another key. Open the address that it printed.";
      offline.hidden = response.ok;
      if (response.status !== 403 && !response.ok) throw new Error(response.statusText);
      if (response.ok) status = await response.json();
    } catch {
      offline.textContent = "Shoptwin does not answer, so this page may be out of date. Is it still running?";
      offline.hidden = isLeaving;
    }
    show(status.jobs);
    if (status.stamp && status.stamp !== firstStatus.stamp && formsUnderWay === 0) loadAgain();
    setTimeout(look, status.jobs.length > 0 ? BUSY_EVERY_MS : IDLE_EVERY_MS);
  }

  show(firstStatus.jobs);
  setTimeout(look, BUSY_EVERY_MS);
})();
