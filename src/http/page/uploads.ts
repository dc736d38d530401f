/** Sends dropped or chosen files, one at a time, and follows each until it can be searched. */
import type { Job } from "../shapes.ts";
import { ApiError, api, upload } from "./api.ts";
import { h, icon, problem, show } from "./dom.ts";

type Picked = { file: File; path: string };

const LONGEST_POLL_MS = 2000;
const RETRY_MS = 3000;

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** A folder of hundreds of files meets the server's rate limit, which only asks for patience. */
async function patiently<T>(work: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof ApiError && ["too-many-requests", "queue-full"].includes(error.code))) throw error;
      await pause(RETRY_MS);
    }
  }
}

async function filesIn(entry: FileSystemEntry): Promise<Picked[]> {
  if (entry.name.startsWith(".")) return [];
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ file, path: entry.fullPath.slice(1) }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = (): Promise<FileSystemEntry[]> => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  const found: Picked[] = [];
  for (let batch = await next(); batch.length > 0; batch = await next()) {
    for (const each of batch) found.push(...(await filesIn(each)));
  }
  return found;
}

async function droppedFiles({ items }: DataTransfer): Promise<Picked[]> {
  const groups = [...items].map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? filesIn(entry) : file ? [{ file, path: file.name }] : [];
  });
  return (await Promise.all(groups)).flat();
}

/** Adds a row to the list, and returns the work that fills it in. */
function queued(list: HTMLElement, collection: string, { file, path }: Picked): () => Promise<void> {
  const bar = h("progress", { value: 0, "aria-label": path });
  const state = h("span", { class: "state", role: "status" }, "Waiting");
  list.append(h("li", {}, icon("file"), h("span", { class: "name" }, path), bar, state));
  return async () => {
    try {
      show(state, "Sending");
      let job = await patiently(() =>
        upload(collection, file, path, (share) => bar.setAttribute("value", String(share))),
      );
      show(state, "Indexing");
      bar.removeAttribute("value");
      for (let wait = 50; job.finished === null; wait = Math.min(wait * 2, LONGEST_POLL_MS)) {
        await pause(wait);
        job = await patiently(() => api<Job>("GET", `jobs/${job.id}`));
      }
      show(state, job.error ? problem(job.error) : h("span", { class: "sound" }, icon("check"), "Indexed"));
    } catch (error) {
      show(state, problem(error));
    }
    bar.remove();
  };
}

export function uploader(names: string[], onDone: () => Promise<void>): HTMLElement {
  const list = h("ul", { class: "uploads" });
  const into = h("input", {
    value: names[0] ?? "uploads",
    list: "upload-names",
    size: 12,
    "aria-label": "Collection to upload to",
  });
  const picker = h("input", { type: "file", multiple: true, hidden: true });
  let queue = Promise.resolve();
  const send = (files: Picked[]): void => {
    for (const picked of files) queue = queue.then(queued(list, into.value.trim() || "uploads", picked));
    queue = queue.then(onDone);
  };
  picker.addEventListener("change", () => {
    send(Array.from(picker.files ?? [], (file) => ({ file, path: file.name })));
    picker.value = "";
  });
  const choose = h("button", { type: "button", class: "link", onclick: () => picker.click() }, "choose files");
  const zone = h(
    "div",
    { class: "drop" },
    icon("upload"),
    h("p", {}, "Drop files or folders here, or ", choose),
    h("label", {}, "into ", into),
    h(
      "datalist",
      { id: "upload-names" },
      names.map((value) => h("option", { value })),
    ),
    picker,
  );
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", async ({ dataTransfer }) => {
    zone.classList.remove("over");
    if (dataTransfer) send(await droppedFiles(dataTransfer));
  });
  return h("div", {}, zone, list);
}
