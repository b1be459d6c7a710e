/* global drawPictures, drawSketch */
// Draws the report that mod.rs wrote into #data. Users' text only ever becomes text nodes.

/** @typedef {[tree: number, place: number, line: number | null, ids?: Ids]} Place */
/** @typedef {{label: string, summary: string, extent: string, notes: string[], places: Place[], id?: string | null}} Entry */
/** @typedef {{hunks: [oldLine: number, newLine: number, rows: number[][]][], omitted: number}} Diff */
/** @typedef {{line: number, row: number[], shift?: number}} Half One side of a row: its line, then its sign, text, shift and marks. */
/** @typedef {{old?: Half, now?: Half, same?: boolean, gap?: number}} Pair */

/**
 * @type {{summary: string[], command: string | null, entries: Entry[], diffs: Record<number, Diff | undefined>,
 *   sketches: Record<number, Sketch | Pictures | undefined>, texts: string[]}}
 */
const data = JSON.parse(byId("data").textContent ?? "");
const [SAME, WENT] = [0, 1];
const PAGE_SIZE = 200;
const CONTEXT = 3;

const filter = /** @type {HTMLInputElement} */ (byId("filter"));
const command = /** @type {HTMLInputElement} */ (byId("command"));
const copy = /** @type {HTMLButtonElement} */ (byId("copy"));
/** @type {Set<string>} */
const ticked = new Set();
/** @type {Entry[]} */
let shown = [];
let current = 0;
let place = 0;

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} properties
 * @param {...(Node | string)} children
 */
