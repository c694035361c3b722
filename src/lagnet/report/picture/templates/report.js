// The state of the page, and what changes it. Only the rows in view are ever drawn.
const byId = id => document.getElementById(id);
const scroller = byId("scroller"), view = byId("view"), why = byId("why"), loads = byId("loads");
const rows = plan.rows;
const state = { zoom: 1, selected: -1, chain: new Map(), folded: new Set(plan.folded), query: "", sorting: null };
const parents = [], touching = rows.map(() => []);
let visible = [], places = [], matches = [], isFiltered = false, waiting = false, loadsDrawnFor = "";

rows.reduce((above, row, at) => {
  parents[at] = above[row.depth - 1] ?? -1;
  above[row.depth] = at;
  return above;
}, []);
for (const link of plan.links) [link[0], link[2]].forEach(at => touching[at].push(link));

const ancestors = at => parents[at] < 0 ? [] : [parents[at], ...ancestors(parents[at])];

function frameFor(width, zoom, scrolled) {
  const columns = columnsFor(width), names = namesWidth(width), margin = 12;
  const left = columns.reduce((sum, column) => sum + column.width, names);
  const scale = (width - left - 2 * margin) * zoom / (plan.span[1] - plan.span[0]);
  return { left, width, scale, columns, names, first: plan.span[0] + (scrolled - margin) / scale };
}
const currentFrame = () => frameFor(scroller.clientWidth, state.zoom, scroller.scrollLeft);

const FILTERS = { critical: row => row.critical, moved: row => row.before, late: row => row.late };
const chosenResource = () => byId("resource")?.value ? Number(byId("resource").value) : null;

// What a row has to pass to be found.
function tests() {
  const resource = chosenResource();
  return [
    ...state.query ? [row => titleOf(row).toLowerCase().includes(state.query)] : [],
    ...Object.keys(FILTERS).filter(name => byId(name)?.checked).map(name => row => !row.group && FILTERS[name](row)),
    ...resource === null ? [] : [row => row.uses?.includes(resource)],
  ];
}

function clearFilters() {
  state.query = byId("search").value = "";
  document.querySelectorAll("nav [type=checkbox]").forEach(box => { box.checked = false; });
  if (byId("resource")) byId("resource").value = "";
}

// A sorted chart is a plain list, without its headings.
function layOut() {
  const all = rows.map((_, at) => at), wanted = tests();
  isFiltered = wanted.length > 0;
  matches = all.filter(at => wanted.every(passes => passes(rows[at])));
  if (state.sorting) {
    visible = matches = sorted(matches.filter(at => !rows[at].group), state.sorting);
  } else if (isFiltered) {
    const found = new Set(matches.flatMap(at => [at, ...ancestors(at)]));
    visible = all.filter(at => found.has(at));
  } else {
    visible = all.filter(at => !ancestors(at).some(each => state.folded.has(each)));
  }
  loadsDrawnFor = "";
  places = rows.map(() => -1);
  visible.forEach((at, place) => { places[at] = place; });
  byId("found").textContent = isFiltered ? `${matches.length} found` : "";
  if (byId("fold")) byId("fold").textContent = state.folded.size ? "Unfold all" : "Fold all";
  resize();
}

function resize() {
  const extent = byId("extent").style;
  extent.height = `${visible.length * ROW}px`;
  const width = scroller.clientWidth, plotted = width - currentFrame().left - 24;
  extent.width = `${Math.floor(width + plotted * (state.zoom - 1))}px`;
  draw();
}

function drawLabel(frame, at, top) {
  const row = rows[at], isOpen = isFiltered || !state.folded.has(at);
  const indent = state.sorting ? 0 : Math.min(4 + 12 * row.depth, frame.names / 3);
  return make("div", {
    id: `row-${at}`, class: state.chain.has(at) ? "row chain" : "row", role: "treeitem",
    "data-row": at, "aria-level": row.depth + 1, "aria-selected": at === state.selected,
    "aria-expanded": row.group ? isOpen : undefined, title: titleOf(row), style: { top: `${top}px` },
  }, make("div", { style: { width: `${frame.names}px`, paddingLeft: `${indent}px` } },
    make("span", { class: "twisty", "aria-hidden": true }, row.group ? isOpen ? "▾" : "▸" : ""),
    make("span", { class: row.name ? "id" : "" }, shortId(row, frame)), make("bdi", {}, row.name)),
  ...drawCells(frame, row));
}

