"use strict";
// Paints a recorded frame. Users' text only ever goes in through textContent.

const SVG = "http://www.w3.org/2000/svg";
const NARROWEST_COLUMN = 54, WIDEST_COLUMN = 110, LABELS = 98, BARS = 190, ARC_STEP = 26;

function shape(parent, tag, attributes, text) {
  const node = parent.appendChild(document.createElementNS(SVG, tag));
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  if (text !== undefined) node.textContent = text;
  return node;
}

function label(parent, x, y, text, classes = "", width = Infinity) {
  const letters = [...text], fits = Math.floor(width / 7);
  const shown = letters.length > fits ? letters.slice(0, fits - 1).join("") + "…" : text;
  const node = shape(parent, "text", { x, y, class: classes }, shown);
  if (shown !== text) shape(node, "title", {}, text);
}

// An arc rises one step above the highest shorter arc that it overlaps.
function stackArcs(spans) {
  const heights = new Map(), placed = [];
  for (const span of [...spans].sort((a, b) => a.right - a.left - (b.right - b.left))) {
    const below = placed.filter((other) => other.left < span.right && span.left < other.right);
    heights.set(span.key, 1 + Math.max(0, ...below.map((other) => heights.get(other.key))));
    placed.push(span);
  }
  return heights;
}

// From x1 to x2, with its tip at x2. A negative rise goes upwards.
function arc(parent, x1, x2, y, rise, kind, hasTip) {
  const tip = hasTip ? Math.sign(rise) * 8 : 0, bend = y + (rise * 4) / 3;
  shape(parent, "path", { d: `M${x1} ${y}C${x1} ${bend} ${x2} ${bend} ${x2} ${y + tip}`, class: `arc ${kind}` });
  if (hasTip) shape(parent, "path", { d: `M${x2} ${y}l-5 ${tip * 1.3}h10z`, class: `tip ${kind}` });
}

// What stays put through a guess: the columns, the arcs' heights and the scale of the bars.
function layOut(order, changes, available) {
  const column = new Map(order.map((v, at) => [v, at]));
  const width = Math.max(NARROWEST_COLUMN, Math.min(WIDEST_COLUMN, (available - LABELS) / order.length));
  const spans = new Map();
  let tallest = 1, farthest = 0;
  for (const [key, drawn] of changes.flatMap(Object.entries)) {
    if (key === "lines") tallest = Math.max(tallest, ...drawn.map((line) => line.size));
    if (drawn.parts) {
      tallest = Math.max(tallest, drawn.size);
      const here = column.get(Number(key.slice(1)));
      farthest = Math.max(farthest, ...drawn.reach.map((u) => Math.abs(column.get(u) - here)));
    }
    if (drawn.ends) {
      const [left, right] = drawn.ends.map((v) => column.get(v)).sort((a, b) => a - b);
      spans.set(key, { key, left, right });
    }
  }
  const heights = stackArcs(spans.values());
  const nodes = 34 + ARC_STEP * Math.min(8, Math.max(0, ...heights.values())) + (heights.size ? 16 : 0);
  const floor = nodes + 72 + BARS;
  const right = LABELS + width * order.length;
  return {
    order, column, width, nodes, floor, right,
    zoom: right > available && right < 1.25 * available ? available / right : 1, // else it scrolls
    x: (v) => LABELS + width * (column.get(v) + 0.5),
    y: (size) => floor - (size / tallest) * BARS,
    rise: (key) => 8 + ARC_STEP * Math.min(8, heights.get(key)),
    dip: (distance) => 14 + 11 * Math.sqrt(distance),
    bottom: floor + 52 + 11 * Math.sqrt(farthest),
  };
}

function drawPicture(holder, names, layout, frame, step) {
  const svg = document.createElementNS(SVG, "svg");
  const viewBox = `0 0 ${layout.right} ${layout.bottom}`, width = layout.right * layout.zoom;
  const size = { viewBox, width, height: layout.bottom * layout.zoom, role: "img", "aria-label": step.sentence };
  for (const [name, value] of Object.entries(size)) svg.setAttribute(name, value);
  for (const v of step.focus) {
    const box = { x: layout.x(v) - layout.width / 2 + 2, y: layout.nodes + 60, width: layout.width - 4 };
    shape(svg, "rect", { ...box, height: BARS + 34, rx: 6, class: "focus" });
  }
  drawSystems(svg, layout, frame.systems);
  drawThresholds(svg, layout, frame.lines);
  for (const [key, drawn] of Object.entries(frame)) if (drawn.ends) drawRock(svg, layout, key, drawn);
  for (const v of layout.order) drawMachine(svg, layout, v, names[v], frame[`m${v}`]);
  if (step.kind === "pushed") drawMove(svg, layout, ...step.focus, "moved");
  const scrolled = holder.scrollLeft;
  holder.replaceChildren(svg);
  holder.scrollLeft = scrolled;
  if (step.focus.length) {
    const x = layout.x(step.focus[0]) - scrolled;
    if (x < layout.width || x > holder.clientWidth - layout.width / 2) holder.scrollLeft += x - holder.clientWidth / 2;
  }
}

