// Sorts a table by the heading that is clicked: by the number behind each cell, or else by its text.
"use strict";

for (const table of document.querySelectorAll(".sortable table")) {
  const headings = [...table.tHead.rows[0].cells];
  const collator = new Intl.Collator(undefined, { numeric: true });
  headings.forEach((heading, column) => {
    heading.tabIndex = 0;
    heading.onkeydown = (event) => event.key === "Enter" && heading.click();
    heading.onclick = () => {
      const rising = heading.getAttribute("aria-sort") !== "ascending";
      for (const other of headings) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", rising ? "ascending" : "descending");
      const entries = [...table.tBodies[0].rows].map((row) => {
        const cell = row.cells[column];
        return { row, text: cell.textContent, value: cell.dataset.value === "" ? null : Number(cell.dataset.value) };
      });
      // Cells without a number go last, whichever way the others run.
      entries.sort((a, b) => (a.value === null) - (b.value === null) ||
        (rising ? 1 : -1) * (a.value === null ? collator.compare(a.text, b.text) : a.value - b.value));
      table.tBodies[0].append(...entries.map((entry) => entry.row));
    };
  });
}
