// What single screens need beyond their forms.
/* global act, firstStatus, memory, post */
"use strict";

const all = (selector) => [...document.querySelectorAll(selector)];
const linkTo = (page, query, text) => Object.assign(document.createElement("a"), { href: `${page}?${new URLSearchParams(query)}`, textContent: text });

/** The cookie has the key from now on, so it need not stay in the address bar or in a copied link. */
function hideKey() {
  const address = new URL(location);
  if (!address.searchParams.has("key")) return;
  address.searchParams.delete("key");
  history.replaceState(null, "", address);
}

function takeDroppedFiles(form) {
  const picker = document.getElementById("files");
  const start = document.getElementById("start");
  const take = (files) => files.length > 0 && act(form, async () => {
    picker.value = "";
    // Unless the user has changed the start, it may only be what a tab left open still shows.
    const isStartGiven = start && start.value !== start.defaultValue.replace(" ", "T");
    const fields = { file: [], holds: [form.elements.holds?.value ?? ""], start: isStartGiven ? [start.value] : [] };
    for (const file of files) {
      // The server refuses it too, but a browser may not wait for that answer.
      if (file.size > form.dataset.mostBytes) throw new Error(`${file.name} is larger than ${form.dataset.mostBytes / 2 ** 20} MiB, the limit for a table. Export fewer rows or columns.`);
      fields.file.push((await post(`upload?${new URLSearchParams({ name: file.name })}`, file)).file);
    }
    await post("do/exports", JSON.stringify(fields));
    for (const used of [form, start?.form]) if (used) memory.forget(used);
  });
  picker.onchange = () => take([...picker.files]);
  // Anywhere on the page will do; a near miss would otherwise open the file in the browser.
  document.ondragover = (event) => {
    event.preventDefault();
    form.classList.add("is-target");
  };
  document.ondragleave = () => form.classList.remove("is-target");
  document.ondrop = (event) => {
    event.preventDefault();
    form.classList.remove("is-target");
    take([...event.dataTransfer.files]);
  };
}

function linkOrders() {
  for (const table of all(".links-orders table")) {
    const headings = [...table.tHead.rows[0].cells].map((cell) => cell.textContent);
    for (const row of headings[0] === "Order" ? table.tBodies[0].rows : []) {
      const name = row.cells[0].textContent;
      if (row.cells[headings.indexOf("Change")]?.textContent !== "gone") row.cells[0].replaceChildren(linkTo("orders", { order: name }, name));
    }
  }
}

/** Narrows the table as one types. Enter asks the server, which also has the orders that a long table leaves out. */
function searchOrders(field, table) {
  const columns = [...table.tHead.rows[0].cells].filter((cell) => ["Order", "Customer", "Part"].includes(cell.textContent));
  field.oninput = () => {
    const rows = [...table.tBodies[0].rows];
    const words = field.value.trim().toLowerCase();
    for (const row of rows) row.hidden = !columns.some(({ cellIndex }) => row.cells[cellIndex].textContent.toLowerCase().includes(words));
    document.getElementById("found").textContent = `${rows.filter((row) => !row.hidden).length} of the ${rows.length} listed`;
  };
}

function followOrder(name) {
  const picker = document.getElementById("gantt-order");
  picker.value = name;
  picker.oninput();
}

function chooseChange(kinds) {
  kinds.onchange = () => {
    for (const form of all("form.change")) form.hidden = form.id !== `change-${kinds.querySelector(":checked").value}`;
  };
  kinds.onchange();
  // One more is what most people came to try.
  for (const form of all("form.change").filter((one) => one.elements.count)) {
    const { which, count } = form.elements;
    which.onchange = () => { count.value = (Number(which.selectedOptions[0]?.dataset.count) || 0) + 1; };
    if (!count.value) which.onchange();
  }
}

function tickAllLate(button) {
  button.onclick = () => {
    for (const box of all("#accept-list input:not(:checked)")) box.click();
  };
}

function linkReports(table) {
  const variants = new Map([...document.getElementById("with-results").content.children].map(({ dataset }) => [dataset.run, dataset.variant]));
  table.tHead.rows[0].appendChild(document.createElement("th")).textContent = "Report";
  for (const row of table.tBodies[0].rows) {
    const run = row.cells[0].dataset.value;
    const query = { run, variant: variants.get(run) };
    const links = [Object.assign(linkTo("report", query, "page"), { target: "_blank" }), " · ", linkTo("report", { ...query, format: "xlsx" }, "workbook")];
    row.insertCell().append(...variants.has(run) ? links : []);
  }
}

/** Calls the function with the elements, if the screen has them all. */
function where(use, ...selectors) {
  const elements = selectors.map((selector) => document.querySelector(selector));
  if (!elements.includes(null)) use(...elements);
}

hideKey();
linkOrders();
where(takeDroppedFiles, "#drop");
where(searchOrders, "#find", "#orders table");
where((section) => followOrder(section.dataset.order), "#order");
where(tickAllLate, "#accept-all");
where(linkReports, "#runs table");
memory.restoreFields();
where(chooseChange, "#change-kind");
memory.restorePlace(firstStatus.is_busy);
