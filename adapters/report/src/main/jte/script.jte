<script>
"use strict";
const PAGE = ${flowproof.report.Pages.PAGE};
const search = document.querySelector("input");
const tiles = [...document.querySelectorAll(".tiles button")];
const lists = [...document.querySelectorAll(".rows")].map(list => ({
  list,
  limit: PAGE,
  rows: [...list.children].map(row => ({ row, text: row.firstElementChild.textContent.replace(/\s+/g, " ").toLowerCase() })),
}));

function show() {
  const wanted = search.value.trim().toLowerCase();
  const tag = tiles.find(tile => tile.ariaPressed === "true")?.value;
  for (const { list, limit, rows } of lists) {
    let found = 0;
    for (const { row, text } of rows) {
      const matches = text.includes(wanted) && (!tag || !row.dataset.tags || row.dataset.tags.split(",").includes(tag));
      found += matches ? 1 : 0;
      row.hidden = !matches || found > limit;
    }
    document.getElementById(list.id + "-count").textContent = found === rows.length ? found : found + " of " + rows.length;
    list.nextElementSibling.hidden = found <= limit;
  }
}

function fill(row) {
  if (row.lastElementChild.tagName === "NOSCRIPT") {
    // The templates have escaped this text as they do the rest of the page.
    row.appendChild(document.createElement("div")).innerHTML = row.querySelector("noscript").textContent;
  }
}

search.addEventListener("input", show);
document.addEventListener("toggle", event => fill(event.target), true);
document.addEventListener("click", event => {
  const target = event.target.hash && document.getElementById(event.target.hash.slice(1));
  if (target) {
    target.hidden = false;
    target.open = true;
  }
});
for (const tile of tiles) {
  tile.addEventListener("click", () => {
    const wasPressed = tile.ariaPressed === "true";
    tiles.forEach(other => (other.ariaPressed = other === tile && !wasPressed));
    show();
  });
}
for (const each of lists) {
  each.list.nextElementSibling.addEventListener("click", () => {
    each.limit += 5 * PAGE;
    show();
  });
}
show();
</script>
