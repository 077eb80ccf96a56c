"use strict";
// Everything from the link goes into the page as text, never as markup. So does all from the server but the brief, which it has escaped.

const byId = id => document.getElementById(id);
const parts = ["brief", "effects", "budget", "winners"];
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
const offer = name => study().offers.find(o => o.name == name);
// origin is the scenario whose policies the form shows until one is moved.
const origin = () => offer(byId("reform").value || byId("baseline").value);

// valueIn is a policy's value in a scenario, as the form writes it.
function valueIn(scenario, policy) {
  const value = scenario.values[policy.name];
  if (policy.choices) return value;
  if (policy.cap && Number(value) == 0) return "none";
  return String(policy.cap && Number(value) < 1e-3 ? 0 : Number(value));
}

function differs({ policy, input }, scenario) {
  const was = valueIn(scenario, policy), is = input.value.trim();
  return is != was && (is == "" || Number(is) != Number(was));
}

// The form.

function showStudy() {
  const { policies, offers } = study(), option = o => new Option(o.title, o.name);
  byId("reform").replaceChildren(new Option("My own", ""), ...offers.filter(o => o.baseline).map(option));
  byId("baseline").replaceChildren(...offers.filter(o => o.law).map(option));
  byId("baseline").value = offers.find(o => o.start).name;
  const levers = policies.filter(p => p.lever || offers.some(o => o.balance == p.name)).map(p => new Option(p.known ?? p.label, p.name));
  byId("balance").replaceChildren(new Option("Nothing: revenue may change", ""), ...levers);
  byId("balancing").hidden = !levers.length;
  showOrigin();
}

function showOrigin() {
  const reform = offer(byId("reform").value), policies = study().policies, anyUsual = policies.some(p => p.usual);
  if (reform) byId("baseline").value = reform.baseline;
  byId("balance").value = reform?.balance ?? "";
  byId("policies").replaceChildren();
  byId("others").replaceChildren();
  controls = policies.toSorted((a, b) => !a.known - !b.known).map(policy => {
    const control = makeControl(policy);
    byId(policy.usual || !anyUsual ? "policies" : "others").append(control.box);
    return control;
  });
  byId("more").hidden = !byId("others").children.length;
}

function makeControl(policy) {
  const id = "policy-" + policy.name, row = element("div", { className: "controls" });
  const input = policy.choices
    ? element("select", { id }, ...policy.choices.map(c => new Option({ true: "yes", false: "no" }[c] ?? c.replaceAll("_", " "), c)))
    : element("input", { id, type: "text", autocomplete: "off" });
  input.value = valueIn(origin(), policy);
  if (policy.usual) row.append(makeSlider(policy, input));
  row.append(input);
  if (!policy.choices) row.append(element("span", {}, policy.unit));
  const label = policy.known ? [policy.known, element("small", {}, ...words(policy.label))] : words(policy.label);
  return { policy, input, box: element("div", {}, element("label", { htmlFor: id }, ...label), row) };
}

// A cap's slider runs from tight to loose, and its last stop is no cap.
function makeSlider(policy, input) {
  const reached = [...policy.usual, ...[origin(), offer(byId("baseline").value)].map(o => Number(valueIn(o, policy))).filter(isFinite)];
  const low = Math.min(...reached), high = Math.max(...reached), step = 10 ** Math.floor(Math.log10((high - low) / 20));
  const min = (Math.floor(low / step + 1e-6) * step).toPrecision(6), last = Math.ceil(high / step - 1e-6) * step;
  const max = (policy.cap ? last + step : last).toPrecision(6);
  const slider = element("input", { type: "range", min, max, step, ariaLabel: policy.known ?? policy.label });
  slider.oninput = () => { input.value = policy.cap && slider.value > last + step / 2 ? "none" : slider.value; };
  input.oninput = () => { slider.value = input.value == "none" ? max : input.value; };
  input.oninput();
  return slider;
}

function readForm() {
  const set = Object.fromEntries(controls.filter(c => differs(c, origin())).map(c => [c.policy.name, c.input.value]));
  const fields = ["study", "reform", "baseline", "title", "balance"].map(id => [id, byId(id).value]);
  return { ...Object.fromEntries(fields), set };
}

// The link.

function saveLink({ set, ...rest }) {
  const pairs = [...Object.entries(rest).filter(([, value]) => value), ...Object.entries(set).map(([name, value]) => ["set." + name, value])];
  history.replaceState(null, "", "#" + new URLSearchParams(pairs));
  byId("link").href = location.href;
}

// opening is the link that stands in for none: the reform that a study features, or else the first of the first study.
function opening() {
  const first = studies.find(s => s.offers.some(o => o.featured)) ?? studies[0];
  const reform = first.offers.find(o => o.featured) ?? first.offers.find(o => o.baseline);
  return { study: first.name, reform: reform?.name ?? "", balance: reform?.balance ?? "" };
}

