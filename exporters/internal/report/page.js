"use strict";

const selection = document.getElementById("selection");
const find = document.getElementById("find");
const viewers = new Map();
const marks = new Map(); // the elements that stand for each component
let selected = "";

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A halo goes behind a drawn component, in the component's own coordinates.
function addHalo(group) {
  if (!group.querySelector("rect, circle, text")) {
    // A beam can cross the whole drawing, so its halo follows it.
    for (const line of group.querySelectorAll(":scope > polyline, :scope > path")) {
      const halo = line.cloneNode();
      halo.setAttribute("class", "halo beam");
      group.prepend(halo);
    }
    return;
  }
  const box = group.getBBox();
  const pad = 4 / (Math.hypot(group.getScreenCTM().a, group.getScreenCTM().b) || 1);
  const halo = document.createElementNS(group.namespaceURI, "rect");
  const shape = { class: "halo", x: box.x - pad, y: box.y - pad, width: box.width + 2 * pad, height: box.height + 2 * pad, rx: pad };
  for (const [name, value] of Object.entries(shape)) halo.setAttribute(name, value);
  group.prepend(halo);
}

function reveal(mark) {
  mark.closest("details")?.setAttribute("open", "");
  viewers.get(mark.ownerSVGElement)?.centre(mark);
  mark.scrollIntoView({ block: "center" });
}

function describe(id, found) {
  const firstIn = new Map();
  for (const mark of found) {
    const title = mark.closest("section").querySelector("h2").textContent;
    if (!firstIn.has(title)) firstIn.set(title, mark);
  }
  const tooltip = found.map((mark) => mark.querySelector("title")?.textContent).find(Boolean);
  const links = [...firstIn].map(([title, mark]) => element("button", { onclick: () => reveal(mark) }, title));
  selection.replaceChildren(element("b", {}, tooltip ?? id), ...links, element("button", { onclick: () => select("") }, "Clear"));
}

function select(id) {
  for (const halo of document.querySelectorAll(".halo")) halo.remove();
  for (const mark of marks.get(selected) ?? []) mark.classList.remove("selected");
  const found = marks.get(id) ?? [];
  selected = found.length ? id : "";
  for (const mark of found) {
    mark.classList.add("selected");
    if (mark instanceof SVGElement) addHalo(mark);
  }
  selection.hidden = !selected;
  if (selected) describe(id, found);
}

function toggle(target) {
  const id = target.closest("[data-id]")?.dataset.id;
  if (id) select(id === selected ? "" : id);
}

// A drawing is one stop for the Tab key; the arrow keys walk through its components.
function allowKeys(svg) {
  const groups = [...svg.querySelectorAll("[data-id]")];
  groups.forEach((group, i) => {
    group.setAttribute("role", "button");
    group.setAttribute("aria-label", group.querySelector("title")?.textContent ?? group.dataset.id);
    group.setAttribute("tabindex", i ? -1 : 0);
  });
  svg.addEventListener("keydown", (event) => {
    const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
    if (step) {
      const next = groups.at((groups.indexOf(event.target) + step) % groups.length);
      viewers.get(svg)?.centre(next);
      next.focus();
    } else if (event.key === "Enter" || event.key === " ") {
      toggle(event.target);
    } else {
      return;
    }
    event.preventDefault();
  });
}

// Viewer zooms and pans a drawing by its viewBox.
class Viewer {
  constructor(figure) {
    this.figure = figure;
    this.svg = figure.querySelector("svg");
    const { x, y, width, height } = this.svg.viewBox.baseVal;
    this.whole = { x, y, width, height };
    this.fit();
    const button = (text, title, onclick) => element("button", { title, ariaLabel: title, onclick }, text);
    figure.prepend(element("div", { className: "tools" },
      element("span", { className: "aside" }, "Click a component to find it everywhere. Ctrl and the wheel zoom; drag to pan."),
      button("+", "Zoom in", () => this.zoom(1.6)),
      button("−", "Zoom out", () => this.zoom(1 / 1.6)),
      button("Fit", "Show all", () => this.fit())));
    this.svg.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 120), this.point(event.clientX, event.clientY));
    }, { passive: false });
    this.svg.addEventListener("pointerdown", (event) => {
      this.grip = { ...this.point(event.clientX, event.clientY), screenX: event.clientX, screenY: event.clientY };
    });
    this.svg.addEventListener("pointermove", (event) => this.drag(event));
  }

  point(clientX, clientY) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM().inverse());
    return { x, y };
  }

  // show puts the view's centre at (x, y), as nearly as the drawing's edges allow.
  show(x, y, scale = this.scale) {
    const { whole } = this;
    const width = whole.width / scale, height = whole.height / scale;
    const within = (value, start, length, size) => Math.max(start + size / 2, Math.min(value, start + length - size / 2));
    Object.assign(this, { scale, x: within(x, whole.x, whole.width, width), y: within(y, whole.y, whole.height, height) });
    this.svg.setAttribute("viewBox", `${this.x - width / 2} ${this.y - height / 2} ${width} ${height}`);
    this.figure.classList.toggle("zoomed", scale > 1);
  }

  fit() {
    this.show(0, 0, 1);
  }

  zoom(factor, about = this) {
    const scale = Math.max(1, Math.min(this.scale * factor, 200));
    const kept = this.scale / scale;
    this.show(about.x + (this.x - about.x) * kept, about.y + (this.y - about.y) * kept, scale);
  }

  drag(event) {
    const { grip } = this;
    if (!event.buttons || !grip || Math.hypot(event.clientX - grip.screenX, event.clientY - grip.screenY) < 4) return;
    // Once captured, the pointer's click goes to the drawing and selects nothing.
    this.svg.setPointerCapture(event.pointerId);
    const now = this.point(event.clientX, event.clientY);
    this.show(this.x + grip.x - now.x, this.y + grip.y - now.y);
  }

  centre(mark) {
    const box = mark.getBoundingClientRect();
    const { x, y } = this.point(box.x + box.width / 2, box.y + box.height / 2);
    this.show(x, y);
  }
}

// enliven makes a report's drawings and ids respond. The workbench calls it again for each new report.
function enliven(report) {
  marks.clear();
  viewers.clear();
  for (const mark of report.querySelectorAll("[data-id], [data-ids]")) {
    for (const id of mark.dataset.ids?.split(" ") ?? [mark.dataset.id]) {
      if (!marks.has(id)) marks.set(id, []);
      marks.get(id).push(mark);
    }
  }
  for (const figure of report.querySelectorAll(".drawing")) viewers.set(figure.querySelector("svg"), new Viewer(figure));
  report.querySelectorAll("figure > svg").forEach(allowKeys);
  document.getElementById("ids").replaceChildren(
    ...[...marks.keys()].sort(new Intl.Collator("en", { numeric: true }).compare).map((value) => element("option", { value })));
  select(selected);
}

enliven(document.querySelector("main"));
document.addEventListener("click", (event) => toggle(event.target));
document.addEventListener("keydown", (event) => event.key === "Escape" && select(""));
find.addEventListener("input", () => select(find.value.trim().toUpperCase()));
find.addEventListener("keydown", (event) => event.key === "Enter" && selected && reveal(marks.get(selected)[0]));
addEventListener("beforeprint", () => viewers.forEach((viewer) => viewer.fit()));
