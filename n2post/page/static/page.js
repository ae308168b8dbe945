// The browser's part: send what the user does, and show the screen that comes back.

const token = new URLSearchParams(location.search).get("token");
const { morph } = await import(`./morph.js?token=${token}`);
const { watchCurve, showPick } = await import(`./curve.js?token=${token}`);
const [page, busy, failure] = ["page", "busy", "failure"].map((id) => document.getElementById(id));

const LOOK_MS = 1000, PROGRESS_MS = 500;
const STOPPED = "n2post has stopped. What was saved is safe; start it again to go on.";
const SLOW = { write: "Writing", dropped: "Reading", save: "Saving" };

let shown = {};
let queue = Promise.resolve();
let waiting = 0;
let isSeeking = false; // the mistake that "Show me" points at

const address = (path, more = {}) => `${path}?${new URLSearchParams({ ...more, token })}`;
const where = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

function fail(text) {
  failure.textContent = text;
  failure.hidden = !text;
}

async function fetched(path, options) {
  const response = await fetch(path, options);
  if (response.status === 403) throw new Error("refused");
  return response.json();
}

function show(answer) {
  if (answer.failure) return fail(answer.failure);
  const screen = page.querySelector("main")?.id;
  // In a workbook that was read anew, the field may be another row's.
  if (answer.reading_of_disk !== shown.reading_of_disk) document.activeElement.isTyped = false;
  shown = answer;
  morph(page, answer.html);
  document.title = `${answer.unsaved ? "• " : ""}${page.querySelector("header").dataset.title} – n2post`;
  if (screen !== page.querySelector("main").id) scrollTo(0, 0);
  if (isSeeking) page.querySelector("[aria-invalid=true]")?.focus();
  isSeeking = false;
  showPick();
  fail("");
}

// One request at a time, in the order of the user's doing.
function inTurn(label, work) {
  waiting += 1;
  page.ariaBusy = "true";
  queue = queue.then(async () => {
    const timer = setInterval(() => showProgress(label), PROGRESS_MS);
    await work().catch(() => fail(STOPPED));
    clearInterval(timer);
    waiting -= 1;
    page.ariaBusy = String(waiting > 0);
    busy.hidden = true;
  });
}

async function showProgress(label) {
  const { progress } = await fetched(address("news")).catch(() => ({}));
  const bar = busy.querySelector("progress");
  busy.hidden = waiting === 0;
  busy.querySelector("span").textContent = `${progress?.[0] ?? label}…`;
  if (progress) Object.assign(bar, { max: progress[2], value: progress[1] });
  else bar.removeAttribute("value");
}

function act(request, field) {
  const seen = { reading_of_disk: shown.reading_of_disk };
  if (field) field.sending = (field.sending ?? 0) + 1;
  inTurn(SLOW[request.do] ?? "Computing", async () => {
    const body = new URLSearchParams({ ...where(), ...seen, ...request });
    const answer = await fetched(address("act"), { method: "POST", body });
    if (field) field.sending -= 1;
    show(answer);
  });
}

async function look() {
  if (waiting === 0) {
    const news = await fetched(address("news")).catch(() => fail(STOPPED));
    if (waiting === 0 && news?.revision > shown.revision) act({});
  }
  setTimeout(look, LOOK_MS);
}

// Files

async function* filesOf(entry) {
  if (entry.isFile) return yield [entry.fullPath.slice(1), await new Promise((...to) => entry.file(...to))];
  const reader = entry.createReader();
  for (let some; (some = await new Promise((...to) => reader.readEntries(...to))).length; ) {
    for (const each of some) yield* filesOf(each);
  }
}

function drop(sources) {
  const { suffixes, mostBytes } = page.querySelector("main").dataset;
  inTurn(SLOW.dropped, async () => {
    for (const source of sources) {
      for await (const [name, file] of source instanceof File ? [[source.name, source]] : filesOf(source)) {
        // A file that will be refused is only named. One that cannot be read arrives empty.
        const isWanted = file.size <= mostBytes && suffixes.split(",").some((x) => name.toLowerCase().endsWith(x));
        const body = isWanted ? await file.arrayBuffer().catch(() => "") : "";
        await fetched(address("drop", { file: name, size: file.size }), { method: "POST", body });
      }
    }
  });
  history.replaceState(null, "", "#screen=exports");
  act({ do: "dropped" });
}

addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
  if (items.length === 0) return;
  event.preventDefault();
  drop(items.map((item) => item.webkitGetAsEntry() ?? item.getAsFile()));
});

// Fields and buttons

addEventListener("change", ({ target }) => {
  if (target.id === "chooser") {
    drop([...target.files]);
    target.value = "";
  } else if (target.dataset.do && (target.sending || target.value !== target.dataset.value)) {
    act({ ...target.dataset, value: target.value }, target);
  }
});

addEventListener("paste", (event) => {
  const field = event.target.closest(".grid [data-do=type]");
  const value = event.clipboardData.getData("text/plain");
  if (!field || !/[\t\n]/.test(value)) return;
  event.preventDefault();
  Object.assign(field, { value: field.dataset.value, isTyped: false });
  act({ ...field.dataset, do: "paste", value }, field);
});

addEventListener("click", ({ target }) => {
  target.closest("#notices")?.remove();
  const { screen, sure, ...request } = target.closest("button")?.dataset ?? {};
  if (screen) {
    isSeeking = Boolean(target.closest("#problems"));
    location.hash = new URLSearchParams({ screen, case: request.case || (where().case ?? "") });
  } else if (request.do && (!sure || confirm(sure))) {
    act({ ...request, note: document.getElementById(`note-${request.question}`)?.value ?? "" });
  }
});

addEventListener("keydown", (event) => {
  const { key, target } = event;
  const command = (event.ctrlKey || event.metaKey) && !event.shiftKey && key.toLowerCase();
  if (command === "s") {
    event.preventDefault();
    target.blur();
    act({ do: "save" });
  } else if (command === "z" && !target.isTyped && !target.id.startsWith("note-")) {
    event.preventDefault();
    act({ do: "undo" });
  } else if (key === "Enter" && target.matches(".grid input")) {
    const below = target.closest("tbody").nextElementSibling;
    const field = below?.querySelector(`[data-name="${CSS.escape(target.dataset.name)}"]`);
    field?.focus();
    field?.select();
  }
});

addEventListener("hashchange", () => act({}));
addEventListener("beforeunload", (event) => {
  if (failure.textContent === STOPPED) return;
  if (shown.unsaved || waiting > 0 || document.activeElement.isTyped) event.preventDefault();
});

watchCurve((field, value) => act({ ...field.dataset, do: "pick", value }, field));
act({});
look();