function restoreLink() {
  const saved = new URLSearchParams(location.hash.slice(1) || opening());
  byId("study").value = (studies.find(s => s.name == saved.get("study")) ?? studies[0]).name;
  showStudy();
  for (const id of ["baseline", "reform"]) if (offer(saved.get(id))) byId(id).value = saved.get(id);
  if (origin()) showOrigin();
  byId("title").value = saved.get("title") ?? "";
  byId("balance").value = saved.get("balance") ?? "";
  for (const { policy, input } of controls) {
    input.value = saved.get("set." + policy.name) ?? input.value;
    input.oninput?.();
  }
  // A link that cannot be restored whole must not be answered as if it had been.
  const lost = [...saved].filter(([key, value]) =>
    key.startsWith("set.") ? !byId("policy-" + key.slice(4)) : ["study", "reform", "baseline", "balance"].includes(key) && byId(key).value != value);
  if (lost.length) return fail("This project cannot restore the link: it has no " + lost.map(pair => pair.join(" = ")).join(", ") + ".");
  byId("more").open = controls.some(c => differs(c, origin()) && byId("others").contains(c.box));
  solve();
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
    control.box.className = differs(control, offer(request.baseline)) ? "moved" : "";
    control.input.ariaInvalid = null;
  }
  const idle = !request.reform && !Object.keys(request.set).length;
  for (const part of parts) {
    byId(part).classList.add("stale");
    byId(part).hidden ||= idle;
  }
  if (idle) return say("Choose a reform, or move a policy.", false);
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
        if (message.done) return say("The full answer", false);
        receive(message);
      }
    }
  } catch (error) {
    if (!signal.aborted) fail("The server did not answer (" + error.message + "). Is tenure serve still running?");
  }
}

function receive({ toml, progress, brief, depth, table }) {
  if (progress) byId("progress").textContent = progress;
  if (toml) {
    byId("toml").textContent = toml;
    byId("download").href = "data:text/plain;charset=utf-8," + encodeURIComponent(toml);
    byId("keep").hidden = false;
  }
  if (brief) {
    Object.assign(byId("brief"), { innerHTML: brief, className: depth == "quick" ? "provisional" : "", hidden: false });
    say(depth == "quick" ? "A provisional answer. The accurate one is on its way." : "Trying other assumptions, for the ranges…", true);
  }
  if (table) showTable(table);
}

function showTable({ part, grid, csv }) {
  const head = element("thead"), body = element("tbody");
  if (grid.Groups) head.append(element("tr", {}, element("td"), ...grid.Groups.map(g => element("th", { scope: "colgroup", colSpan: g.Span }, ...words(g.Label)))));
  head.append(element("tr", {}, element("td"), ...grid.Columns.map(c => element("th", { scope: "col" }, ...words(c.Label)))));
  for (const row of grid.Rows) {
    if (row.Section) body.append(element("tr", { className: "section" }, element("th", { colSpan: grid.Columns.length + 1 }, ...words(row.Section))));
    const line = element("tr", {}, element("th", { scope: "row" }, ...words(row.Label)), ...row.Cells.map(c => element("td", {}, c.Text.replace(/^-/, "−"))));
    line.dataset.key = row.Cells[0].Row;
    body.append(line);
  }
  byId(part).replaceChildren(
    element("summary", {}, ...words(grid.Title)),
    element("div", { className: "scroll", tabIndex: 0 }, element("table", {}, head, body)),
    ...(grid.Notes ?? []).map(note => element("p", { className: "note" }, ...words(note))),
    element("a", { download: part + ".csv", href: "data:text/csv;charset=utf-8," + encodeURIComponent(csv) }, "Download as CSV"));
  Object.assign(byId(part), { className: "", hidden: false });
}

// An arrow key changes a slider many times a second, so changes are gathered.
let waiting;
function solveSoon() {
  clearTimeout(waiting);
  waiting = setTimeout(solve, 200);
}

byId("form").onchange = event => {
  if (event.target.id == "baseline") byId("reform").value = "";
  ({ study: showStudy, reform: showOrigin, baseline: showOrigin })[event.target.id]?.();
  solveSoon();
};
byId("form").onsubmit = event => { event.preventDefault(); solveSoon(); };
byId("reset").onclick = () => { byId("reform").value = ""; showOrigin(); solve(); };
byId("jump").onclick = event => { event.preventDefault(); byId("form").scrollIntoView(); };
byId("back").onclick = event => { event.preventDefault(); byId("brief").focus(); byId("brief").scrollIntoView(); };
addEventListener("hashchange", restoreLink);

fetch("/studies" + location.search).then(response => response.json()).then(list => {
  studies = list;
  if (!studies.length) return fail("The project has no study with policies to move.");
  byId("study").replaceChildren(...studies.map(s => new Option(s.title, s.name)));
  restoreLink();
}).catch(error => fail("The studies could not be listed: " + error.message));
