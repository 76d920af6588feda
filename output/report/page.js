"use strict";
// The page reads as well without this: a browser then shows a point's values as its title.

for (const figure of document.querySelectorAll("figure")) {
  for (const button of figure.querySelectorAll(".legend button")) {
    const parts = figure.querySelectorAll(`[data-series="${button.value}"]`);
    if (parts.length === 0) continue;
    button.disabled = false;
    button.setAttribute("aria-pressed", "true");
    button.addEventListener("click", () => {
      const hide = button.getAttribute("aria-pressed") === "true";
      button.setAttribute("aria-pressed", String(!hide));
      for (const part of parts) part.classList.toggle("off", hide);
    });
  }
}

// Not every browser unfolds a section to follow a link into it, or to print it.
for (const link of document.querySelectorAll('a[href^="#"]')) {
  link.addEventListener("click", () => {
    const section = document.getElementById(link.getAttribute("href").slice(1))?.closest("details");
    if (section) section.open = true;
  });
}
addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll("details:not([open])");
  for (const part of folded) part.open = true;
  addEventListener("afterprint", () => { for (const part of folded) part.open = false; }, { once: true });
});

const tooltip = document.body.appendChild(document.createElement("div"));
tooltip.id = "tooltip";
tooltip.setAttribute("role", "tooltip");
tooltip.hidden = true;

// Taking the title out keeps the browser from showing it a second time.
function textOf(tip) {
  if (tip.firstChild) {
    tip.dataset.text = tip.textContent;
    tip.replaceChildren();
  }
  return tip.dataset.text;
}

// Points that lie on one another are all listed, the nearest first.
function show(event) {
  const mostTips = 4, gap = 12, x = event.clientX, y = event.clientY;
  const distance = tip => {
    const box = tip.getBoundingClientRect();
    return Math.hypot(box.left + box.width / 2 - x, box.top + box.height / 2 - y);
  };
  const tips = document.elementsFromPoint(x, y).filter(element => element.classList.contains("tip"));
  const texts = tips.sort((p, q) => distance(p) - distance(q)).map(textOf);
  tooltip.hidden = texts.length === 0;
  if (tooltip.hidden) return;
  if (texts.length > mostTips) texts.splice(mostTips, Infinity, `and ${texts.length - mostTips} more`);
  tooltip.textContent = texts.join("\n\n");
  tooltip.style.left = "0";
  const { width, height } = tooltip.getBoundingClientRect();
  const room = document.documentElement;
  tooltip.style.left = `${Math.max(0, Math.min(x + gap, room.clientWidth - width))}px`;
  tooltip.style.top = `${y + gap + height > room.clientHeight ? Math.max(0, y - gap - height) : y + gap}px`;
}

addEventListener("pointermove", show);
addEventListener("pointerdown", show);
addEventListener("scroll", () => { tooltip.hidden = true; });