// Beside a name, the project's part of an id is left to the headings and the tooltip.
const shortId = (row, frame) => !row.name ? row.id : frame.names < 200 ? "" : row.id.split("/").pop();

function drawRows(frame, first, last, offset, height) {
  const shown = visible.slice(first, last), y = at => places[at] * ROW - offset + ROW / 2;
  const isLit = ([from, , to]) => state.chain.get(to) === from || state.chain.get(from) === to;
  const isNear = at => places[at] >= first - 8 && places[at] < last + 8;
  // In a large project, links from far away would bury the rest.
  const isWanted = link => visible.length < 150 || isLit(link) ||
    [link[0], link[2]].includes(state.selected) || (isNear(link[0]) && isNear(link[2]));
  const links = [...new Set(shown.flatMap(at => touching[at]))]
    .filter(link => places[link[0]] >= 0 && places[link[2]] >= 0 && isWanted(link));
  const area = backdrop(frame, height);
  area.append(
    ...links.map(x => arrow(frame, x, y(x[0]), y(x[2]), isLit(x) ? "link chain" : "link")),
    ...shown.flatMap(at => [...drawBar(frame, rows[at], y(at)), ...drawName(frame, rows[at], y(at))]));
  return [
    ...shown.map(at => drawLabel(frame, at, y(at) - ROW / 2)),
    make("svg", { class: "bars", width: frame.width, height, "aria-hidden": true }, area),
  ];
}

function draw() {
  waiting = false;
  const frame = currentFrame(), top = scroller.scrollTop;
  const height = Math.max(Math.min(scroller.clientHeight, visible.length * ROW), 1);
  if (!frame.width) return;
  Object.assign(view.style, { width: `${frame.width}px`, height: `${height}px` });
  view.replaceChildren(...drawRows(frame, Math.floor(top / ROW), Math.ceil((top + height) / ROW), top, height));
  if (loadsDrawnFor !== (loadsDrawnFor = JSON.stringify(frame))) {
    byId("axis").replaceChildren(...drawAxis(frame));
    byId("heads").replaceChildren(...drawHeads(frame, state.sorting, sortBy));
    loads?.replaceChildren(drawPanels(frame, shownPanels()));
  }
}

const shownPanels = () => chosenResource() === null ? plan.panels : [plan.panels[chosenResource()]];

// Rising, then falling, then the plan's own order.
function sortBy(column) {
  const way = state.sorting?.column === column ? state.sorting.way : 0;
  state.sorting = way < 0 ? null : { column, way: way ? -1 : 1 };
  scroller.scrollTop = 0;
  layOut();
  [...byId("heads").children].find(each => each.textContent.startsWith(column.title))?.focus();
}

function reveal(at) {
  if (places[at] < 0) {
    clearFilters();
    if (rows[at].group) state.sorting = null;
    ancestors(at).forEach(each => state.folded.delete(each));
    layOut();
  }
  const top = places[at] * ROW, frame = currentFrame(), x = xOf(frame, rows[at].start);
  scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, top + ROW - scroller.clientHeight), top);
  if (x < frame.left || x > frame.width) scroller.scrollLeft += x - frame.left - 60;
  draw();
}

function select(at) {
  if (at === undefined) return;
  state.selected = at;
  state.chain = chainOf(at);
  why.hidden = at < 0;
  if (at < 0) {
    scroller.removeAttribute("aria-activedescendant");
    return resize();
  }
  why.replaceChildren(...drawPanelOf(at, state.chain, reveal, () => select(-1)));
  why.scrollTop = 0;
  resize();
  reveal(at);
  scroller.setAttribute("aria-activedescendant", `row-${at}`);
}

function fold(at, closed = !state.folded.has(at)) {
  if (!rows[at]?.group) return;
  if (closed) state.folded.add(at);
  else state.folded.delete(at);
  layOut();
}

