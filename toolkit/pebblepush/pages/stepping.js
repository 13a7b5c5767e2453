// Moves through the recorded steps. The address always holds the step, so any step can be linked.

const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const PLAY_MS = 1300, LAST = data.steps.length - 1;
const STOPS = {
  round: ["guess", "round-ended", "pushed", "scheduled", "refuted"],
  push: ["guess", "pushed", "scheduled", "refuted"],
};
let now = 0, timer = null;

function element(parent, tag, text = "", className = "") {
  return Object.assign(parent.appendChild(document.createElement(tag)), { textContent: text, className });
}

function showPicture(step) {
  const changes = data.steps.filter((other) => other.guess === step.guess).map((other) => other.changes);
  const frame = Object.assign({}, ...changes.slice(0, now - data.guesses[step.guess].first + 1));
  const layout = layOut(data.order, changes, byId("picture").clientWidth);
  drawPicture(byId("picture"), data.machines, layout, frame, step);
  byId("wider").hidden = layout.right * layout.zoom <= byId("picture").clientWidth + 1;
}

function showChecks(step) {
  const list = byId("checks");
  list.replaceChildren();
  for (const [statement, claim, values] of step.checks) {
    const item = element(list, "li");
    element(item, "b", `✓ ${statement}`);
    element(item, "span", ` ${claim} `);
    element(item, "small", values && `(${values})`);
  }
  if (step.more_checks) element(list, "li", `and ${step.more_checks} more`, "quiet");
  if (!step.checks.length) element(list, "li", "This step claims nothing.", "quiet");
}

function showCode(step) {
  byId("code").replaceChildren();
  for (const [name, running] of step.code) {
    element(byId("code"), "h3", name);
    const block = element(byId("code"), "pre");
    data.sources[name].split("\n").forEach((line, at) => element(block, "span", line, at === running ? "running" : ""));
  }
}

function showGuess(step) {
  const endings = now === LAST ? data.last : [step.guess], { potential } = data.guesses[step.guess];
  for (const ending of document.querySelectorAll(".ending")) ending.hidden = !endings.includes(Number(ending.dataset.guess));
  for (const button of byId("guesses").children) button.setAttribute("aria-current", Number(button.dataset.guess) === step.guess);
  const current = byId("guesses").children[step.guess];
  byId("guesses").scrollLeft = current.offsetLeft - (byId("guesses").clientWidth - current.offsetWidth) / 2;
  byId("potential").hidden = !potential.length;
  if (potential.length) drawPotential(byId("plot"), potential, now, jump);
}

function show(at) {
  now = Math.max(0, Math.min(LAST, at));
  const step = data.steps[now];
  byId("item").textContent = step.item;
  byId("sentence").textContent = step.sentence;
  byId("scrubber").value = now + 1;
  Object.assign(byId("position"), { textContent: `step ${now + 1} of ${LAST + 1}`, href: `#step=${now + 1}` });
  if (data.order.length) showPicture(step);
  showChecks(step);
  showCode(step);
  showGuess(step);
  if (now === LAST) pause();
}

function goTo(at) {
  show(at);
  location.replace(`#step=${now + 1}`);
}

function jump(at) {
  pause();
  goTo(at);
}

function skip(direction, kinds) {
  let at = now + direction;
  while (at > 0 && at < LAST && !kinds.includes(data.steps[at].kind)) at += direction;
  jump(at);
}

function pause() {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = "play";
}

function togglePlay() {
  if (timer !== null) return pause();
  goTo(now === LAST ? 0 : now + 1);
  if (now === LAST) return;
  timer = setInterval(() => goTo(now + 1), PLAY_MS);
  byId("play").textContent = "pause";
}

const ACTIONS = {
  previous: () => jump(now - 1),
  next: () => jump(now + 1),
  "previous-round": () => skip(-1, STOPS.round),
  "next-round": () => skip(1, STOPS.round),
  "previous-push": () => skip(-1, STOPS.push),
  "next-push": () => skip(1, STOPS.push),
  play: togglePlay,
};
const KEYS = {
  ArrowLeft: ACTIONS.previous,
  ArrowRight: ACTIONS.next,
  "Shift+ArrowLeft": ACTIONS["previous-round"],
  "Shift+ArrowRight": ACTIONS["next-round"],
  PageUp: ACTIONS["previous-push"],
  PageDown: ACTIONS["next-push"],
  Home: () => jump(0),
  End: () => jump(LAST),
  " ": togglePlay,
};

for (const [id, action] of Object.entries(ACTIONS)) byId(id).addEventListener("click", action);
for (const button of byId("guesses").children) {
  button.addEventListener("click", () => jump(data.guesses[button.dataset.guess].first));
}
byId("scrubber").max = LAST + 1;
byId("scrubber").addEventListener("input", (event) => jump(event.target.value - 1));
document.addEventListener("keydown", (event) => {
  const action = KEYS[(event.shiftKey ? "Shift+" : "") + event.key];
  const pressesButton = event.key === " " && event.target.tagName === "BUTTON";
  if (!action || pressesButton || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action();
});

const linkedStep = () => Number(/^#step=(\d+)$/.exec(location.hash)?.[1] ?? 1) - 1;
addEventListener("hashchange", () => linkedStep() === now || show(linkedStep()));
addEventListener("resize", () => show(now));
show(linkedStep());
