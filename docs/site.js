// What site.css cannot do alone on a narrow screen, and a search that needs no server.

// A browser would break a line of code after the hyphen in --frequency or WR-90.
function keepHyphenatedWordsWhole(code) {
  const walker = document.createTreeWalker(code, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts) {
    const parts = text.data.split(/(\w*(?:-+\w+)+)/); // every second one is such a word
    text.replaceWith(...parts.map((part, i) => (i % 2 ? whole(part) : part)));
  }
}

function whole(word) {
  return Object.assign(document.createElement("span"), { className: "whole", textContent: word });
}

// Whether a table fits is known only once it is unfolded and its formulas are set.
function showAsCardsIfTooWide(table) {
  const withoutTeX = (cell) => cell.textContent.replace(/\\[()]|[\\{}]/g, "");
  const headings = [...table.querySelectorAll("thead th")].map(withoutTeX);
  for (const cell of table.querySelectorAll("td")) {
    cell.dataset.heading = headings[cell.cellIndex] ?? "";
  }
  const column = table.parentElement;
  new ResizeObserver(() => {
    table.classList.remove("cards");
    table.classList.toggle("cards", column.scrollWidth > column.clientWidth + 1);
  }).observe(column);
}

function shrinkIfTooWide(equation) {
  new ResizeObserver(() => {
    const box = equation.querySelector("mjx-container");
    const formula = box?.querySelector("mjx-math");
    if (!formula) return; // not set yet
    formula.style.zoom = 1;
    formula.style.zoom = Math.min(1, (0.97 * box.clientWidth) / formula.offsetWidth);
  }).observe(equation);
}

// The search fetches each page that it finds, which a browser forbids on disk. conf.py stores them.
function fetchFromStoredTexts() {
  const fetchAsUsual = window.fetch;
  const root = document.documentElement.dataset.content_root;
  window.fetch = async (address, options) => {
    const text = PAGE_TEXTS[String(address).slice(root.length)];
    if (text === undefined) return fetchAsUsual(address, options);
    return new Response(`<div role="main">${text}</div>`);
  };
}

document.addEventListener("DOMContentLoaded", () => {
  if (typeof PAGE_TEXTS !== "undefined") fetchFromStoredTexts();
  document.querySelectorAll("article pre").forEach(keepHyphenatedWordsWhole);
  document.querySelectorAll("article table.table").forEach(showAsCardsIfTooWide);
  document.querySelectorAll("article div.math").forEach(shrinkIfTooWide);
});
