
// explanation is a refusal's cause and remedy, with a caret under the fault where the server knows its place.
function explanation(refusal) {
  const place = refusal.line ? `${refusal.file.split(/[\\/]/).at(-1)}, line ${refusal.line}: ` : refusal.file && `${refusal.file}: `;
  const parts = [`${place || ""}${refusal.cause}.`];
  if (refusal.source && refusal.column) parts.push(element("pre", {}, `${refusal.source}\n${" ".repeat(refusal.column - 1)}^`));
  if (refusal.remedy) parts.push(" ", element("i", {}, "Remedy:"), ` ${refusal.remedy}${refusal.remedy.endsWith("?") ? "" : "."}`);
  return parts;
}

// stepped changes the last digit of the number that a text starts with.
function stepped(text, steps) {
  const [, number, decimals = "", unit] = text.match(/^\s*(-?\d+(?:\.(\d+))?)(\s*[^\d.eE].*|)$/) ?? [];
  return number === undefined ? null : (Number(number) + steps * 10 ** -decimals.length).toFixed(decimals.length) + unit;
}

// Fields are the keys of the spec and of its parts. Their values go to the server as they are typed.
class Fields {
  #holder = document.getElementById("fields");
  #rows = new Map();
  #keys = "";

  constructor(edit) {
    this.edit = edit;
  }

  show(groups, refusals) {
    const fields = groups.flatMap((group) => group.fields ?? []);
    const keys = fields.map((field) => field.key).join(" ");
    if (keys !== this.#keys) this.#arrange(groups);
    this.#keys = keys;
    for (const field of fields) {
      this.#fill(this.#rows.get(field.key), field, refusals.find((refusal) => refusal.edit?.key === field.key));
    }
  }

  #arrange(groups) {
    const focused = document.activeElement;
    const open = new Set([...this.#holder.querySelectorAll("[open] > summary")].map((summary) => summary.textContent));
    this.#holder.replaceChildren(...groups.filter((group) => group.fields).map((group) => {
      const rows = group.fields.map((field) => this.#row(field).line);
      if (!group.folded) return element("div", { className: "group" }, element("h2", {}, group.title), ...rows);
      return element("details", { className: "group", open: open.has(group.title) }, element("summary", {}, group.title), ...rows);
    }));
    focused?.focus({ preventScroll: true });
  }

  #row(field) {
    if (this.#rows.has(field.key)) return this.#rows.get(field.key);
    const id = `field-${field.key}`;
    const input = field.choices
      ? element("select", { id }, ...field.choices.map((choice) => element("option", {}, choice)))
      : element("input", { id, placeholder: field.default ?? "", autocomplete: "off", spellcheck: false });
    const row = { input, sent: input.value, grade: element("small", {}), fault: element("div", { className: "fault", id: `fault-${field.key}`, hidden: true }) };
    const wide = ["gate", "measure"].includes(field.key);
    row.line = element("div", { className: wide ? "field wide" : "field" }, element("label", { htmlFor: id }, field.name, row.grade), input, row.fault);
    row.send = () => {
      clearTimeout(row.timer);
      if (input.value === row.sent) return;
      row.sent = input.value;
      this.edit({ kind: "set", key: field.key, value: input.value });
    };
    input.setAttribute("aria-describedby", row.fault.id);
    input.addEventListener("change", row.send);
    input.addEventListener("blur", row.send);
    if (!field.choices) input.addEventListener("keydown", (event) => this.#key(row, event));
    this.#rows.set(field.key, row);
    return row;
  }

  #key(row, event) {
    const steps = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    const next = steps && stepped(row.input.value, steps * (event.shiftKey ? 10 : 1));
    if (next) {
      event.preventDefault();
      row.input.value = next;
      clearTimeout(row.timer);
      row.timer = setTimeout(row.send, 350);
    } else if (event.key === "Enter") {
      row.send();
    } else if (event.key === "Escape") {
      row.input.value = row.sent;
      this.#fill(row, row.field);
    }
  }

  #fill(row, field, refusal) {
    const { input } = row;
    const typing = input.value !== row.sent && input === document.activeElement;
    row.field = field;
    // What was refused stays in its field, to be mended.
    row.sent = refusal && !field.choices ? refusal.edit.value ?? "" : field.value;
    if (!typing && !this.#sameNumber(input, row.sent)) input.value = row.sent;
    if (!typing) row.sent = input.value;
    input.ariaInvalid = Boolean(refusal);
    row.fault.hidden = !refusal;
    row.fault.replaceChildren(...(refusal ? explanation(refusal) : []));
    row.grade.textContent = field.estimate ? "estimate" : "";
    const altered = field.saved !== field.value;
    row.line.classList.toggle("altered", altered);
    row.line.title = [field.note, altered && `Saved: ${field.saved || field.default}`].filter(Boolean).join("\n");
  }

  // The server writes 98.0 % as 98 %, after which the arrow keys would step by whole units.
  #sameNumber(input, text) {
    return input === document.activeElement && input.value.replace(/(\.\d*?)0+(?!\d)/, "$1").replace(/\.(?!\d)/, "") === text;
  }

  // typing reports whether a field holds text that has not been sent, which the browser's own undo is for.
  get typing() {
    return [...this.#rows.values()].some((row) => row.input === document.activeElement && row.input.value !== row.sent);
  }

  flush() {
    for (const row of this.#rows.values()) if (row.input.isConnected) row.send();
  }
}
