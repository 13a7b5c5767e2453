// Paints one recorded frame, with the marks of one step.

function label(parent, x, y, text, classes = "") {
  shape(parent, "text", { x, y, class: classes }).textContent = text;
}

// The first of the wordings that fits, if any does.
function fittingLabel(parent, x, y, wordings, classes, width) {
  for (const size of [classes, `${classes} small`]) {
    const text = wordings.find((wording) => textWidth(wording, size) <= width);
    if (text !== undefined) return label(parent, x, y, text, size);
  }
}

// As many letters as fit: those at the start, or else those at the end.
function cutToFit(text, classes, width, keepsEnd = false) {
  const letters = [...text].slice(keepsEnd ? -40 : 0, keepsEnd ? undefined : 40);
  while (letters.length > 1 && textWidth(letters.join(""), classes) > width) {
    if (keepsEnd) letters.shift();
    else letters.pop();
  }
  return letters.join("");
}

function numberLabel(parent, x, y, text, classes, width) {
  const small = `${classes} small`;
  const cut = `${cutToFit(text, small, width - 11).replace(/\.$/, "")}…`;
  const fits = textWidth(text, small) <= width;
  fittingLabel(parent, x, y, [fits ? text : cut], classes, fits ? width : Infinity);
}

// From x1 to x2, with its tip at x2. A negative rise goes upwards.
function arc(parent, x1, x2, y, rise, kind, hasTip) {
  const tip = hasTip ? Math.sign(rise) * 8 : 0;
  const bend = y + (rise * 4) / 3;
  shape(parent, "path", { d: `M${x1} ${y}C${x1} ${bend} ${x2} ${bend} ${x2} ${y + tip}`, class: `arc ${kind}` });
  if (hasTip) shape(parent, "path", { d: `M${x2} ${y}l-5 ${tip * 1.3}h10z`, class: `tip ${kind}` });
}

function drawPicture(holder, instance, layout, frame, marks, description) {
  const scrolled = holder.scrollLeft;
  holder.replaceChildren();
  const svg = shape(holder, "svg", { width: layout.right, height: layout.bottom, role: "group", "aria-label": description });
  shape(svg, "rect", { width: "100%", height: "100%", class: "paper" });
  drawSystems(svg, layout, frame.systems);
  for (const v of instance.order) drawBackdrop(svg, layout, v, frame[`m${v}`], marks);
  const lines = frame.lines.filter((line) => line.name !== "room" || marks.room);
  drawThresholds(svg, layout, lines);
  for (const [key, drawn] of Object.entries(frame)) {
    if (drawn.ends && marks.rocks) drawRock(svg, instance, layout, key, drawn, marks);
  }
  for (const v of instance.order) {
    const machine = frame[`m${v}`];
    drawMachine(svg, instance, layout, v, { ...machine, parts: partsOf(machine, frame.weights) }, marks);
  }
  if (marks.ghost) drawGhost(svg, layout, marks.ghost);
  for (const [from, to] of marks.reach) drawMove(svg, layout, from, to, "reach");
  if (marks.move) drawMove(svg, layout, ...marks.move, "moved");
  holder.scrollLeft = scrolled;
  scrollSidewaysTo(holder, layout, marks.move ?? (marks.focus.length ? marks.focus : marks.reach.flat()));
  const gutter = drawGutter(svg, layout, lines);
  holder.onscroll = () => gutter.setAttribute("transform", `translate(${holder.scrollLeft})`);
  holder.onscroll();
}

// The blocks of a machine's column, from the bottom up.
function partsOf(machine, weights) {
  const blocks = (kind, jobs) => jobs.map((job) => ({ kind, job, ...weights[job] }));
  const base = machine.dedicated.size ? [{ kind: "dedicated", ...machine.dedicated }] : [];
  return [...base, ...blocks("pebble", machine.pebbles), ...blocks("rock", machine.rocks)];
}

// The legend names only what the picture now holds.
function trimLegend(legend, holder) {
  for (const entry of legend.children) entry.hidden = !holder.querySelector(entry.dataset.for);
}

// To all of these machines if they fit, or else to the first.
function scrollSidewaysTo(holder, layout, machines) {
  if (!machines.length) return;
  const space = holder.clientWidth - layout.gutter;
  let xs = machines.map(layout.x);
  if (Math.max(...xs) - Math.min(...xs) + layout.width > space) xs = xs.slice(0, 1);
  const left = Math.min(...xs) - layout.width / 2 - layout.gutter;
  const right = Math.max(...xs) + layout.width / 2 - layout.gutter;
  const isInView = left >= holder.scrollLeft && right <= holder.scrollLeft + space;
  if (!isInView) holder.scrollLeft = (left + right - space) / 2;
}

