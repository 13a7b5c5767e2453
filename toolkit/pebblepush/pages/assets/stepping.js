// Moves through the recorded steps. The address holds the step, so that any step can be linked.

const INTRO = -1;
const LAST = data.steps.length - 1;
const PLAY_MS = 2500;
const VIEW_MARGIN = 8;
const PHONE = "(max-width: 620px)"; // as in page.css
const ENDS = ["guess", "scheduled", "refuted", "stuck", "refused"];
const PUSH_STOPS = [...ENDS, "question"];
const ROUND_STOPS = [...PUSH_STOPS, "round-ended"];
const OUTCOME_SIGNS = { succeeded: "✓", refuted: "✗", unfinished: "…" };

let now = INTRO;
let timer = null;
// For each term, the step at which this reader first met it. That step keeps its definition.
const firstMetAt = new Map();

// The steps whose changes add up to the picture of step `at`, and all steps of that guess.
function stepsOfGuess(at) {
  const { guess } = data.steps[at];
  const isOfGuess = (step) => step.guess === guess;
  return { soFar: data.steps.slice(0, at + 1).filter(isOfGuess), all: data.steps.filter(isOfGuess) };
}

function showPicture(marks) {
  const holder = byId("picture");
  const { soFar, all } = stepsOfGuess(now);
  const frame = Object.assign({}, ...soFar.map((step) => step.changes));
  if (!frame.lines) return holder.replaceChildren();
  const layout = layOut(data, all, holder.clientWidth);
  drawPicture(holder, data, layout, frame, marks, byId("sentence").textContent);
  for (const legend of byId("legends").querySelectorAll(".legend")) trimLegend(legend, holder);
  byId("wider").hidden = layout.right <= holder.clientWidth;
}

function showStory(step) {
  const were = step.leftOut === 1 ? "step was" : "steps were";
  byId("left-out").textContent = step.leftOut ? `Before this, ${step.leftOut} ${were} checked but left out.` : "";
  for (const part of document.querySelectorAll(".at-end")) part.hidden = now !== LAST;
  byId("item").textContent = step.item;
  for (const part of ["sentence", "why", "detail", "sheet", "lesson"]) byId(part).innerHTML = step[part] ?? "";
  byId("verdict").replaceChildren();
  if (step.verdict) {
    element(byId("verdict"), "span", `${data.judge} `);
    element(byId("verdict"), "b", step.verdict);
  }
  byId("story").dataset.kind = step.kind;
  for (const choice of choices()) choice.addEventListener("click", () => answer(choice));
  letTermsBeFocused(byId("run"));
  showNewWords();
}

function showNewWords() {
  const keysOf = (selector) => [...byId("run").querySelectorAll(selector)].map((term) => term.dataset.term);
  const definedInPlace = keysOf("#story dfn, #sheet dfn");
  const used = keysOf("#story span[data-term], #sheet span[data-term]");
  for (const key of [...definedInPlace, ...used]) {
    if (!firstMetAt.has(key)) firstMetAt.set(key, now);
  }
  const isNew = (key) => firstMetAt.get(key) === now && !definedInPlace.includes(key);
  defineTerms(byId("new-words"), new Set(used.filter(isNew)));
}

function choices() {
  return [...document.querySelectorAll("#detail .choices button")];
}

function answer(choice) {
  for (const other of choices()) other.setAttribute("aria-pressed", other === choice);
  byId("answer").replaceChildren(choice.nextElementSibling.content.cloneNode(true));
  if (matchMedia(PHONE).matches) choice.nextElementSibling.after(byId("answer"));
  letTermsBeFocused(byId("answer"));
  showNewWords();
  const move = choice.dataset.move?.split(" ").map(Number);
  showPicture({ ...data.steps[now].marks, move, focus: move ? [move[1]] : [] });
  reveal(byId("answer"));
}

function addGuessButtons() {
  byId("guesses").hidden = data.guesses.length < 2;
  for (const guess of data.guesses) {
    const button = element(byId("guesses"), "button", "", guess.outcome);
    button.type = "button";
    button.title = `${guess.procedure}: ${guess.outcome}`;
    element(button, "b", `${OUTCOME_SIGNS[guess.outcome]} t = ${guess.t}`);
    if (guess.pushes) element(button, "small", ` ${guess.pushes} ${guess.pushes === 1 ? "push" : "pushes"}`);
    button.addEventListener("click", () => jump(guess.first));
  }
}

function showGuess(step) {
  const strip = byId("guesses");
  [...strip.children].forEach((button, at) => button.setAttribute("aria-current", at === step.guess));
  const current = strip.children[step.guess];
  if (current) strip.scrollLeft = current.offsetLeft - (strip.clientWidth - current.offsetWidth) / 2;
  const family = data.guesses[step.guess]?.family;
  for (const legend of document.querySelectorAll(".legend")) legend.hidden = legend.dataset.family !== family;
}

