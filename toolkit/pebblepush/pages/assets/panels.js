// What lies under the picture: the code, the checks, the potential and the glossary.

const TABS = [...byId("tabs").children];

function openPanel(id) {
  for (const tab of TABS) {
    const panel = tab.getAttribute("aria-controls");
    tab.setAttribute("aria-expanded", panel === id);
    byId(panel).hidden = panel !== id;
  }
}

function showPanels(now) {
  const step = data.steps[now];
  const hasPotential = ["general", "two-valued"].includes(data.guesses[step.guess]?.family);
  const potentialTab = TABS.find((tab) => tab.getAttribute("aria-controls") === "potential");
  potentialTab.hidden = !hasPotential;
  if (!hasPotential && !byId("potential").hidden) openPanel("code");
  showCode(step);
  showChecks(step);
  if (!byId("potential").hidden) drawPotential(now);
}

function showCode(step) {
  const figure = step.line.split(".")[0];
  byId("no-line").hidden = figure !== "";
  for (const listing of document.querySelectorAll(".listing")) listing.hidden = listing.dataset.figure !== figure;
  for (const line of document.querySelectorAll(".listing [data-line]")) {
    line.classList.toggle("current", line.dataset.line === step.line);
  }
  revealCurrentLines();
}

// Each box scrolls just enough to have its current line in the part of it that is on the screen.
function revealCurrentLines() {
  for (const line of document.querySelectorAll(".listing .current")) {
    const box = line.closest(".pseudocode, .python");
    const onScreen = innerHeight - box.getBoundingClientRect().top;
    const seen = Math.min(box.clientHeight, Math.max(onScreen, 100));
    const hidden = box.clientHeight - seen;
    box.style.setProperty("--slack", `${hidden}px`);
    box.scrollTop = line.offsetTop + line.offsetHeight + 30 - seen;
  }
}

function showChecks(step) {
  const list = byId("check-list");
  list.replaceChildren();
  for (const check of step.checks) addCheck(list, check);
  if (step.moreChecks) element(list, "p", `There were ${step.moreChecks} more.`, "quiet");
  if (!step.checks.length) element(list, "p", "This step has nothing to check.");
  byId("check-count").textContent = `(${step.checks.length + step.moreChecks})`;
  const symbols = [...list.querySelectorAll("[data-term]")].map((term) => term.dataset.term);
  defineTerms(byId("symbols"), new Set(symbols));
}

function addCheck(list, check) {
  const claim = data.claims[check.claim];
  const details = element(list, "details", "", check.holds ? "holds" : "fails");
  const summary = element(details, "summary");
  element(summary, "b", `${check.holds ? "✓" : "✗"} ${claim.statement} `);
  element(summary, "span").innerHTML = claim.html;
  if (check.values) element(summary, "span", ` (${check.values})`, "quiet");
  details.addEventListener("toggle", () => openCheck(details, claim), { once: true });
}

function openCheck(details, claim) {
  const templates = [...document.querySelectorAll("template[data-item]")];
  const template = templates.find((candidate) => candidate.dataset.item === claim.item);
  if (template) details.append(template.content.cloneNode(true));
  letTermsBeFocused(details);
}

// Only the values so far, as the later ones would give away the pushes to come.
function drawPotential(now) {
  const { first } = data.guesses[data.steps[now].guess];
  const values = data.steps.slice(first, now + 1).map((step) => step.potential).filter(Number.isInteger);
  const holder = byId("plot");
  holder.replaceChildren();
  if (!values.length) return element(holder, "p", "It has no value until the first levels are complete.", "quiet");
  const width = Math.min(holder.clientWidth, 110 + 70 * values.length);
  const svg = shape(holder, "svg", { width, height: 124, role: "img", "aria-label": `Φ was ${values.join(", ")}` });
  shape(svg, "rect", { width: "100%", height: "100%", class: "paper" });
  const most = Math.max(1, ...values);
  const x = (k) => 70 + ((width - 100) * k) / Math.max(1, values.length - 1);
  const y = (value) => 96 - (70 * value) / most;
  const isSparse = width / values.length > 40;
  shape(svg, "path", { d: `M50 ${y(0)}H${width - 10}`, class: "axis" });
  label(svg, 24, 114, "pushes", "small");
  shape(svg, "polyline", { points: values.map((value, k) => `${x(k)},${y(value)}`).join(" "), class: "curve" });
  values.forEach((value, k) => {
    shape(svg, "circle", { cx: x(k), cy: y(value), r: isSparse ? 4 : 1.5, class: "dot" });
    if (isSparse || k === 0 || k === values.length - 1) {
      label(svg, x(k), y(value) - 14, String(value), "haloed");
      label(svg, x(k), 114, String(k), "small");
    }
  });
}

defineTerms(byId("words").firstElementChild, TERMS.keys());
addEventListener("scroll", revealCurrentLines);
openPanel("code");
