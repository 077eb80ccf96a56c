const search = document.getElementById("search");

// A link opens whatever its target is folded in.
function reveal() {
  const target = document.getElementById(location.hash.slice(1));
  if (!target) return;
  if (search.value && !target.checkVisibility()) {
    search.value = "";
    filter();
  }
  for (let box = target.closest("details"); box; box = box.parentElement.closest("details")) {
    box.open = true;
  }
  target.scrollIntoView();
}

// A finding's link outlines its cell.
function pick(link) {
  document.querySelector(".picked")?.classList.remove("picked");
  document.getElementById(link.hash.slice(1)).getElementsByClassName(link.dataset.cell)[0]?.classList.add("picked");
}

// An exhibit is shown if its name, title, labels or notes hold every word searched for.
// A search such as "Table 6" asks for that exhibit, and not for those that mention it.
function filter() {
  const plain = text => text.toLowerCase().replaceAll("−", "-");
  const words = plain(search.value).split(/\s+/).filter(Boolean);
  const searching = words.length > 0;
  const wasSearching = document.body.classList.contains("searching");
  document.body.classList.toggle("searching", searching);
  const exhibits = [...document.querySelectorAll(".exhibit")];
  const label = exhibit => plain(exhibit.firstElementChild.querySelector("b")?.textContent ?? "");
  const named = searching && exhibits.some(exhibit => label(exhibit) == words.join(" "));
  let found = 0;
  for (const exhibit of exhibits) {
    const text = plain(exhibit.firstElementChild.textContent + exhibit.querySelector(".body").textContent);
    exhibit.hidden = named ? label(exhibit) != words.join(" ") : !words.every(word => text.includes(word));
    if (!exhibit.hidden) found++;
  }
  for (const part of document.querySelectorAll(".study, details.group")) {
    part.hidden = searching && !part.querySelector(".exhibit:not([hidden])");
    if (part.matches(".group") && (searching || wasSearching)) part.open = searching && !part.hidden;
  }
  document.getElementById("found").textContent = searching ? `${found} ${found == 1 ? "exhibit" : "exhibits"} found.` : "";
}

// A phone hides its scroll bars, so a table that is wider than its box says so.
function markWide(within) {
  const boxes = [...within.querySelectorAll(".scroll")].filter(box => box.checkVisibility());
  const wider = boxes.map(box => box.scrollWidth > box.clientWidth + 1);
  boxes.forEach((box, i) => box.classList.toggle("wider", wider[i]));
}

search.addEventListener("input", () => {
  filter();
  markWide(document);
  scrollTo(0, 0);
});
// Following the same link twice changes no address.
addEventListener("click", event => {
  const link = event.target.closest("a");
  if (link?.dataset.cell) pick(link);
  if (location.hash && link?.hash == location.hash) reveal();
});
addEventListener("click", event => {
  if (!event.target.closest("#menu summary")) document.getElementById("menu").open = false;
});
addEventListener("toggle", event => markWide(event.target), true);
addEventListener("resize", () => markWide(document));
addEventListener("hashchange", reveal);
markWide(document);
reveal();