// The selected activity, or else the middle of the view, stays where it is.
function zoom(factor) {
  const before = currentFrame(), start = rows[state.selected]?.start;
  const time = start > before.first && start < lastOf(before) ? start : (before.first + lastOf(before)) / 2;
  state.zoom = Math.min(Math.max(state.zoom * factor, 1), 4096);
  resize();
  scroller.scrollLeft += xOf(currentFrame(), time) - xOf(before, time);
  draw();
}

function step(by) {
  const place = state.selected < 0 ? -1 : places[state.selected];
  select(visible[Math.min(Math.max(place + by, 0), visible.length - 1)]);
}

const KEYS = {
  ArrowDown: () => step(1), ArrowUp: () => step(-1), PageDown: () => step(15), PageUp: () => step(-15),
  Home: () => select(visible[0]), End: () => select(visible.at(-1)), Escape: () => select(-1),
  ArrowLeft: () => rows[state.selected]?.group ? fold(state.selected, true) : scroller.scrollBy(-120, 0),
  ArrowRight: () => rows[state.selected]?.group ? fold(state.selected, false) : scroller.scrollBy(120, 0),
  Enter: () => fold(state.selected), "/": () => byId("search").focus(),
  "+": () => zoom(2), "=": () => zoom(2), "-": () => zoom(0.5), 0: () => zoom(0),
};
scroller.onkeydown = event => {
  if (!Object.hasOwn(KEYS, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  KEYS[event.key]();
};
scroller.onscroll = () => {
  if (!waiting) requestAnimationFrame(draw);
  waiting = true;
};
view.onclick = event => {
  const at = Number(event.target.closest(".row")?.dataset.row ?? -1);
  if (rows[at]?.group && (!rows[at].id || event.target.closest(".twisty"))) fold(at);
  else select(at);
};
byId("search").oninput = event => {
  state.query = event.target.value.trim().toLowerCase();
  scroller.scrollTop = 0;
  layOut();
};
byId("search").onkeydown = event => {
  if (event.key !== "Enter" && event.key !== "ArrowDown") return;
  event.preventDefault();
  select(matches[0]);
  scroller.focus();
};
for (const control of document.querySelectorAll("nav [type=checkbox], nav select")) {
  control.onchange = () => {
    scroller.scrollTop = 0;
    layOut();
  };
}
byId("zoom-in").onclick = () => zoom(2);
byId("zoom-out").onclick = () => zoom(0.5);
byId("fit").onclick = () => zoom(0);
byId("fold")?.addEventListener("click", () => {
  state.folded = new Set(state.folded.size ? [] : rows.flatMap((row, at) => row.group ? [at] : []));
  layOut();
});

// Paper gets every row that is not folded away, in pages that each have the axis.
addEventListener("beforeprint", () => {
  const frame = frameFor(1040, 1, 0), pages = [], perPage = 22;
  const page = body => pages.push(make("div", { class: "page" },
    make("div", { class: "heads" }, ...drawHeads(frame, state.sorting, () => {})),
    make("svg", { width: frame.width, height: AXIS }, ...drawAxis(frame)), body));
  for (let first = 0; first < visible.length; first += perPage) {
    const height = Math.min(perPage, visible.length - first) * ROW;
    const style = { position: "relative", width: `${frame.width}px`, height: `${height}px` };
    page(make("div", { style }, ...drawRows(frame, first, first + perPage, first * ROW, height)));
  }
  for (let first = 0; first < shownPanels().length; first += 9) {
    page(drawPanels(frame, shownPanels().slice(first, first + 9)));
  }
  byId("paper").replaceChildren(...pages);
  byId("summary")?.setAttribute("open", "");
});
addEventListener("afterprint", () => byId("paper").replaceChildren());

new ResizeObserver(() => requestAnimationFrame(resize)).observe(scroller);
layOut();
if (plan.focus) {
  zoom(0.95 * (plan.span[1] - plan.span[0]) / (plan.focus[1] - plan.focus[0]));
  scroller.scrollLeft += xOf(currentFrame(), plan.focus[0]) - currentFrame().left - 12;
  draw();
}