// A system's machines are mostly neighbours. Each unbroken run of them gets a box.
function drawSystems(svg, layout, systems) {
  for (const system of systems) {
    const columns = new Set(system.machines.map((v) => layout.column.get(v)));
    for (const start of columns) {
      if (columns.has(start - 1)) continue;
      let length = 1;
      while (columns.has(start + length)) length += 1;
      shape(svg, "rect", {
        x: layout.gutter + start * layout.width + 1,
        y: layout.nodeTop - 6,
        width: length * layout.width - 2,
        height: layout.nodeBottom - layout.nodeTop + 44,
        rx: 8,
        class: system.bad ? "system bad" : "system",
      });
    }
  }
}

function drawBackdrop(svg, layout, v, machine, marks) {
  const box = { x: layout.x(v) - layout.width / 2 + 1, width: layout.width - 2, rx: 8 };
  if (machine.conflict) {
    const height = layout.nodeBottom - layout.nodeTop + 44;
    shape(svg, "rect", { ...box, y: layout.nodeTop - 6, height, class: "conflict" });
  }
  if (marks.focus.includes(v)) {
    const height = layout.movesTop - layout.barsTop + 6;
    shape(svg, "rect", { ...box, y: layout.barsTop - 8, height, class: "focus" });
  }
}

function drawThresholds(svg, layout, lines) {
  const across = (y) => `M${layout.gutter} ${y}H${layout.right}`;
  shape(svg, "path", { d: across(layout.floor), class: "axis" });
  for (const line of lines) shape(svg, "path", { d: across(layout.y(line.size)), class: `threshold ${line.name}` });
}

// The lines' labels, on a strip that stays put while the machines scroll under it.
function drawGutter(svg, layout, lines) {
  const gutter = shape(svg, "g", {});
  shape(gutter, "rect", { x: -1, width: layout.gutter + 1, height: layout.bottom, class: "paper" });
  const labelHeight = layout.hasWideGutter ? 15 : 25;
  let labelY = Infinity;
  for (const line of [...lines].sort((a, b) => a.size - b.size)) {
    const y = layout.y(line.size);
    labelY = Math.min(y, labelY - labelHeight); // labels give way to each other
    const group = shape(gutter, "g", { class: "threshold-label", "data-term": line.name === "t" ? "guess" : line.name });
    const classes = line.name === "target" ? "end alarm" : "end";
    const [x, width] = [layout.gutter - 3, layout.gutter - 3];
    const whole = `${line.name} ${line.text}`;
    if (layout.hasWideGutter && textWidth(whole, "small") <= width) {
      fittingLabel(group, x, labelY, [whole], classes, width);
    } else {
      label(group, x, labelY - 6, line.name, `${classes} small`);
      numberLabel(group, x, labelY + 6, line.text, `${classes} small`, width);
    }
  }
  return gutter;
}

function drawRock(svg, instance, layout, key, rock, marks) {
  const ends = rock.head === rock.ends[0] ? [...rock.ends].reverse() : rock.ends;
  const [from, to] = ends.map(layout.x);
  const rise = layout.rise(key);
  const inset = Math.sign(to - from) * Math.max(1, layout.width / 7 - (rise - 34) / 4);
  const y = layout.nodeTop - 1;
  const isMarked = marks.jobs.includes(rock.job);
  if (isMarked) arc(svg, from + inset, to - inset, y, -rise, "glow", false);
  arc(svg, from + inset, to - inset, y, -rise, rock.kind, rock.head !== null);
  const named = `${instance.jobs[rock.job].name}: ${rock.text}`;
  const wordings = layout.isRoomy ? [named, rock.text] : [rock.text];
  fittingLabel(svg, (from + to) / 2, y - rise - 10, wordings, "haloed", Math.abs(to - from) + (layout.isTight ? 2 : -4));
}

function drawMove(svg, layout, from, to, kind) {
  const side = Math.sign(layout.x(to) - layout.x(from));
  const distance = Math.abs(layout.column.get(to) - layout.column.get(from));
  const aside = Math.min(12, layout.width / 4) * side;
  arc(svg, layout.x(from), layout.x(to) - aside, layout.movesTop, layout.dip(distance), kind, true);
}

function barHalfWidth(layout) {
  return Math.min(layout.width / 2 - layout.barInset, 42);
}

function drawGhost(svg, layout, ghost) {
  const half = barHalfWidth(layout);
  const x = layout.x(ghost.machine);
  const top = layout.y(ghost.base + ghost.size);
  const height = layout.y(ghost.base) - top;
  const rx = ghost.kind === "pebble" ? Math.min(7, height / 2) : 0;
  shape(svg, "rect", { x: x - half, y: top, width: 2 * half, height, rx, class: `ghost ${ghost.kind}` });
  if (height >= 14) fittingLabel(svg, x, top + height / 2, [`+${ghost.text}`], "haloed", 2 * half);
}

function drawMachine(svg, instance, layout, v, machine, marks) {
  const name = instance.machines[v];
  const group = shape(svg, "g", { class: "machine", "data-machine": v });
  const node = shape(group, "g", { tabindex: 0, role: "img", "aria-label": name, "data-name": name, "data-tip": describeMachine(instance, machine) });
  drawName(node, layout, v, name, Number.isInteger(machine.level));
  drawStanding(group, layout, v, machine);
  drawStack(group, instance, layout, v, machine, marks);
  const classes = machine.overloaded ? "strong alarm total" : "strong total";
  const size = layout.isTight ? `${classes} small` : classes;
  numberLabel(group, layout.x(v), layout.totalY(v), machine.text, size, layout.totalWidth);
}

