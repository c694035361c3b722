// The axis of time, in two tiers, and the dates of the columns.
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const AXIS = 38, DAY = 1440, EPOCH = 719162 * DAY;

const dateOf = time => new Date((time - EPOCH) * 60000);
const yearText = time => String(dateOf(time).getUTCFullYear());
const monthText = time => MONTHS[dateOf(time).getUTCMonth()];
const dayText = time => String(dateOf(time).getUTCDate());
const fullDayText = time => `${dayText(time)} ${monthText(time)} ${yearText(time)}`;
const clockText = time => dateOf(time).toISOString().slice(-13, -8);

// Midnight ends the day before, for work that takes any time.
function timeText(time, endsWork) {
  if (!plan.dated) return rounded(time);
  const day = endsWork ? time - 1 : time;
  const short = `${dayText(day)} ${monthText(day)} ${yearText(day).slice(-2)}`;
  return plan.in_days ? short : `${short} ${endsWork && time % DAY === 0 ? "24:00" : clockText(time)}`;
}

// These two give [time, text] from the last mark at or before the frame's first time.
function everyStep(frame, step, text) {
  const found = [];
  for (let at = Math.max(Math.floor(frame.first / step), 0); at * step <= lastOf(frame); at++) {
    found.push([at * step, text(at * step)]);
  }
  return found;
}

function everyMonths(frame, months, text) {
  const since = dateOf(frame.first), found = [];
  for (let at = Math.floor((since.getUTCFullYear() * 12 + since.getUTCMonth()) / months); ; at++) {
    const time = new Date(0).setUTCFullYear(0, at * months, 1) / 60000 + EPOCH;
    if (!(time <= lastOf(frame))) return found;
    found.push([time, text(time)]);
  }
}

// The upper tier and the lower. Plain numbers have no upper one.
function tiers(frame) {
  const least = (plan.dated ? 34 : 56) / frame.scale;
  if (!plan.dated) {
    const power = 10 ** Math.floor(Math.log10(least));
    return [[], everyStep(frame, [1, 2, 5, 10].map(x => x * power).find(x => x >= least), rounded)];
  }
  const hours = [15, 60, 180, 360, 720].find(x => x >= 1.3 * least);
  if (hours) return [everyStep(frame, DAY, fullDayText), everyStep(frame, hours, clockText)];
  const days = [1, 7].find(x => x * DAY >= 0.6 * least);
  if (days) {
    const upper = everyMonths(frame, 1, time => `${monthText(time)} ${yearText(time)}`);
    return [upper, everyStep(frame, days * DAY, dayText)];
  }
  const months = [1, 3, 6].find(x => x * 30 * DAY >= 0.8 * least);
  if (months) return [everyMonths(frame, 12, yearText), everyMonths(frame, months, monthText)];
  return [[], everyMonths(frame, 12 * Math.ceil(1.2 * least / 365 / DAY), yearText)];
}

const ticks = frame => tiers(frame)[1].filter(([time]) => time >= frame.first);

// A label of the upper tier stays in view for as long as its span is.
function drawAxis(frame) {
  return tiers(frame).flatMap((marks, tier) => marks.flatMap(([time, text], at) => {
    const top = tier * AXIS / 2, x = xOf(frame, time), isInView = x >= frame.left;
    const from = Math.max(x, frame.left) + 3;
    const until = marks[at + 1] ? xOf(frame, marks[at + 1][0]) : Infinity;
    const fits = (isInView || !tier) && from + 5.5 * text.length < Math.min(until, frame.width);
    return [
      ...isInView ? [make("path", { class: "link", d: `M${x} ${top + 3}v${AXIS / 2 - 3}` })] : [],
      ...fits ? [make("text", { class: tier ? "lower" : "upper", x: from, y: top + 14 }, text)] : [],
    ];
  }));
}
