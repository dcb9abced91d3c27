// Sends the forms, and keeps what was typed in them, since a screen is loaded again whenever it changes.
/* exported act, formsUnderWay, isLeaving, loadAgain, memory, post, screenName */
"use strict";

const screenName = document.body.dataset.screen;

/** Gives the server's answer, or throws an Error whose message is for the user. */
async function post(address, body) {
  const response = await fetch(address, { method: "POST", body }).catch(() => {
    throw new Error("Shoptwin does not answer. Is it still running?");
  });
  // A proxy's refusal is no JSON.
  const answer = await response.json().catch(() => ({ error: `The server said ${response.status} ${response.statusText}.` }));
  if (answer.error) throw new Error(answer.error);
  return answer;
}

const memory = (() => {
  const key = `shoptwin ${screenName}`;
  const saved = JSON.parse(sessionStorage.getItem(key)) ?? { typed: {} };
  const isBox = (field) => field.type === "checkbox" || field.type === "radio";
  /** Only a field in something with an id can be found again. */
  const nameOf = (field) => {
    const home = field.closest("form[id], fieldset[id]");
    if (!home || !field.name || field.type === "hidden") return null;
    return `${(field.form ?? home).getAttribute("id")} ${field.name}${field.type === "checkbox" ? ` ${field.value}` : ""}`;
  };
  const detailsName = (details) => details.dataset.name ?? details.firstElementChild.textContent;
  const fields = [...document.querySelectorAll("input, select")];
  const store = () => sessionStorage.setItem(key, JSON.stringify(saved));

  const noteField = ({ target }) => {
    if (!nameOf(target)) return;
    saved.typed[nameOf(target)] = target.type === "checkbox" ? target.checked : target.value;
    store();
  };
  for (const event of ["input", "change"]) document.addEventListener(event, noteField);

  return {
    forget(form) {
      for (const field of form.elements) delete saved.typed[nameOf(field)];
      store();
    },
    /** For the load that follows. `sight` is the id of what should then be in view, once it is there. */
    notePlace(sight = saved.sight) {
      const focused = document.activeElement;
      Object.assign(saved, {
        sight,
        place: { top: scrollY, focus: focused.id || nameOf(focused), open: [...document.querySelectorAll("details[open]")].map(detailsName) },
      });
      store();
    },
    restoreFields() {
      for (const field of fields) {
        const typed = saved.typed[nameOf(field)];
        if (typed === undefined || (field.options && ![...field.options].some((option) => option.value === typed))) continue;
        if (isBox(field)) field.checked = typed === true || typed === field.value;
        else field.value = typed;
      }
    },
    restorePlace(isBusy) {
      const { place, sight } = saved;
      if (place) {
        for (const details of document.querySelectorAll("details")) details.open ||= place.open.includes(detailsName(details));
        (document.getElementById(place.focus) ?? fields.find((field) => place.focus && nameOf(field) === place.focus))?.focus();
        scrollTo(0, place.top);
        const answer = isBusy ? null : document.getElementById(sight);
        if (answer?.getBoundingClientRect().top > innerHeight / 2) answer.scrollIntoView();
      }
      Object.assign(saved, { place: null, sight: isBusy ? sight : null });
      store();
    },
  };
})();

let isLeaving = false;
let formsUnderWay = 0;

function loadAgain(sight) {
  if (isLeaving) return;
  isLeaving = true;
  memory.notePlace(sight);
  location.reload();
}

/** Does the work of a form. The screen is then loaded again, or the form says why it failed. */
async function act(form, work, sight = null) {
  if (form.ariaBusy === "true") return;
  form.ariaBusy = "true";
  formsUnderWay += 1;
  form.querySelector(":scope > .failure")?.remove();
  try {
    await work();
    loadAgain(sight);
  } catch (error) {
    const failure = Object.assign(document.createElement("p"), { className: "failure", role: "alert", textContent: error.message });
    form.appendChild(failure).scrollIntoView({ block: "nearest" });
    form.ariaBusy = "false";
  }
  formsUnderWay -= 1;
}

// Where the answer to a job will stand.
const sights = { "what-if": "result", remedy: "result", promise: "result", release: "result", optimize: "improved" };

document.addEventListener("submit", (event) => {
  const form = event.target;
  const action = form.dataset.do;
  if (!action) return;
  event.preventDefault();
  const fields = Object.create(null);
  for (const [name, value] of new FormData(form)) (fields[name] ??= []).push(value);
  if (event.submitter?.name) fields[event.submitter.name] = [event.submitter.value];
  act(form, async () => {
    await post(`do/${action}`, JSON.stringify(fields));
    if ("clears" in form.dataset) memory.forget(form);
  }, sights[action]);
});