function describeJob(instance, part) {
  const job = instance.jobs[part.job];
  const shown = job.machines.slice(0, 12).map((v) => instance.machines[v]);
  if (job.machines.length > shown.length) shown.push("…");
  return `${part.kind} ${job.name} weighs ${part.text}, and may go on ${shown.join(", ")}`;
}

function describeMachine(instance, machine) {
  const [dedicated, pebbles, rocks] = machine.loads;
  const inRocks = machine.rocks.length ? ` + ${rocks} in rocks` : "";
  const lines = [`load ${machine.text} = ${dedicated} dedicated + ${pebbles} in pebbles${inRocks}`];
  if (Number.isInteger(machine.level)) lines.push(`activated at level ${machine.level}`);
  if (machine.conflict) lines.push("in the conflict set");
  const jobs = machine.parts.filter((part) => part.kind !== "dedicated");
  lines.push(...jobs.slice(0, 8).map((part) => describeJob(instance, part)));
  if (jobs.length > 8) lines.push(`and ${jobs.length - 8} more`);
  return lines.join("\n");
}

// A long name takes two lines: its start and its end, which is where such names differ.
function drawName(parent, layout, v, name, isActivated) {
  const x = layout.x(v);
  const half = Math.min(layout.width / 2 - layout.nameInset, 54);
  const height = layout.nodeBottom - layout.nodeTop;
  const middle = layout.nodeTop + height / 2;
  const rx = layout.isRoomy ? 13 : 8;
  shape(parent, "rect", { x: x - half, y: layout.nodeTop, width: 2 * half, height, rx, class: isActivated ? "node activated" : "node" });
  const width = 2 * half - (layout.isTight ? 1 : 3);
  if (textWidth(name, "strong small") <= width) return fittingLabel(parent, x, middle, [name], "strong", width);
  const start = cutToFit(name, "small", width);
  let rest = name.slice(start.length);
  if (textWidth(rest, "small") > width) rest = `…${cutToFit(rest, "small", width - 11, true)}`;
  label(parent, x, middle - (rest ? 6 : 0), start, "small");
  label(parent, x, middle + 6, rest, "small");
}

const SHORT_NOTES = { overloaded: "over", reached: "reach", critical: "crit.", "Rule 1": "R1", "Rule 2": "R2" };

function drawStanding(parent, layout, v, machine) {
  const x = layout.x(v);
  const y = layout.nodeBottom + 13;
  const width = layout.width - 2;
  for (const [name, letter] of [["level", "L"], ["height", "h"]]) {
    if (!Number.isInteger(machine[name])) continue;
    if (layout.isRoomy) label(parent, x, y, `${name} ${machine[name]}`, `strong ${name}`);
    else label(parent, x, y, `${letter}${machine[name]}`, `strong ${name} short`);
  }
  if (machine.note) fittingLabel(parent, x, y + 15, [machine.note, SHORT_NOTES[machine.note]], "small note", width);
}

function drawStack(parent, instance, layout, v, machine, marks) {
  const x = layout.x(v);
  const half = barHalfWidth(layout);
  let base = 0;
  for (const part of machine.parts) {
    const top = layout.y(base + part.size);
    const height = layout.y(base) - top;
    const isJob = part.kind !== "dedicated";
    const about = isJob
      ? { "data-name": instance.jobs[part.job].name, "data-tip": describeJob(instance, part) }
      : { "data-term": "dedicated" };
    const group = shape(parent, "g", about);
    const rx = part.kind === "pebble" ? Math.min(7, height / 2) : 0;
    const marked = marks.jobs.includes(part.job) ? " marked" : "";
    shape(group, "rect", { x: x - half, y: top, width: 2 * half, height, rx, class: `part ${part.kind}${marked}` });
    const box = { x, middle: top + height / 2, width: 2 * half - 3, height };
    labelPart(group, box, isJob ? instance.jobs[part.job].name : "", part.text, `on-${part.kind}${marked}`);
    base += part.size;
  }
}

// A job's name and weight on one line, or on two, or else just the weight.
function labelPart(parent, box, name, weight, classes) {
  if (box.height < 11) return;
  const size = box.height < 15 ? `${classes} small` : classes;
  const oneLine = `${name}: ${weight}`;
  if (name && box.width > 50 && textWidth(oneLine, size) <= box.width) return label(parent, box.x, box.middle, oneLine, size);
  const hasTwoLines = name && box.height >= 27 && textWidth(name, "small") <= box.width;
  if (hasTwoLines) label(parent, box.x, box.middle - 6, name, `${classes} small`);
  fittingLabel(parent, box.x, box.middle + (hasTwoLines ? 6 : 0), [weight], size, box.width);
}
