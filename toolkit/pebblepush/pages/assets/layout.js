// Where things go in a picture. It is worked out once for a guess, so that nothing jumps about.

const NARROWEST_COLUMN = 33;
const TIGHTEST_COLUMN = 17; // for short names and loads, if it saves scrolling
const WIDEST_COLUMN = 124;
const ROOMY_COLUMN = 62; // from this width on, labels are written in full
const WIDE_GUTTER = 88;
const NARROW_GUTTER = 42;
const MOST_ARC_STOREYS = 6;

// An arc rises one storey above the highest shorter arc that it overlaps.
function stackArcs(spans) {
  const storeys = new Map();
  const placed = [];
  const length = (span) => span.right - span.left;
  for (const span of [...spans].sort((a, b) => length(a) - length(b))) {
    const below = placed.filter((other) => other.left < span.right && span.left < other.right);
    const highest = Math.max(0, ...below.map((other) => storeys.get(other.key)));
    storeys.set(span.key, Math.min(MOST_ARC_STOREYS, highest + 1));
    placed.push(span);
  }
  return storeys;
}

// The tallest load, the widest label of one, and the rocks' spans, over some steps.
function survey(steps, column) {
  const spans = new Map();
  let tallest = 0;
  const totals = new Set();
  for (const { changes, marks } of steps) {
    if (marks.ghost) tallest = Math.max(tallest, marks.ghost.base + marks.ghost.size);
    for (const line of changes.lines ?? []) tallest = Math.max(tallest, line.size);
    for (const [key, drawn] of Object.entries(changes)) {
      if (drawn.pebbles) tallest = Math.max(tallest, drawn.size);
      if (drawn.pebbles) totals.add(drawn.text);
      if (drawn.ends) {
        const [left, right] = drawn.ends.map((v) => column.get(v)).sort((a, b) => a - b);
        spans.set(key, { key, left, right });
      }
    }
  }
  const widestTotal = Math.max(0, ...[...totals].map((text) => textWidth(text, "strong small")));
  return { tallest: tallest || 1, widestTotal, storeys: stackArcs(spans.values()) };
}

function layOut(instance, steps, available) {
  const { order } = instance;
  const column = new Map(order.map((v, at) => [v, at]));
  const { tallest, widestTotal, storeys } = survey(steps, column);

  const isPhone = available < 480;
  const hasWideGutter = !isPhone && (available - WIDE_GUTTER) / order.length >= ROOMY_COLUMN;
  const gutter = hasWideGutter ? WIDE_GUTTER : NARROW_GUTTER;
  const share = Math.floor((available - gutter) / order.length);
  // In tight columns a name takes two lines, and the loads take turns on two lines.
  const widestName = Math.max(...instance.machines.map((name) => textWidth(name, "small")));
  const tightest = Math.max(TIGHTEST_COLUMN, widestName / 2 + 5, widestTotal / 2 + 2);
  const isTight = tightest <= share && share < NARROWEST_COLUMN;
  const width = isTight ? share : Math.max(NARROWEST_COLUMN, Math.min(WIDEST_COLUMN, share));
  const isRoomy = width >= ROOMY_COLUMN;
  const hasLongNames = instance.machines.some((name) => textWidth(name, "strong") > width - 10);

  const storeyHeight = isPhone ? 18 : 24;
  const highestArc = Math.max(0, ...storeys.values());
  const nodeHeight = hasLongNames ? 36 : 26;
  const nodeTop = highestArc ? 32 + storeyHeight * highestArc : 10;
  const nodeBottom = nodeTop + nodeHeight;
  const barsTop = nodeBottom + 50;
  const barsHeight = isPhone ? 140 : 220;
  const floor = barsTop + barsHeight;
  const movesTop = floor + (isTight ? 36 : 25);
  return {
    column,
    width,
    gutter,
    hasWideGutter,
    isRoomy,
    isTight,
    barInset: isTight ? 1 : isRoomy ? 8 : 3,
    nameInset: isTight ? 1 : isRoomy ? 6 : 2,
    totalWidth: isTight ? 2 * width - 4 : width - 2,
    nodeTop,
    nodeBottom,
    barsTop,
    floor,
    right: gutter + width * order.length,
    movesTop,
    bottom: movesTop + (isPhone ? 33 : 43),
    totalY: (v) => floor + 12 + (isTight ? 12 * (column.get(v) % 2) : 0),
    x: (v) => gutter + width * (column.get(v) + 0.5),
    y: (size) => floor - (size / tallest) * barsHeight,
    rise: (key) => 10 + storeyHeight * storeys.get(key),
    dip: (distance) => Math.min(isPhone ? 30 : 40, 12 + 9 * Math.sqrt(distance)),
  };
}

const ruler = document.createElement("canvas").getContext("2d");
const { fontFamily } = getComputedStyle(document.body);

// The sizes and weights are those of picture.css.
function textWidth(text, classes) {
  const weight = classes.includes("strong") ? 700 : 400;
  const size = classes.includes("small") ? 11 : 13;
  ruler.font = `${weight} ${size}px ${fontFamily}`;
  return ruler.measureText(text).width;
}
