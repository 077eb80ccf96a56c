"use strict";
// Everything from the server or the link goes into the page as text, never as markup.

const byId = id => document.getElementById(id);
const parts = ["effects", "budget", "winners"];
let studies = [], controls = [], pending = null;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// words sets the subscripts and superscripts of a label, written _{...} and ^{...}.
function words(text) {
  return text.split(/([_^]\{[^}]*\})/).map((part, i) => i % 2 ? element(part[0] == "_" ? "sub" : "sup", {}, part.slice(2, -1)) : part);
}

const study = () => studies.find(s => s.name == byId("study").value);
const moved = ({ policy, input }) => policy.choices ? input.value != policy.value : input.value.trim() == "" || Number(input.value) != Number(policy.value);

// The form.

function showStudy() {
  const policies = study().policies, anyUsual = policies.some(p => p.usual);
  byId("policies").replaceChildren();
  byId("others").replaceChildren();
  controls = policies.map(policy => {
    const control = makeControl(policy);
    byId(policy.usual || !anyUsual ? "policies" : "others").append(control.box);
    return control;
  });
  byId("more").hidden = !byId("others").children.length;
  const levers = policies.filter(p => p.lever).map(p => new Option(p.label, p.name));
  byId("balance").replaceChildren(new Option("Nothing: revenue may change", ""), ...levers);
  byId("balancing").hidden = !levers.length;
}

function makeControl(policy) {
  const id = "policy-" + policy.name, row = element("div", { className: "controls" });
  const input = policy.choices
    ? element("select", { id }, ...policy.choices.map(c => new Option({ true: "yes", false: "no" }[c] ?? c.replaceAll("_", " "), c)))
    : element("input", { id, type: "text", autocomplete: "off" });
  input.value = policy.choices ? policy.value : Number(policy.value);
  let slider = null;
  if (policy.usual) {
    const low = Math.min(policy.usual[0], policy.value), high = Math.max(policy.usual[1], policy.value);
    const step = 10 ** Math.floor(Math.log10((high - low) / 20));
    slider = element("input", { type: "range", min: (Math.floor(low / step + 1e-6) * step).toPrecision(6), max: high, step, ariaLabel: policy.meaning });
    slider.value = input.value;
    slider.oninput = () => { input.value = slider.value; };
    input.oninput = () => { slider.value = input.value; };
    row.append(slider);
  }
  row.append(input);
  if (!policy.choices) row.append(element("span", {}, policy.unit));
  return { policy, input, slider, box: element("div", {}, element("label", { htmlFor: id }, ...words(policy.meaning)), row) };
}

function readForm() {
  const set = Object.fromEntries(controls.filter(moved).map(c => [c.policy.name, c.input.value]));
  return { study: study().name, title: byId("title").value, balance: byId("balance").value, set };
}

// The link.

function saveLink({ set, ...rest }) {
  const pairs = [...Object.entries(rest).filter(([, value]) => value), ...Object.entries(set).map(([name, value]) => ["set." + name, value])];
  history.replaceState(null, "", "#" + new URLSearchParams(pairs));
  byId("link").href = location.href;
}

function restoreLink() {
  const saved = new URLSearchParams(location.hash.slice(1));
  const named = name => studies.find(s => s.name == name);
  byId("study").value = (named(saved.get("study")) ?? named("australia") ?? studies[0]).name;
  showStudy();
  byId("title").value = saved.get("title") ?? "";
  byId("balance").value = saved.get("balance") ?? "";
  for (const { policy, input, slider } of controls) {
    input.value = saved.get("set." + policy.name) ?? input.value;
    if (slider) slider.value = input.value;
  }
  byId("more").open = controls.some(c => moved(c) && byId("others").contains(c.box));
  // A link that cannot be restored whole must not be answered as if it had been.
  const lost = [...saved].filter(([key, value]) => key == "study" ? !named(value) : key == "balance" ? byId("balance").value != value : key.startsWith("set.") && !byId("policy-" + key.slice(4)));
  if (lost.length) fail("This project cannot restore the link: it has no " + lost.map(pair => pair.join(" = ")).join(", ") + ".");
  else solve();
}

// The answer.

function say(status, busy) {
  byId("status").textContent = status;
  byId("busy").hidden = !busy;
  if (!busy) byId("progress").textContent = "";
}

function fail(text, policy) {
  pending?.abort();
  say("No answer", false);
  Object.assign(byId("error"), { hidden: false, textContent: text });
  for (const part of parts) byId(part).hidden = true;
  if (policy) byId("policy-" + policy).ariaInvalid = "true";
}

