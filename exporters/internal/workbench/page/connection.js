
// Connection asks the server, which does all the work. A request overtakes those before it, and they then have no answer.
class Connection {
  #page = crypto.randomUUID();
  #changes = new Map(); // the path of each that is under way
  #saved = Promise.resolve();
  #report = null;
  #reportTimer = 0;
  #reported = -1;
  revision = -1;

  // The listener has show(view), showReport(report), busy(doing), failed(text) and reachable(yes).
  constructor(listener) {
    this.listener = listener;
  }

  get idle() {
    return this.#changes.size === 0;
  }

  get editing() {
    return [...this.#changes.values()].at(-1) === "/edit";
  }

  get saving() {
    return [...this.#changes.values()].at(-1) === "/save";
  }

  // ask returns null for a request that was overtaken or has failed.
  async ask(path, body, signal) {
    const post = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ page: this.#page, revision: this.revision, ...body }) };
    try {
      const response = await fetch(path + location.search, { ...post, signal });
      this.listener.reachable(response.status !== 403);
      if (!response.ok) this.listener.failed(await response.text());
      return response.status === 200 ? await response.json() : null;
    } catch (error) {
      if (error.name !== "AbortError") this.listener.reachable(false);
      return null;
    }
  }

  async load() {
    this.#take(await this.ask("/view"));
    this.resumeReport(0);
  }

  #take(view) {
    if (!view || view.revision < this.revision) return;
    this.revision = view.revision;
    this.listener.show(view);
  }

  change(path, doing, body = {}, cleared = this.#saved.then(() => true)) {
    this.pauseReport();
    const asked = cleared.then((clear) => clear ? this.ask(path, body) : null).then((view) => {
      this.#changes.delete(asked);
      if (this.idle) this.listener.busy("");
      this.#take(view);
      if (this.idle) this.resumeReport(body.edit?.part || body.edit?.length ? 500 : 0); // another move may follow at once
      return view;
    });
    this.#changes.set(asked, path);
    this.listener.busy(doing);
    return asked;
  }

  // A save waits for the edits before it, and is called off if one is refused. Those after it wait for the save.
  save() {
    const taken = Promise.all(this.#changes.keys()).then((views) => !views.some((view) => view?.outcome.refusals));
    this.#saved = this.change("/save", "Building and saving", {}, taken);
  }

  pauseReport() {
    clearTimeout(this.#reportTimer);
    this.#report?.abort();
  }

  // The report takes a whole build, so it is asked for only while the user does nothing else.
  resumeReport(delay) {
    this.pauseReport();
    if (this.#reported === this.revision || !this.idle) return;
    this.#reportTimer = setTimeout(async () => {
      const { signal } = this.#report = new AbortController();
      const view = await this.ask("/report", {}, signal);
      if (signal.aborted) return;
      if (!view) return this.resumeReport(1000);
      this.#take(view);
      this.#reported = view.revision;
      this.listener.showReport(view.report);
    }, delay);
  }
}