function make(tag, properties, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** @param {Entry} entry */
function labelOf(entry) {
  const label = make("b", { className: "label" }, entry.label);
  label.dataset.label = entry.label;
  return label;
}

/** The places of an entry that the filter leaves: all of them, if the entry itself matches. @param {Entry} entry */
function placesOf(entry) {
  const own = [entry.label, entry.summary, entry.extent, entry.id ?? ""].join(" ").toLowerCase();
  const words = filter.value
    .toLowerCase()
    .split(/\s+/)
    .filter((word) => !own.includes(word));
  if (words.length === 0) return entry.places;
  const places = entry.places.filter(([tree]) => words.every((word) => data.texts[tree].toLowerCase().includes(word)));
  return places.length > 0 ? places : null;
}

function applyFilter() {
  shown = data.entries.filter(placesOf);
  byId("entries").replaceChildren();
  byId("count").textContent = `${shown.length} of ${data.entries.length} shown`;
  listMore();
  choose(0);
}

function listMore() {
  const list = byId("entries");
  const start = list.children.length;
  list.append(...shown.slice(start, start + PAGE_SIZE).map((entry, step) => listItem(entry, start + step)));
  byId("more").hidden = list.children.length === shown.length;
}

/** @param {Entry} entry @param {number} index */
function listItem(entry, index) {
  const about = make("span", { className: "faint" }, entry.extent);
  const item = make(
    "li",
    {},
    make("button", { type: "button", onclick: () => choose(index) }, labelOf(entry), entry.summary, about),
  );
  const { id } = entry;
  if (id && data.command) {
    item.prepend(
      make("input", {
        type: "checkbox",
        checked: ticked.has(id),
        ariaLabel: `Accept: ${entry.summary}`,
        onchange: () => tick(id),
      }),
    );
  }
  return item;
}

/** @param {string} id */
function tick(id) {
  if (!ticked.delete(id)) ticked.add(id);
  command.value = ticked.size > 0 ? [data.command, ...[...ticked].map((group) => `--group ${group}`)].join(" ") : "";
  copy.disabled = ticked.size === 0;
  copy.textContent = "Copy";
}

/** @param {number} index */
function choose(index) {
  const list = byId("entries");
  current = Math.max(0, Math.min(index, shown.length - 1));
  if (current >= list.children.length) listMore();
  list.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const button = list.children[current]?.querySelector("button");
  button?.setAttribute("aria-current", "true");
  showEntry();
  return button;
}

function showEntry() {
  const entry = shown[current];
  if (!entry)
    return byId("detail").replaceChildren(data.entries.length > 0 ? "Nothing matches the filter." : "Nothing failed.");
  const heading = make("h2", {}, labelOf(entry), entry.summary);
  const about = make("p", { className: "faint" }, [entry.extent, entry.id].filter(Boolean).join(" · "));
  byId("detail").replaceChildren(heading, about, ...entry.notes.map((note) => make("p", {}, note)));
  if (entry.places.length === 0) return;
  const previous = make("button", { type: "button", onclick: () => showPlace(place - 1) }, "Previous");
  const next = make("button", { type: "button", onclick: () => showPlace(place + 1) }, "Next");
  const menu = make("select", { id: "place", ariaLabel: "Place", onchange: () => showPlace(Number(menu.value)) });
  byId("detail").append(
    make("div", { className: "places" }, previous, menu, next),
    make("div", { id: "sketch" }),
    make("div", { id: "diff" }),
  );
  showPlace(0);
}

/** @param {number} index */
function showPlace(index) {
  const places = (shown[current] && placesOf(shown[current])) ?? [];
  if (places.length === 0) return;
  place = Math.max(0, Math.min(index, places.length - 1));
  // A menu of thousands is slow to draw, so it holds only the places nearby.
  const start = Math.max(0, place - PAGE_SIZE / 2);
  const options = places.slice(start, start + PAGE_SIZE).map(([tree, where], step) => {
    const text = `${start + step + 1} of ${places.length}: ${[data.texts[tree], data.texts[where]].filter(Boolean).join(" · ")}`;
    return make("option", { value: `${start + step}`, selected: start + step === place }, text);
  });
  byId("place").replaceChildren(...options);
  const [tree, , line, ids] = places[place];
  const sketch = line === null ? undefined : data.sketches[tree];
  byId("sketch").replaceChildren();
  if (sketch && "screen" in sketch) drawPictures(byId("sketch"), sketch, ids ?? [], data.texts);
  else if (sketch) drawSketch(byId("sketch"), sketch, ids ?? [null, null], data.texts);
  const diff = line === null ? undefined : data.diffs[tree];
  byId("diff").replaceChildren(diff ? table(diff, line ?? 0) : "");
  if (!sketch) document.querySelector("tr.here")?.scrollIntoView({ block: "nearest" });
}

/** Sets each removed line beside the line that replaces it. @param {Diff} diff */
function pairsOf(diff) {
  /** @type {Pair[]} */
  const pairs = [];
  let reached = 1;
  for (let [oldLine, newLine, rows] of diff.hunks) {
    if (oldLine > reached) pairs.push({ gap: oldLine - reached });
    let unpaired = pairs.length;
    for (const row of rows) {
      if (row[0] === SAME) {
        unpaired = pairs.push({
          same: true,
          old: { line: oldLine++, row },
          now: { line: newLine++, row, shift: row[2] },
        });
      } else if (row[0] === WENT) {
        pairs.push({ old: { line: oldLine++, row } });
      } else {
        (pairs[unpaired++] ??= {}).now = { line: newLine++, row };
      }
    }
    reached = oldLine;
  }
  return pairs;
}

/** @param {Half | undefined} half */
function cells(half) {
  if (!half) return [make("td", {}), make("td", {})];
  const [sign, number, , ...marks] = half.row;
  const shift = half.shift ?? 0;
  const text = " ".repeat(Math.max(shift, 0)) + data.texts[number].slice(Math.max(-shift, 0));
  const className = ["", "went", "came"][sign];
  const parts = [0, ...marks].map((start, step) => {
    const part = text.slice(start, marks[step]);
    return step % 2 === 1 ? make("mark", {}, part) : part;
  });
  const cell = make("td", { className }, ...parts);
  // A line that wraps goes on under its own start.
  const hang = Math.min(text.length - text.trimStart().length, 40) + 4;
  cell.style.cssText = `padding-left: calc(8px + ${hang}ch); text-indent: -${hang}ch`;
  return [make("td", { className: `number ${className}` }, `${half.line} ${" −+"[sign]}`), cell];
}

/** @param {Diff} diff @param {number} line The line of the old snapshot that the chosen place is at. */
function table(diff, line) {
  const pairs = pairsOf(diff);
  const reaches = pairs.findIndex((pair) => (pair.old?.line ?? 0) >= line);
  const here = pairs.findIndex((pair, index) => index >= reaches - 1 && !pair.same && !pair.gap);
  /** @param {number} index */
  const isFolded = (index) => pairs.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).every((pair) => pair.same);
  /** @param {Pair} pair */
  const row = (pair) =>
    make("tr", { className: pair === pairs[here] ? "here" : "" }, ...cells(pair.old), ...cells(pair.now));
  /** @param {Node | string} content */
  const fold = (content) => make("tr", { className: "fold" }, make("td", { colSpan: 4 }, content));
  const body = make("tbody", {});
  for (let start = 0, end = 1; start < pairs.length; start = end++) {
    while (isFolded(start) && end < pairs.length && isFolded(end)) end++;
    const folded = pairs.slice(start, end);
    if (folded.length === 1) {
      body.append(folded[0].gap ? fold(`${folded[0].gap} unchanged lines`) : row(folded[0]));
      continue;
    }
    const open = () => {
      closed.replaceWith(...folded.map(row));
      byId("detail").focus({ preventScroll: true });
    };
    const closed = fold(make("button", { type: "button", onclick: open }, `Show ${folded.length} unchanged lines`));
    body.append(closed);
  }
  if (diff.omitted > 0) body.append(fold(`${diff.omitted} more changed lines are left out`));
  const columns = make("colgroup", {}, ...["number", "", "number", ""].map((className) => make("col", { className })));
  const head = make(
    "thead",
    {},
    make("tr", {}, ...["Before", "After"].map((title) => make("th", { colSpan: 2 }, title))),
  );
  return make("table", {}, columns, head, body);
}

/** @type {Record<string, (() => void) | undefined>} */
const keys = {
  j: () => choose(current + 1)?.focus(),
  k: () => choose(current - 1)?.focus(),
  x: () => byId("entries").children[current]?.querySelector("input")?.click(),
  n: () => showPlace(place + 1),
  p: () => showPlace(place - 1),
  "/": () => filter.focus(),
};

document.addEventListener("keydown", (event) => {
  const leavesFilter = event.key === "Enter" ? () => choose(current)?.focus() : undefined;
  const action = event.target === filter ? leavesFilter : keys[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});
filter.addEventListener("input", applyFilter);
byId("more").addEventListener("click", listMore);
copy.addEventListener("click", async () => {
  command.select();
  await navigator.clipboard?.writeText(command.value);
  copy.textContent = navigator.clipboard ? "Copied" : "Press Ctrl+C";
});

byId("summary").textContent = data.summary.join("\n");
byId("accept").hidden = !data.command;
applyFilter();
