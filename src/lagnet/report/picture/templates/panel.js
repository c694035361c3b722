// The side panel: an activity's facts, and the chain that holds it where it is.
const STEPS_SHOWN = 6;

// Each row on the chain, with the row that holds it.
function chainOf(at) {
  const chain = new Map();
  for (let next = at; next >= 0 && !chain.has(next) && plan.rows[next].holds; next = chain.get(next)) {
    chain.set(next, plan.rows[next].holds[0][1]);
  }
  return chain;
}

function sumUp(steps) {
  const waits = new Map();
  for (const resource of steps.map(at => plan.rows[at].holds[0][2]).filter(Boolean)) {
    waits.set(resource, (waits.get(resource) ?? 0) + 1);
  }
  const most = [...waits].sort((a, b) => b[1] - a[1]).slice(0, 3).map(([name, count]) => `${count} for ${name}`);
  const count = [...waits.values()].reduce((a, b) => a + b, 0);
  const kinds = count ? `${count} of them are waits for a resource: ${most.join(", ")}.` : "None is a wait for a resource.";
  return `The chain goes back ${steps.length} steps, to ${titleOf(plan.rows[steps.at(-1)])}. ${kinds}`;
}

function drawStep(at, onShow) {
  const [[text], ...others] = plan.rows[at].holds, button = make("button", {}, "Show");
  button.onclick = () => onShow(at);
  return make("li", {}, text, " ", button, ...others.map(([also]) => make("div", { class: "also" }, `Also: ${also}`)));
}

function drawChain(chain, onShow) {
  const steps = [...chain.keys()], items = steps.map(at => drawStep(at, onShow));
  if (steps.length <= STEPS_SHOWN + 2) return [make("ol", {}, ...items)];
  return [
    make("p", { class: "sum" }, sumUp(steps)),
    make("ol", {}, ...items.slice(0, STEPS_SHOWN)),
    make("details", {}, make("summary", {}, `The other ${steps.length - STEPS_SHOWN} steps`),
      make("ol", { start: STEPS_SHOWN + 1 }, ...items.slice(STEPS_SHOWN))),
  ];
}

function drawPanelOf(at, chain, onShow, onClose) {
  const row = plan.rows[at], close = make("button", { id: "close", "aria-label": "Close" }, "×");
  close.onclick = onClose;
  const own = [START, FINISH, ...NUMBERS].map(column => [column.title, column.text(row)]);
  const facts = [...own, ...row.facts || []].filter(([, value]) => value)
    .flatMap(([name, value]) => [make("dt", {}, name), make("dd", {}, value)]);
  return [
    close, make("h2", {}, titleOf(row)), make("dl", {}, ...facts),
    ...chain.size ? [make("h3", {}, "Why it is here"), ...drawChain(chain, onShow)] : [],
    ...row.id ? [] : [make("p", { class: "hint" }, "A heading: it spans the activities under it.")],
  ];
}
