// Draws parts of the plan for a frame: {left, width, first, scale}. Users' text only ever goes into
// text nodes.
const plan = JSON.parse(document.getElementById("plan").textContent);
const ROW = 24, PANEL = 58;

function make(tag, attributes = {}, ...children) {
  const isDrawing = ["svg", "path", "rect", "text", "g", "clipPath"].includes(tag);
  const node = isDrawing
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "style") Object.assign(node.style, value);
    else if (value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

const xOf = (frame, time) => frame.left + (time - frame.first) * frame.scale;
const clamped = (frame, time) => Math.min(Math.max(xOf(frame, time), -20), frame.width + 20);
const lastOf = frame => frame.first + (frame.width - frame.left) / frame.scale;
const rounded = number => String(+number.toPrecision(10));

// What lies behind the bars and loads, in a group that keeps clear of the labels.
function backdrop(frame, height) {
  const lines = ticks(frame).map(([time]) => `M${xOf(frame, time)} 0V${height}`).join("");
  const width = DAY * frame.scale, last = lastOf(frame);
  const off = plan.days_off
    .filter(day => width > 3 && (day + 1) * DAY > frame.first && day * DAY < last)
    .map(day => `M${xOf(frame, day * DAY)} 0h${width}V${height}h${-width}z`).join("");
  const shown = Math.max(frame.width - frame.left, 1);
  return make(
    "svg", { x: frame.left, width: shown, height, viewBox: `${frame.left} 0 ${shown} ${height}` },
    make("path", { class: "off", d: off }), make("path", { class: "grid", d: lines }),
    ...plan.lines.map(([time, kind]) => make("path", { class: kind, d: `M${clamped(frame, time)} 0V${height}` })));
}

function drawBar(frame, row, y) {
  const x = time => clamped(frame, time), marks = [];
  const kind = row.group ? "group" : row.done ? "done" : row.critical || "task";
  if (row.before) {
    const [since, until] = row.before.map(x);
    marks.push(make("rect", { class: "before", x: since, y: y + 5, width: Math.max(until - since, 3), height: 5 }));
  }
  if (row.deadline) {
    marks.push(make("path", { class: "deadline", d: `M${x(row.deadline)} ${y - 2}l5 -9h-10z` }));
  }
  if (row.float_to) {
    marks.push(make("path", { class: "float", d: `M${x(row.finish)} ${y}H${x(row.float_to)}` }));
  }
  if (row.setup) {
    const [since, until] = row.setup.map(x);
    marks.push(make("rect", { class: "setup", x: since, y: y - 3, width: until - since, height: 6 }));
  }
  if (row.reach) {
    const d = `M${x(row.reach[0])} ${y - 5}v10m0 -5H${x(row.reach[1])}m0 -5v10`;
    marks.push(make("path", { class: "reach", d }));
  }
  if (row.start === row.finish) {
    return [...marks, make("path", { class: kind, d: `M${x(row.start)} ${y - 7}l7 7l-7 7l-7 -7z` })];
  }
  for (const [since, until, share] of row.profile || [[row.start, row.finish, row.group ? 0.4 : 1]]) {
    const top = row.group ? y - 3 : y + 7 - 14 * share, width = Math.max(x(until) - x(since), 1.5);
    marks.push(make("rect", { class: `${kind} bar`, x: x(since), y: top, width, height: 14 * share }));
  }
  return marks;
}

// The name stands after the bar, or before it where there is more room.
function drawName(frame, row, y) {
  const text = [row.name || row.id, row.note].filter(Boolean).join(" ");
  const start = xOf(frame, row.start), finish = xOf(frame, row.finish);
  const isAfter = frame.width - finish > Math.min(6 * text.length + 12, start - frame.left);
  if (row.group || finish < frame.left || start > frame.width) return [];
  const place = isAfter ? { x: finish + 10 } : { x: start - 10, "text-anchor": "end" };
  return [make("text", { class: "name halo", y: y + 4, ...place }, text)];
}

function arrow(frame, [from, side, to, otherSide], top, bottom, name) {
  const end = (at, which) => clamped(frame, which ? plan.rows[at].finish : plan.rows[at].start);
  const way = bottom > top ? 1 : -1, x = end(to, otherSide);
  const d = `M${end(from, side)} ${top}H${x}V${bottom - 8 * way}m-3 ${-4 * way}l3 ${4 * way}l3 ${-4 * way}`;
  return make("path", { class: name, d });
}

function drawPanel(frame, panel, top) {
  const first = frame.first, last = lastOf(frame);
  const values = [...panel.levels, ...panel.before, ...panel.ceiling].map(step => step[1]).concat(0, panel.floor ?? 0);
  const low = values.reduce((a, b) => Math.min(a, b)), high = values.reduce((a, b) => Math.max(a, b));
  const y = level => top + PANEL - 6 - (PANEL - 16) * (level - low) / (high - low || 1);
  const levelAt = (steps, time, otherwise) => steps.findLast(x => x[0] <= time)?.[1] ?? otherwise;
  const line = (steps, before) => `${frame.left} ${y(levelAt(steps, first, before))}` + steps
    .filter(([time]) => first < time && time < last)
    .map(([time, level]) => `H${xOf(frame, time).toFixed(1)}V${y(level).toFixed(1)}`).join("") +
    `H${frame.width}`;
  const area = `M${frame.left} ${y(0)}L${line(panel.levels, 0)}V${y(0)}Z`;
  const before = `M${frame.left} ${y(0)}L${line(panel.before, 0)}V${y(0)}Z`;
  const marks = [
    ...panel.before.length ? [make("path", { class: "before", d: before })] : [],
    make("path", { class: "load", d: area }),
  ];
  if (panel.ceiling.length) {
    const limit = `M${line(panel.ceiling, panel.ceiling[0][1])}`, id = `above-${drawPanel.count++}`;
    marks.push(
      make("clipPath", { id }, make("path", { d: `${limit}V${top}H${frame.left}Z` })),
      make("path", { class: "over", d: area, "clip-path": `url(#${id})` }),
      make("path", { class: "limit", d: limit }));
  }
  if (panel.floor !== null) {
    marks.push(make("path", { class: "limit", d: `M${frame.left} ${y(panel.floor)}H${frame.width}` }));
  }
  const peakOf = steps => Number(steps.reduce((most, step) => Math.max(most, step[1]), -Infinity).toFixed(2));
  const note = `peak ${peakOf(panel.levels)}` + (panel.before.length ? `, before ${peakOf(panel.before)}` : "") +
    (panel.ceiling.length ? `, limit ${peakOf(panel.ceiling)}` : "");
  const labels = make("svg", { width: frame.left - 4 },
    make("text", { x: 12, y: top + 26, style: { fontSize: "12.5px", fill: "#1c232a" } }, panel.name),
    make("text", { x: 12, y: top + 42 }, note));
  return [...marks, labels, make("path", { class: "grid", d: `M0 ${top + PANEL}H${frame.width}` })];
}
drawPanel.count = 0;

function drawPanels(frame, panels) {
  const height = PANEL * panels.length;
  return make("svg", { width: frame.width, height }, backdrop(frame, height),
    ...panels.flatMap((panel, at) => drawPanel(frame, panel, PANEL * at)));
}
