
const byId = (id) => document.getElementById(id);
const partForm = byId("part-form"), areaForm = byId("area-form"), circuitForm = byId("circuit-form");
const circuit = byId("circuit"), status = byId("status");
let view = null;
let doing = "";
let circuitSent = "";

const connection = new Connection({
  show,
  showReport,
  busy(what) {
    doing = what;
    document.body.classList.toggle("busy", what !== "");
    if (view) showStatus();
    if (view) showButtons();
  },
  failed(text) {
    if (!view) return;
    view.outcome = { refusals: [{ asked: "do that", cause: text.trim().replace(/\.$/, "") }] };
    showStatus();
  },
  reachable: (yes) => byId("lost").hidden = yes,
});
const fields = new Fields(edit);
const table = new Table({ edit, changed: showChosen, grabbed: () => connection.pauseReport(), released: () => connection.resumeReport(500) });

function edit(change) {
  const moves = change.part || change.length;
  connection.change("/edit", moves ? "Routing the beams again" : "Building the bench again", { edit: change });
}

const refusals = () => view.outcome.refusals ?? [];
const comparison = () => view[byId("against").value];

function show(next) {
  const isNew = next.revision !== view?.revision;
  view = next;
  document.title = `${view.unsaved ? "• " : ""}${view.name}: workbench`;
  byId("name").textContent = view.name;
  byId("folder").textContent = view.folder;
  byId("unsaved").textContent = view.unsaved ? "Not saved" : "";
  byId("notice").textContent = view.notice;
  byId("notice").hidden = !view.notice;
  byId("verdict").textContent = view.verdict;
  table.show(view.table);
  if (isNew) {
    document.body.classList.add("stale");
    table.settle(refusals().length > 0);
    fields.show(view.fields, refusals());
    listThings();
    showCircuit();
    showStatus();
    watchFolder();
  }
  showButtons();
  showComparison();
}

// A button that cannot act keeps the focus, which a disabled one would lose.
function enable(id, on, title) {
  byId(id).ariaDisabled = !on;
  if (title !== undefined) byId(id).title = title;
}

function onPress(id, act) {
  byId(id).addEventListener("click", () => byId(id).ariaDisabled !== "true" && act());
}

function showButtons() {
  enable("undo", view.undo || connection.editing, connection.editing ? "Stop (Ctrl+Z)" : view.undo && `Undo: ${view.undo} (Ctrl+Z)`);
  enable("redo", view.redo && !connection.editing, view.redo && `Redo: ${view.redo} (Ctrl+Shift+Z)`);
  enable("save", view.unsaved || doing);
  enable("lay-out", view.table.arranged);
  enable("draw-area", !view.table.fixed);
}

function showComparison() {
  const { rows, warnings } = comparison();
  byId("figures").replaceChildren(...rows.map((row) => element("tr", {},
    element("th", { scope: "row" }, row.name),
    element("td", { className: "n" }, row.old || "–"),
    element("td", { className: `n ${row.trend}`, title: row.trend, ariaLabel: `${row.new} ${row.trend}` }, { better: "✓ ", worse: "! " }[row.trend] ?? "", row.new || "–"))));
  byId("new-warnings").replaceChildren(...(warnings ?? []).map((warning) => element("div", { className: "finding warning" },
    element("p", {}, element("b", {}, "New:"), `${warning.message}.`), warning.remedy ? element("p", {}, element("i", {}, "Remedy:"), ` ${warning.remedy}.`) : "")));
  const blamed = refusals().flatMap((refusal) => refusal.blamed ?? []);
  table.mark(view.unsaved ? comparison() : null, blamed);
}

function showStatus() {
  const { done, detail } = view.outcome;
  const lines = [];
  if (doing) {
    const stop = element("button", { className: "act", onclick: stopBuilding, hidden: !connection.editing }, "Stop");
    lines.push(element("p", {}, element("span", { className: "spinner" }), `${doing}…`, stop));
  } else {
    lines.push(...refusals().map(refusalLine));
    if (done) lines.push(element("p", {}, element("b", {}, done), ` ${detail}`));
    if (view.outcome.changes) lines.push(element("p", {}, ...view.outcome.changes.map(changeChip)));
    for (const note of view.outcome.notes ?? []) lines.push(element("p", { className: "note" }, note));
  }
  status.className = doing ? "" : refusals().length ? "refused" : done ? "done" : "idle";
  if (!lines.length) lines.push(element("p", { className: "aside" }, "Move a part, or change the gate or a figure, and see what follows. Nothing is written until you save."));
  status.replaceChildren(...lines);
}

