// The table beside the bars. A column has a title, a width, and for each row a value and a text.
const dateWidth = !plan.dated ? 52 : plan.in_days ? 80 : 114;
const titleOf = row => [row.id, row.name].filter(Boolean).join(" ");

const NAME = { title: "Activity", value: row => titleOf(row).toLowerCase() };
const START = { title: "Start", width: dateWidth, value: row => row.start, text: row => timeText(row.start) };
const FINISH = {
  title: "Finish", width: dateWidth, value: row => row.finish,
  text: row => timeText(row.finish, row.finish > row.start),
};
const NUMBERS = plan.columns.map(([title, unit], at) => ({
  title, width: Math.max(62, 16 + 8 * title.length), value: row => row.values?.[at] ?? null,
  text: row => (row.values?.[at] ?? null) === null ? "" : rounded(row.values[at]) + unit,
}));

// A narrow chart keeps the finish longest. The side panel has all the rest.
function columnsFor(width) {
  const kept = [];
  let room = Math.max(0.56 * width - namesWidth(width), width >= 360 ? 80 : 0);
  for (const column of [FINISH, START, ...NUMBERS.toReversed()]) {
    if ((room -= column.width) >= 0) kept.push(column);
  }
  return [START, FINISH, ...NUMBERS].filter(column => kept.includes(column));
}

const namesWidth = width => Math.round(Math.min(Math.max(width * 0.21, 140), 340));

function drawCells(frame, row) {
  return frame.columns.map(column =>
    make("div", { class: "cell", style: { width: `${column.width}px` } }, column.text(row)));
}

function drawHeads(frame, sorting, onChoice) {
  return [NAME, ...frame.columns].map(column => {
    const way = sorting?.column === column ? sorting.way : 0;
    const style = { width: `${column.width ?? frame.names}px` };
    const attributes = { style, "aria-pressed": Boolean(way), title: `Sort by ${column.title.toLowerCase()}` };
    const button = make("button", attributes, column.title, way > 0 ? " ▴" : way < 0 ? " ▾" : "");
    button.onclick = () => onChoice(column);
    return button;
  });
}

// Rows without a value come last, whichever the way.
function sorted(places, { column, way }) {
  const keyed = places.map(at => [column.value(plan.rows[at]), at]);
  keyed.sort(([a], [b]) => (a === null) - (b === null) || way * ((a > b) - (a < b)));
  return keyed.map(([, at]) => at);
}
