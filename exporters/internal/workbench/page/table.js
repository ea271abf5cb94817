
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// drawing parses what the server has drawn.
function drawing(markup) {
  return element("template", { innerHTML: markup }).content.querySelector("svg");
}

const snap = (mm, step) => Math.round(mm / step) * step;
const tidy = (mm) => Math.round(mm * 1000) / 1000;
const directions = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

// Table lets the user point at parts and places on the server's drawing. Its lengths are the layout's millimetres, with y to the back.
class Table {
  svg = document.getElementById("board");
  layout = { panels: [], parts: [], areas: [] };
  // things are the parts and the free areas, each with a label, a centre and a size.
  things = [];
  chosen = null;
  // held is whether the arrow keys move the chosen part, or choose another.
  held = false;
  // intent is where the chosen part is to go, or the area that is being drawn.
  intent = null;
  drawsArea = false;
  #drag = null;
  #viewer = null;
  #markup = "";

  // The listener has edit(edit), changed(), grabbed() and released().
  constructor(listener) {
    this.listener = listener;
    const figure = this.svg.parentElement;
    // These come before the viewer's, which pans only where nothing is dragged.
    figure.addEventListener("pointerdown", (event) => this.#press(event), true);
    figure.addEventListener("pointermove", (event) => this.#pull(event), true);
    figure.addEventListener("pointerup", (event) => this.#drop(event), true);
    figure.addEventListener("pointercancel", () => this.#endDrag(true), true);
    this.svg.addEventListener("dblclick", (event) => this.#viewer?.zoom(2, this.#viewer.point(event.clientX, event.clientY)));
    this.svg.addEventListener("keydown", (event) => this.#key(event) && event.preventDefault());
  }

  show(layout) {
    this.layout = { ...layout, panels: layout.panels ?? [], parts: layout.parts ?? [], areas: layout.areas ?? [] };
    this.things = [
      ...this.layout.areas.map((area, i) => ({
        label: `Area ${i + 1}`, name: `${tidy(area.length)} by ${tidy(area.width)} mm, kept free`, area,
        x: area.x + area.length / 2, y: area.y + area.width / 2, length: area.length, width: area.width,
      })),
      ...this.layout.parts.map((part) => ({ ...part, x: part.x_mm, y: part.y_mm, length: part.length_mm, width: part.width_mm })),
    ];
    this.chosen = this.find(this.chosen?.label);
    if (layout.drawing !== this.#markup) this.#draw(layout.drawing);
  }

  #draw(markup) {
    const drawn = drawing(markup);
    const { x, y, width, height } = drawn.viewBox.baseVal;
    this.#markup = markup;
    this.svg.setAttribute("font-family", drawn.getAttribute("font-family"));
    this.svg.classList.toggle("several", this.layout.panels.length !== 1);
    for (const group of drawn.querySelectorAll("[data-id]")) group.removeAttribute("data-id"); // that selects in the report
    document.getElementById("drawn").replaceChildren(...drawn.children);
    this.#viewer ??= new Viewer(this.svg.parentElement);
    const resized = this.#viewer.whole.width !== width || this.#viewer.whole.height !== height;
    this.#viewer.whole = { x, y, width, height };
    if (resized) this.#viewer.fit();
  }

  find(label) {
    return this.things.find((thing) => thing.label === label) ?? null;
  }

  // mark shows what has changed since an older bench, and the parts that a refusal names.
  mark(comparison, blamed) {
    Object.assign(this, { comparison, blamed });
    this.#placeHandles();
    this.paint();
  }

  #panelAt(x) {
    return this.layout.panels.findLast((panel) => x >= panel.x_mm) ?? this.layout.panels[0];
  }

  #onPage({ x, y }, panel = this.#panelAt(x)) {
    return { x: x - panel.x_mm, y: panel.front - y };
  }

  #onTable(event) {
    const { x, y } = this.#viewer.point(event.clientX, event.clientY);
    const panel = this.layout.panels.find((each) => y <= each.front + 60) ?? this.layout.panels.at(-1);
    return { x: panel.x_mm + Math.max(0, Math.min(x, panel.length_mm)), y: Math.max(0, Math.min(panel.front - y, panel.width_mm)) };
  }

  #box(thing, attributes, ...children) {
    const { x, y } = this.#onPage(thing);
    return shape("rect", { x: x - thing.length / 2, y: y - thing.width / 2, width: thing.length, height: thing.width, rx: 4, ...attributes }, ...children);
  }

  hole({ x, y }) {
    const nearest = (mm) => Math.max(1, Math.round(mm / this.layout.grid_mm));
    return `hole (${nearest(x - this.#panelAt(x).x_mm)}, ${nearest(y)})`;
  }

  #placeHandles() {
    const left = this.layout.panels.length ? this.comparison?.left ?? [] : [];
    const marks = left.map((part) => this.#box({ x: part.x_mm, y: part.y_mm, length: part.length_mm, width: part.width_mm }, { class: "left" }));
    // Small things lie on top, where they can be hit.
    for (const thing of this.things.toSorted((a, b) => b.length * b.width - a.length * a.width)) {
      const title = shape("title", {}, `${thing.label}: ${thing.name}, at ${this.hole(thing)}${thing.pinned ? ", pinned" : ""}`);
      const handle = this.#box(thing, { class: thing.area ? "handle area" : "handle", "data-label": thing.label }, title);
      handle.classList.toggle("moved", Boolean(this.comparison?.changed?.includes(thing.label)));
      handle.classList.toggle("blamed", this.blamed.includes(thing.label));
      marks.push(handle);
    }
    for (const thing of this.things.filter((each) => each.area)) {
      const size = Math.min(34, thing.length / 4, thing.width / 2);
      marks.push(shape("text", { class: "area-name", ...this.#onPage(thing), "font-size": size }, thing.label));
    }
    for (const thing of this.things.filter((each) => each.pinned)) {
      const { x, y } = this.#onPage(thing);
      marks.push(shape("circle", { class: "pin", cx: x + thing.length / 2, cy: y - thing.width / 2, r: 11 }));
    }
    document.getElementById("handles").replaceChildren(...marks);
  }

  paint() {
    for (const handle of this.svg.querySelectorAll(".handle")) {
      const isChosen = handle.dataset.label === this.chosen?.label;
      handle.classList.toggle("chosen", isChosen);
      handle.classList.toggle("held", isChosen && this.held);
    }
    this.svg.classList.toggle("drawing-area", this.drawsArea);
    this.#paintIntent();
  }

  #paintIntent() {
    const preview = document.getElementById("preview");
    const { intent } = this;
    preview.classList.toggle("refused", Boolean(intent?.refused));
    preview.replaceChildren();
    this.listener.changed();
    if (!intent) return;
    const panel = this.#panelAt(intent.x), at = this.#onPage(intent);
    const sideways = intent.turn % 180 !== 0;
    const size = sideways ? { length: intent.width, width: intent.length } : intent;
    const pixel = 1 / this.svg.getScreenCTM().a;
    const text = intent.label ? `${intent.label} to ${this.hole(intent)}` : `${tidy(intent.length)} × ${tidy(intent.width)} mm`;
    const reach = 3.6 * pixel * text.length; // about half the text's width, which stays on the table
    preview.append(
      this.#box({ ...intent, ...size }, { class: "outline" }),
      shape("text", { class: "tag", x: Math.max(reach, Math.min(at.x, panel.length_mm - reach)), y: at.y - size.width / 2 - 7 * pixel, "font-size": 13 * pixel, "text-anchor": "middle" }, text));
    const part = this.find(intent.label);
    if (!part) return;
    const from = this.#onPage(part);
    const copies = [...document.querySelectorAll(`#drawn [data-part="${CSS.escape(part.label)}"]`)].map((group) => group.cloneNode(true));
    preview.prepend(
      shape("path", { class: "guide", d: `M0 ${at.y}H${panel.length_mm}M${at.x} ${panel.front}v${-panel.width_mm}` }),
      shape("g", { class: "ghost", transform: `translate(${at.x} ${at.y}) rotate(${-intent.turn}) translate(${-from.x} ${-from.y})` }, ...copies));
  }

  choose(label, held) {
    this.chosen = this.find(label);
    this.held = held && Boolean(this.chosen) && !this.chosen.area;
    this.intent = null;
    this.drawsArea = false;
    this.paint();
  }

  reveal(place = this.chosen) {
    if (!place) return;
    const { x, y } = this.#onPage(place);
    const seen = this.svg.viewBox.baseVal;
    if (x < seen.x || x > seen.x + seen.width || y < seen.y || y > seen.y + seen.height) this.#viewer.show(x, y);
  }

  // settle ends the preview of an edit that the server has answered, or leaves it to show what was refused, until the next answer.
  settle(refused) {
    if (this.intent?.refused) this.intent = null;
    if (!this.intent?.sent) return;
    this.intent = refused ? { ...this.intent, sent: false, refused: true } : null;
  }

  // resend shows a refused edit as under way again.
  resend() {
    if (this.intent?.refused) Object.assign(this.intent, { sent: true, refused: false });
    this.#paintIntent();
  }

  // propose previews the chosen part at a place, after a turn anticlockwise.
  propose(x, y, turn = this.intent?.turn ?? 0) {
    const { label, length, width } = this.chosen;
    this.intent = { label, length, width, x: tidy(x), y: tidy(y), turn: turn % 360 };
    this.#paintIntent();
  }

  proposeArea({ x, y, length, width }) {
    this.intent = { x: x + length / 2, y: y + width / 2, length, width, turn: 0, area: { x, y, length, width } };
    this.#paintIntent();
  }

  // A part turns where it stands, and not where it was refused.
  turn(degrees) {
    if (this.intent?.refused && !this.#stays()) this.intent = null;
    const { x, y } = this.intent ?? this.chosen;
    this.propose(x, y, (this.intent?.turn ?? 0) + degrees);
  }

  send() {
    const { intent, chosen } = this;
    if (!intent || intent.sent) return;
    Object.assign(intent, { sent: true, refused: false });
    if (intent.area) {
      this.drawsArea = false;
      this.listener.edit({ kind: "keep-free", ...intent.area });
    } else {
      const turned = intent.turn ? { angle: tidy((chosen.angle_deg + intent.turn + 720) % 360) } : {};
      this.listener.edit({ kind: intent.turn && this.#stays() ? "turn" : "move", part: intent.label, x: intent.x, y: intent.y, ...turned });
    }
    this.paint();
  }

  // loosen unpins the chosen part, or gives up the chosen area.
  loosen() {
    const { chosen } = this;
    if (chosen?.area) {
      this.choose(null);
      this.listener.edit({ kind: "release", ...chosen.area });
    } else if (chosen?.pinned) {
      this.listener.edit({ kind: "unpin", part: chosen.label });
    }
  }

  startArea(on) {
    this.choose(null);
    this.drawsArea = on && this.layout.panels.length > 0;
    this.paint();
  }

  // A part that slides takes finer steps along its beam.
  #stepOf(part) {
    const coarse = this.layout.step_mm, fine = part.slides ? this.layout.grid_mm / 2 : coarse;
    return part.angle_deg % 180 === 0 ? { x: fine, y: coarse } : { x: coarse, y: fine };
  }

  #press(event) {
    if (event.button !== 0 || !this.svg.contains(event.target) || !this.layout.panels.length) return;
    const label = event.target.dataset.label;
    if (!this.drawsArea) this.choose(label, true);
    if (!this.drawsArea && !this.held) return;
    event.stopPropagation();
    event.preventDefault();
    this.svg.focus({ preventScroll: true });
    this.svg.setPointerCapture(event.pointerId);
    this.#viewer.grip = null;
    this.#drag = { from: this.#onTable(event), screenX: event.clientX, screenY: event.clientY, begun: false };
    this.listener.grabbed();
  }

  #pull(event) {
    const drag = this.#drag;
    if (!drag) return;
    drag.begun ||= Math.hypot(event.clientX - drag.screenX, event.clientY - drag.screenY) > 4;
    if (!drag.begun) return;
    const now = this.#onTable(event);
    if (this.drawsArea) {
      const [x, y] = ["x", "y"].map((axis) => [drag.from[axis], now[axis]].map((mm) => snap(mm, this.layout.grid_mm)));
      this.proposeArea({ x: tidy(Math.min(...x)), y: tidy(Math.min(...y)), length: tidy(Math.abs(x[1] - x[0])), width: tidy(Math.abs(y[1] - y[0])) });
    } else if (this.chosen) {
      const step = this.#stepOf(this.chosen);
      this.propose(this.chosen.x + snap(now.x - drag.from.x, step.x), this.chosen.y + snap(now.y - drag.from.y, step.y));
    }
  }

  #drop() {
    if (!this.#drag) return;
    const { intent, chosen } = this;
    const asksNothing = this.drawsArea ? !this.#drag.begun || !(intent?.length * intent?.width) : !intent || !chosen || (!intent.turn && this.#stays());
    this.#endDrag(asksNothing);
    this.send();
  }

  #stays() {
    const { intent, chosen } = this;
    return intent.x === tidy(chosen.x) && intent.y === tidy(chosen.y);
  }

  #endDrag(abandon) {
    if (!this.#drag) return;
    this.#drag = null;
    if (abandon) this.intent = null;
    this.#paintIntent();
    this.listener.released();
  }

  // The nearest thing in a direction, where one to the side counts as farther. With none chosen, the search starts at the table's edge.
  #neighbour([dx, dy]) {
    const from = this.chosen ?? { x: -dx * 1e5, y: -dy * 1e5 };
    const ahead = (thing) => (thing.x - from.x) * dx + (thing.y - from.y) * dy;
    const distance = (thing) => ahead(thing) + (this.chosen ? 2 : 0) * Math.abs((thing.x - from.x) * dy - (thing.y - from.y) * dx);
    return this.things.filter((thing) => ahead(thing) > 0).sort((a, b) => distance(a) - distance(b))[0] ?? this.chosen;
  }

  #arrow(direction, far) {
    if (this.held) {
      const { x, y } = this.intent ?? this.chosen;
      const step = this.#stepOf(this.chosen), count = far ? 5 : 1;
      this.propose(x + count * step.x * direction[0], y + count * step.y * direction[1]);
    } else {
      this.choose(this.#neighbour(direction)?.label, false);
    }
    this.reveal(this.intent ?? this.chosen);
  }

  #escape() {
    if (this.intent && !this.drawsArea) {
      this.#endDrag(true);
      this.intent = null;
      this.paint();
    } else {
      this.#endDrag(true);
      this.choose(this.held ? this.chosen.label : null, false);
    }
  }

  // key reports whether the key has a use here.
  #key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return false;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    this.held &&= Boolean(this.chosen);
    if (directions[key]) {
      this.#arrow(directions[key], event.shiftKey);
    } else if (key === "Enter" || key === " ") {
      if (this.intent) this.send();
      else this.choose(this.chosen?.label, !this.held);
    } else if (key === "r" && this.chosen && !this.chosen.area) {
      this.held = true;
      this.turn(event.shiftKey ? -90 : 90);
    } else if (key === "Delete" || key === "Backspace") {
      this.loosen();
    } else if (key === "Escape") {
      this.#escape();
    } else if (key === "f") {
      document.getElementById("draw-area").click();
    } else if (["+", "=", "-"].includes(key)) {
      this.#viewer.zoom(key === "-" ? 1 / 1.6 : 1.6, this.chosen ? this.#onPage(this.chosen) : this.#viewer);
    } else {
      return false;
    }
    return true;
  }

  get hint() {
    const { chosen, intent } = this;
    if (this.layout.fixed) return this.layout.fixed;
    if (this.drawsArea) return "Drag over the area that is to stay free, or type its place and size. Esc cancels.";
    if (!chosen) return "Drag any part to move it; double-click to zoom. By keyboard, the arrows choose a part and Enter picks it up.";
    const named = `${chosen.label}, ${chosen.name}`;
    if (chosen.area) return `${named}. Delete removes it.`;
    if (intent && !intent.sent && !intent.refused) {
      return `${chosen.label} to ${this.hole(intent)}${intent.turn ? `, turned by ${intent.turn}°` : ""}. ${this.#drag ? "R turns it" : "Enter puts it there"}; Esc cancels.`;
    }
    if (intent?.refused) return `${chosen.label} cannot go there, and stays at ${this.hole(chosen)}. The arrows try places nearby; Esc cancels.`;
    const keys = this.held ? "Arrows move it, R turns it, Enter confirms, Esc lets go" : "Enter picks it up";
    return `${named}, at ${this.hole(chosen)}. ${keys}${chosen.pinned ? "; Delete unpins it" : ""}.`;
  }
}