function changeChip(row) {
  return element("span", { className: "change" }, `${row.name}: ${row.old || "–"} → `, element("b", { className: row.trend }, row.new || "–"));
}

function refusalLine(refusal) {
  const line = element("p", {}, element("b", {}, `Cannot ${refusal.asked}:`), " ", ...explanation(refusal));
  for (const offer of refusal.offers ?? []) line.append(element("button", { className: "act", onclick: () => accept(offer) }, offer.text));
  return line;
}

// The offer's button goes with its refusal, so the focus needs another place.
function accept(offer) {
  table.resend();
  table.svg.focus({ preventScroll: true });
  edit(offer.edit);
}

function showReport(report) {
  document.body.classList.remove("stale");
  byId("charts").replaceChildren(...(report.charts ?? []).map((chart) => {
    const svg = drawing(chart.drawing);
    for (const group of svg.querySelectorAll("[data-id]")) group.removeAttribute("data-id");
    return element("figure", { className: svg.querySelector("image") ? "chart wigner" : "chart" }, element("figcaption", {}, chart.caption), svg);
  }));
  const holder = byId("report");
  const titleOf = (details) => `${details.closest("section")?.id} ${details.querySelector("summary").firstChild.textContent}`;
  const opened = new Map([...holder.querySelectorAll("details")].map((details) => [titleOf(details), details.open]));
  holder.innerHTML = report.body;
  if (report.fault) holder.append(element("p", { className: "finding warning" }, `This bench has no report, and cannot be saved: ${report.fault}`));
  for (const details of holder.querySelectorAll("details")) details.open = opened.get(titleOf(details)) ?? details.open;
  const links = [["desk", "↑ Table"], ["summary", "Summary"], ...[...holder.querySelectorAll("section[id] > h2")].map((title) => [title.parentElement.id, title.textContent])];
  byId("sections").replaceChildren(...links.map(([id, title]) => element("a", { href: `#${id}` }, title)));
  enliven(holder);
}

function listThings() {
  const order = new Intl.Collator("en", { numeric: true });
  const things = table.things.toSorted((a, b) => order.compare(a.label, b.label));
  byId("part").replaceChildren(element("option", { value: "" }, "Choose a part"),
    ...things.map((thing) => element("option", { value: thing.label }, `${thing.label}: ${thing.name}${thing.pinned ? ", pinned" : ""}`)));
}

function showChosen() {
  const { chosen, intent, drawsArea } = table;
  if (byId("hint").textContent !== table.hint) byId("hint").textContent = table.hint;
  byId("draw-area").ariaPressed = drawsArea;
  areaForm.hidden = !drawsArea;
  partForm.hidden = drawsArea || !table.things.length;
  byId("part").value = chosen?.label ?? "";
  byId("part-place").hidden = !chosen || chosen.area;
  byId("area-place").hidden = !chosen?.area;
  enable("unpin", chosen?.pinned);
  if (chosen && !chosen.area) {
    const { x, y } = intent ?? chosen;
    fill(partForm, { x, y, angle: (chosen.angle_deg + (intent?.turn ?? 0) + 360) % 360 });
  }
  if (intent?.area) fill(areaForm, { x: intent.area.x, y: intent.area.y, along: intent.length, across: intent.width });
}

// fill leaves alone what the user is typing.
function fill(form, values) {
  for (const [name, value] of Object.entries(values)) {
    const input = form.elements[name];
    if (!input.dataset.typed) input.value = tidy(value);
  }
}

function forgetTyping() {
  for (const input of document.querySelectorAll("[data-typed]")) delete input.dataset.typed;
}

function numbersIn(form) {
  return Object.fromEntries([...form.querySelectorAll("input")].map((input) => [input.name, input.valueAsNumber]));
}

function proposeTypedArea() {
  const { x, y, along, across } = numbersIn(areaForm);
  if (areaForm.checkValidity()) table.proposeArea({ x, y, length: along, width: across });
}

