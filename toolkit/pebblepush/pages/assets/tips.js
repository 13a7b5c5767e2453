// The small box that gives a term's meaning, or a machine's jobs, on hover, tap or focus.

const TERMS = new Map(data.terms.map((term) => [term.key, term]));
const HAS_TIP = "[data-term], [data-tip]";
const TIP_MARGIN = 8;

function letTermsBeFocused(root) {
  for (const term of root.querySelectorAll("span[data-term]")) term.tabIndex = 0;
}

function defineTerms(list, keys) {
  list.replaceChildren();
  for (const key of keys) {
    const entry = element(list, "div");
    element(entry, "dt", TERMS.get(key).name);
    element(entry, "dd", TERMS.get(key).meaning);
  }
}

function hideTip() {
  byId("tip").hidden = true;
  document.querySelector("[aria-describedby=tip]")?.removeAttribute("aria-describedby");
}

function showTip(target) {
  hideTip();
  const tip = byId("tip");
  const term = TERMS.get(target.dataset.term);
  tip.replaceChildren();
  element(tip, "b", term ? term.name : target.dataset.name);
  element(tip, "span", term ? term.meaning : target.dataset.tip);
  tip.hidden = false;
  target.setAttribute("aria-describedby", "tip");

  const box = target.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  tip.style.left = "0"; // so that it is measured at its full width
  const left = Math.min(box.left, clientWidth - tip.offsetWidth - TIP_MARGIN);
  const fitsBelow = box.bottom + tip.offsetHeight + 2 * TIP_MARGIN < clientHeight;
  const top = fitsBelow ? box.bottom + TIP_MARGIN : box.top - tip.offsetHeight - TIP_MARGIN;
  tip.style.left = `${scrollX + Math.max(TIP_MARGIN, left)}px`;
  tip.style.top = `${scrollY + Math.max(TIP_MARGIN, top)}px`;
}

function followTarget(event) {
  const target = event.target.closest?.(HAS_TIP);
  if (target) showTip(target);
  else hideTip();
}

document.addEventListener("click", (event) => {
  // A tap on a term inside a check's heading asks for the term, and not to open the check.
  if (event.target.closest?.("summary [data-term]") && event.pointerType === "touch") event.preventDefault();
  followTarget(event);
});
document.addEventListener("focusin", followTarget);
// Not mouseover: that also fires when a new step puts a word under a resting pointer.
document.addEventListener("pointermove", (event) => {
  if (event.pointerType === "mouse") followTarget(event);
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") hideTip();
});
letTermsBeFocused(document);
