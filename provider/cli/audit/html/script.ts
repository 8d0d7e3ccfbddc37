/** Runs in the reader's browser. The page has its source text, so it must use nothing from outside itself. */
export function pageScript(): void {
  const all = <T extends Element>(selector: string, root: ParentNode = document): T[] =>
    Array.from(root.querySelectorAll<T>(selector));
  const rows = all<HTMLTableRowElement>(".findings tbody tr").map((row) => {
    const subjects = all<HTMLElement>(".subject", row).map((node) => ({ node, text: node.textContent.toLowerCase() }));
    const others = all("td", row).filter((cell) => !cell.querySelector(".subject"));
    return { row, subjects, text: others.map((cell) => cell.textContent.toLowerCase()).join(" ") };
  });

  function filter(): void {
    const words = (all<HTMLInputElement>("#filters input")[0]?.value ?? "").toLowerCase().split(/\s+/);
    const choices = all<HTMLSelectElement>("#filters select").filter(({ value }) => value);
    let [shown, total] = [0, 0];
    for (const { row, subjects, text } of rows) {
      const isChosen = choices.every(({ name, value }) => row.dataset[name] === value);
      const rest = words.filter((word) => !text.includes(word));
      for (const subject of subjects) subject.node.hidden = !rest.every((word) => subject.text.includes(word));
      const count = isChosen ? subjects.filter(({ node }) => !node.hidden).length : 0;
      row.hidden = count === 0;
      // A subject that was searched for must not stay folded away.
      for (const details of all<HTMLDetailsElement>("details", row)) details.open = rest.length > 0;
      shown += count;
      total += subjects.length;
    }
    const [status] = all("#shown");
    if (status) status.textContent = shown === total ? "" : `Showing ${shown} of ${total} findings.`;
  }

  function sort(header: HTMLTableCellElement): void {
    const table = header.closest("table") as HTMLTableElement;
    const direction = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of all("th", table)) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    const collator = new Intl.Collator(undefined, { numeric: true });
    const keyed = all<HTMLTableRowElement>("tbody tr", table).map((row) => {
      const cell = row.cells[header.cellIndex];
      return { row, key: cell?.dataset.order ?? cell?.textContent ?? "" };
    });
    keyed.sort((a, b) => direction * collator.compare(a.key, b.key));
    table.tBodies[0]?.replaceChildren(...keyed.map(({ row }) => row));
  }

  for (const controls of all<HTMLElement>("#filters")) {
    controls.hidden = false;
    controls.addEventListener("input", filter);
  }
  for (const header of all<HTMLTableCellElement>(".findings th"))
    header.querySelector("button")?.addEventListener("click", () => sort(header));

  // Paper cannot be clicked.
  let opened: HTMLDetailsElement[] = [];
  addEventListener("beforeprint", () => {
    opened = all<HTMLDetailsElement>("details:not([open])");
    for (const details of opened) details.open = true;
  });
  addEventListener("afterprint", () => opened.forEach((details) => (details.open = false)));
}