function showCircuit() {
  const refusal = refusals().find((each) => each.edit?.kind === "circuit");
  circuitForm.hidden = view.circuit === null;
  circuit.ariaInvalid = Boolean(refusal);
  if (refusal?.line) {
    const lines = circuit.value.split("\n");
    const start = lines.slice(0, refusal.line - 1).reduce((sum, line) => sum + line.length + 1, 0);
    circuit.setSelectionRange(start, start + (lines[refusal.line - 1]?.length ?? 0));
  }
  // Text that is refused or not yet built stays, until the circuit itself changes.
  if (view.circuit !== null && view.circuit !== circuit.dataset.built) {
    if (circuit.value === circuitSent || !circuit.dataset.built) circuit.value = view.circuit;
    circuit.dataset.built = view.circuit;
    circuitSent = circuit.value;
  }
}

function buildCircuit() {
  if (circuitForm.hidden || circuit.value === circuit.dataset.built.replaceAll("\r\n", "\n")) return;
  circuitSent = circuit.value;
  edit({ kind: "circuit", value: circuit.value });
}

// What has been typed and not yet sent is saved too.
function save() {
  fields.flush();
  if (circuit.value !== circuitSent) buildCircuit();
  if ((view.unsaved || doing) && !connection.saving) connection.save();
}

// The first undo takes back an edit that is still being built.
function undo() {
  if (connection.editing) stopBuilding();
  else connection.change("/undo", "Undoing");
}

function stopBuilding() {
  connection.change("/stop", "Stopping");
}

async function watchFolder() {
  if (document.hidden || !connection.idle) return;
  const asked = connection.revision;
  const folder = await connection.ask("/folder");
  if (!folder || !connection.idle || asked !== connection.revision) return;
  byId("changed").hidden = !folder.changed;
  const text = `The folder has changed meanwhile: ${folder.changed}. Saving waits until you take that in; your own changes are kept.`;
  if (byId("changed").firstElementChild.textContent !== text) byId("changed").firstElementChild.textContent = text;
  if (folder.revision > connection.revision) connection.load(); // another window has changed the bench
}

onPress("undo", undo);
onPress("redo", () => connection.change("/redo", "Redoing"));
byId("save").addEventListener("click", save);
onPress("reload", () => connection.change("/reload", "Reading the folder again"));
onPress("lay-out", () => edit({ kind: "lay-out" }));
onPress("unpin", () => table.loosen());
onPress("release", () => {
  table.loosen();
  byId("part").focus();
});
onPress("draw-area", () => {
  table.startArea(!table.drawsArea);
  if (table.drawsArea) areaForm.elements.x.focus({ preventScroll: true });
});
onPress("no-area", () => {
  table.startArea(false);
  table.svg.focus();
});
for (const [id, degrees] of [["turn-left", 90], ["turn-right", -90]]) {
  onPress(id, () => {
    forgetTyping();
    table.turn(degrees);
    table.send();
  });
}

byId("against").addEventListener("change", showComparison);
byId("part").addEventListener("change", (event) => {
  forgetTyping();
  table.choose(event.target.value, true);
  table.reveal();
});
for (const form of [partForm, areaForm]) form.addEventListener("input", (event) => event.target.dataset.typed = "yes");
table.svg.addEventListener("focus", forgetTyping);
partForm.addEventListener("submit", (event) => {
  event.preventDefault();
  const { x, y, angle } = numbersIn(partForm);
  forgetTyping();
  table.propose(x, y, tidy(angle - table.chosen.angle_deg));
  table.send();
});
areaForm.addEventListener("input", proposeTypedArea);
areaForm.addEventListener("keydown", (event) => event.key === "Escape" && byId("no-area").click());
areaForm.addEventListener("submit", (event) => {
  event.preventDefault();
  proposeTypedArea();
  table.send();
  table.svg.focus();
});
circuitForm.addEventListener("submit", (event) => {
  event.preventDefault();
  buildCircuit();
});
circuit.addEventListener("keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && buildCircuit());

document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const key = event.key.toLowerCase();
  const typing = fields.typing || event.target.matches("textarea, #find, [data-typed]");
  if (key === "s") {
    save();
  } else if ((key === "z" || key === "y") && !typing) {
    byId(key === "y" || event.shiftKey ? "redo" : "undo").click();
  } else {
    return;
  }
  event.preventDefault();
});

connection.load();
setInterval(watchFolder, 3000);
addEventListener("focus", watchFolder);