async function solve() {
  pending?.abort();
  const request = readForm(), { signal } = pending = new AbortController();
  saveLink(request);
  byId("error").hidden = byId("keep").hidden = true;
  for (const control of controls) {
    control.box.className = moved(control) ? "moved" : "";
    control.input.ariaInvalid = null;
  }
  const idle = !Object.keys(request.set).length;
  for (const part of parts) {
    byId(part).classList.add("stale");
    byId(part).hidden ||= idle;
  }
  if (idle) return say("Move a policy to begin.", false);
  say("Solving…", true);
  try {
    const response = await fetch("/solve" + location.search, { method: "POST", body: JSON.stringify(request), signal });
    if (response.status == 403) return fail(await response.text());
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let rest = ""; ;) {
      const { value, done } = await reader.read();
      if (done) throw new Error("the answer was cut short");
      const lines = (rest + value).split("\n");
      rest = lines.pop();
      for (const message of lines.map(line => JSON.parse(line))) {
        if (signal.aborted) return;
        if (message.error) return fail(message.error, message.policy);
        if (message.done) return say("The accurate answer", false);
        receive(message);
      }
    }
  } catch (error) {
    if (!signal.aborted) fail("The server did not answer (" + error.message + "). Is tenure serve still running?");
  }
}

function receive({ toml, progress, table }) {
  if (progress) byId("progress").textContent = progress;
  if (toml) {
    byId("toml").textContent = toml;
    byId("download").href = "data:text/plain;charset=utf-8," + encodeURIComponent(toml);
    byId("keep").hidden = false;
  }
  if (table) {
    showTable(table);
    say(table.provisional ? "A provisional answer. The accurate one is on its way." : "Finding the budget, and winners and losers…", true);
  }
}

function showTable({ part, provisional, grid, numbers, csv }) {
  const gains = new Map((numbers ?? []).filter(n => n.Column == "mean_money").map(n => [n.Row, n.Value]));
  const largest = Math.max(0, ...[...gains.values()].map(Math.abs));
  const head = element("thead"), body = element("tbody");
  if (grid.Groups) head.append(element("tr", {}, element("td"), ...grid.Groups.map(g => element("th", { scope: "colgroup", colSpan: g.Span }, ...words(g.Label)))));
  head.append(element("tr", {}, element("td"), ...grid.Columns.map(c => element("th", { scope: "col" }, ...words(c.Label)))));
  for (const row of grid.Rows) {
    if (row.Section) body.append(element("tr", { className: "section" }, element("th", { colSpan: grid.Columns.length + 2 }, ...words(row.Section))));
    const line = element("tr", {}, element("th", { scope: "row" }, ...words(row.Label)), ...row.Cells.map(c => element("td", {}, c.Text.replace(/^-/, "−"))));
    line.dataset.key = row.Cells[0].Row;
    if (largest > 0) line.append(bar(gains.get(line.dataset.key) / largest));
    body.append(line);
  }
  const notes = provisional ? ["Provisional: solved on the paper's coarse grid, which can give an effect the wrong size or sign."] : grid.Notes ?? [];
  const article = byId(part);
  article.replaceChildren(
    element("h2", {}, ...words(grid.Title)),
    element("div", { className: "scroll", tabIndex: 0 }, element("table", {}, head, body)),
    ...notes.map(note => element("p", { className: "note" }, ...words(note))));
  if (!provisional) article.append(element("a", { download: part + ".csv", href: "data:text/csv;charset=utf-8," + encodeURIComponent(csv) }, "Download as CSV"));
  article.className = provisional ? "provisional" : "";
  article.hidden = false;
}

// bar draws a share of the largest gain, from -1 to 1, about the middle of its cell.
function bar(share) {
  const fill = element("div", { className: share < 0 ? "loss" : "" });
  fill.style.width = 50 * Math.abs(share || 0) + "%";
  fill.style.marginLeft = 50 + 50 * Math.min(share || 0, 0) + "%";
  return element("td", { className: "bar", ariaHidden: "true" }, fill);
}

// An arrow key changes a slider many times a second, so changes are gathered.
let waiting;
function solveSoon() {
  clearTimeout(waiting);
  waiting = setTimeout(solve, 200);
}

byId("form").onchange = event => {
  if (event.target.id == "study") showStudy();
  solveSoon();
};
byId("form").onsubmit = event => { event.preventDefault(); solveSoon(); };
byId("reset").onclick = () => { showStudy(); solve(); };
byId("jump").onclick = event => { event.preventDefault(); byId("effects").focus(); byId("effects").scrollIntoView(); };
addEventListener("hashchange", restoreLink);

fetch("/studies" + location.search).then(response => response.json()).then(list => {
  studies = list;
  if (!studies.length) return fail("The project has no study with policies to move.");
  byId("study").replaceChildren(...studies.map(s => new Option(s.title, s.name)));
  restoreLink();
}).catch(error => fail("The studies could not be listed: " + error.message));