function drawSystems(svg, layout, systems) {
  for (const system of systems) {
    const columns = system.machines.map((v) => layout.column.get(v)).sort((a, b) => a - b);
    const starts = columns.filter((c) => !columns.includes(c - 1)), ends = columns.filter((c) => !columns.includes(c + 1));
    starts.forEach((start, k) => {
      const x = LABELS + start * layout.width + 1, width = (ends[k] - start + 1) * layout.width - 2;
      shape(svg, "rect", { x, y: layout.nodes - 22, width, height: 76, rx: 8, class: "system" });
      label(svg, x + width / 2, layout.nodes + 45, system.name, "small");
    });
  }
}

function drawThresholds(svg, layout, lines) {
  shape(svg, "line", { x1: LABELS, x2: layout.right, y1: layout.floor, y2: layout.floor, class: "axis" });
  let below = Infinity;
  for (const line of [...lines].sort((a, b) => a.size - b.size)) {
    const y = layout.y(line.size);
    below = Math.min(y, below - 13); // labels give way to each other
    shape(svg, "line", { x1: LABELS, x2: layout.right, y1: y, y2: y, class: `threshold ${line.name}` });
    label(svg, LABELS - 3, below, `${line.name} ${line.text}`, "small end", LABELS + 22);
  }
}

function drawRock(svg, layout, key, rock) {
  const [from, to] = (rock.head === rock.ends[0] ? [...rock.ends].reverse() : rock.ends).map(layout.x);
  const rise = layout.rise(key), inset = Math.sign(to - from) * Math.max(1, 14 - (rise - 34) / 3);
  const y = layout.nodes - 15;
  arc(svg, from + inset, to - inset, y, -rise, rock.kind, rock.head !== null);
  label(svg, (from + to) / 2, y - rise - 8, rock.text, "haloed", Math.abs(to - from));
}

function drawMove(svg, layout, from, to, kind) {
  const side = Math.sign(layout.x(to) - layout.x(from)), distance = Math.abs(layout.column.get(to) - layout.column.get(from));
  arc(svg, layout.x(from), layout.x(to) - 11 * side, layout.floor + 34, layout.dip(distance), kind, true);
}

function drawMachine(svg, layout, v, name, machine) {
  const x = layout.x(v), y = layout.nodes, half = Math.min(layout.width / 2 - 7, 38);
  if (machine.conflict) shape(svg, "rect", { x: x - half - 4, y: y - 18, width: 2 * half + 8, height: 36, class: "conflict" });
  shape(svg, "rect", { x: x - half, y: y - 13, width: 2 * half, height: 26, rx: 13, class: `node ${machine.activated ? "activated" : ""}` });
  label(svg, x, y, name, "strong", 2 * half);
  label(svg, x, y + 29, machine.badge ?? "", machine.activated ? "badge" : "small");
  let level = 0;
  for (const part of machine.parts.filter((part) => part.size)) {
    const top = layout.y(level + part.size), height = layout.y(level) - top;
    const rx = part.kind === "pebble" ? Math.min(7, height / 2) : 0;
    const box = shape(svg, "rect", { x: x - half + 2, y: top, width: 2 * half - 4, height, rx, class: `part ${part.kind}` });
    shape(box, "title", {}, `${part.name}: ${part.text}`);
    if (height >= 13) label(svg, x, top + height / 2, part.text, `on-${part.kind}`, 2 * half - 4);
    level += part.size;
  }
  label(svg, x, layout.floor + 11, machine.text, "strong", layout.width);
  label(svg, x, layout.floor + 25, machine.class ?? "", "small");
  for (const u of machine.reach) drawMove(svg, layout, v, u, "reach");
}

function drawPotential(holder, points, now, goTo) {
  holder.replaceChildren();
  const width = Math.min(holder.clientWidth, 120 + 70 * points.length), height = 104;
  const svg = shape(holder, "svg", { width, height, role: "img", "aria-label": "The potential falls with each push" });
  const most = Math.max(1, ...points.map(([, value]) => value)), isSparse = width / points.length > 34;
  const x = (k) => 50 + ((width - 76) * k) / Math.max(1, points.length - 1), y = (value) => 76 - (54 * value) / most;
  shape(svg, "line", { x1: 40, x2: width - 16, y1: y(0), y2: y(0), class: "axis" });
  label(svg, 0, 95, "pushes", "small start");
  shape(svg, "polyline", { points: points.map(([, value], k) => `${x(k)},${y(value)}`).join(" "), class: "curve" });
  points.forEach(([at, value], k) => {
    if (at !== null) {
      const dot = shape(svg, "circle", { cx: x(k), cy: y(value), r: isSparse ? 5 : 2, class: at <= now ? "dot passed" : "dot" });
      dot.addEventListener("click", () => goTo(at));
    }
    if (isSparse || k === 0 || k === points.length - 1) {
      label(svg, x(k), y(value) - 14, String(value), "haloed");
      label(svg, x(k), 95, String(k), "small");
    }
  });
}