function show(at) {
  now = Math.max(INTRO, Math.min(LAST, at));
  hideTip();
  byId("intro").hidden = now !== INTRO;
  byId("run").hidden = now === INTRO;
  byId("scrubber").value = now + 1;
  byId("position").textContent = now === INTRO ? "introduction" : `step ${now + 1} of ${LAST + 1}`;
  // Not `disabled`, which would throw the keyboard's focus off the button.
  byId("previous").setAttribute("aria-disabled", now === INTRO);
  for (const id of ["next", "next-push"]) byId(id).setAttribute("aria-disabled", now === LAST);
  if (now === INTRO) return meetIntroTerms();
  const step = data.steps[now];
  showGuess(step);
  showStory(step);
  showPicture(step.marks);
  showPanels(now);
}

function meetIntroTerms() {
  for (const term of byId("intro").querySelectorAll("dfn")) {
    if (!firstMetAt.has(term.dataset.term)) firstMetAt.set(term.dataset.term, INTRO);
  }
}

function goTo(at) {
  show(at);
  bringStepIntoView();
  if (now === LAST || data.steps[now]?.kind === "question") pause();
  try {
    history.replaceState(null, "", now === INTRO ? "#" : `#step=${now + 1}`);
  } catch {
    // A notebook's frame has no address of its own.
  }
}

// The part of the window that the controls do not cover.
function clearView() {
  const controls = byId("controls").getBoundingClientRect();
  if (matchMedia(PHONE).matches) return { top: 0, bottom: controls.top };
  return { top: controls.height, bottom: innerHeight };
}

// Scrolls down until all of `part` shows, but never past the top of `kept`.
function reveal(part, kept = part) {
  const view = clearView();
  const hidden = part.getBoundingClientRect().bottom + VIEW_MARGIN - view.bottom;
  const spare = kept.getBoundingClientRect().top - view.top;
  if (hidden > 0) scrollBy(0, Math.floor(Math.min(hidden, spare)));
}

// The sentence always shows, and as much of the rest as fits under the whole picture.
function bringStepIntoView() {
  scrollTo(0, 0);
  if (now === INTRO) return;
  reveal(byId(matchMedia(PHONE).matches ? "story" : "told"), byId("stage"));
  reveal(byId("sentence"));
}

function jump(at) {
  pause();
  goTo(at);
}

// From the introduction, a skip leads into the guess that is most worth seeing.
function skip(direction, kinds) {
  let at = (now === INTRO && direction > 0 ? data.opensAt : now) + direction;
  while (at > 0 && at < LAST && !kinds.includes(data.steps[at].kind)) at += direction;
  jump(at);
}

function pause() {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function togglePlay() {
  if (timer !== null) return pause();
  timer = setInterval(() => goTo(now + 1), PLAY_MS);
  byId("play").textContent = "Pause";
  goTo(now === LAST ? 0 : now + 1);
}

const BUTTONS = {
  previous: () => jump(now - 1),
  next: () => jump(now + 1),
  "next-push": () => skip(1, PUSH_STOPS),
  play: togglePlay,
};
// Space, Page Up and Page Down are left to scroll the page.
const KEYS = {
  ArrowLeft: BUTTONS.previous,
  ArrowRight: BUTTONS.next,
  "Shift+ArrowLeft": () => skip(-1, ROUND_STOPS),
  "Shift+ArrowRight": () => skip(1, ROUND_STOPS),
  b: () => skip(-1, PUSH_STOPS),
  n: BUTTONS["next-push"],
  Home: () => jump(INTRO),
  End: () => jump(LAST),
  p: togglePlay,
};

function pressKey(event) {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  if (now !== INTRO && /^[1-9]$/.test(event.key)) return choices()[event.key - 1]?.click();
  const isLetter = event.key.length === 1;
  const action = KEYS[isLetter ? event.key.toLowerCase() : (event.shiftKey ? "Shift+" : "") + event.key];
  const scrollsBox = event.target.matches(".scrolling, .pseudocode, .python") && ["Home", "End"].includes(event.key);
  if (!action || scrollsBox) return;
  event.preventDefault();
  action();
}

function stepIn(address) {
  const match = /#step=(\d+)$/.exec(address);
  return match ? Number(match[1]) - 1 : INTRO;
}

// Followed by hand, since in a notebook's frame such a link would load the notebook.
function followStepLink(event) {
  const link = event.target.closest("a[href^='#step=']");
  if (!link) return;
  event.preventDefault();
  jump(stepIn(link.getAttribute("href")));
}

for (const [id, action] of Object.entries(BUTTONS)) byId(id).addEventListener("click", action);
for (const tab of TABS) {
  tab.addEventListener("click", () => {
    openPanel(tab.getAttribute("aria-controls"));
    showPanels(now);
  });
}
byId("scrubber").max = LAST + 1;
byId("scrubber").addEventListener("input", (event) => jump(event.target.value - 1));
document.addEventListener("keydown", pressKey);
document.addEventListener("click", followStepLink);
addEventListener("hashchange", () => jump(stepIn(location.hash)));
// A phone changes the height whenever it scrolls, and that needs no new picture.
let drawnWidth = innerWidth;
addEventListener("resize", () => {
  if (innerWidth !== drawnWidth && now !== INTRO) showPicture(data.steps[now].marks);
  drawnWidth = innerWidth;
});
addGuessButtons();
show(stepIn(location.hash));
bringStepIntoView();
