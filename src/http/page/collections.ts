import type { CollectionSummary, DocumentSummary } from "../shapes.ts";
import { allCollections, api, notePath } from "./api.ts";
import type { App, View } from "./app.ts";
import { type Child, counted, h, icon, iconButton, problem, show } from "./dom.ts";
import { uploader } from "./uploads.ts";

const KINDS = { folder: "Folder", file: "File", url: "Web page", stored: "Uploads" };

function documentRow({ pane, me }: App, note: DocumentSummary, onChange: () => void): HTMLElement {
  const { collection, path, title } = note;
  const open = h(
    "button",
    { type: "button", onclick: () => pane.open({ collection, path, title }) },
    h("span", { dir: "auto" }, title),
    h("small", {}, path),
  );
  const remove = async (): Promise<void> => {
    if (!confirm(`Delete ${path}? The server has no other copy.`)) return;
    await api("DELETE", notePath("documents", note)).then(onChange, (error) => row.append(problem(error)));
  };
  const row = h("li", {}, open, me.write && note.origin === "upload" && iconButton("bin", `Delete ${path}`, remove));
  return row;
}

function card(app: App, collection: CollectionSummary, opened: Set<string>, onChange: () => void): Child {
  const { name, kind, context, files } = collection;
  const list = h("ul", { class: "documents" });
  async function load(after: string): Promise<void> {
    try {
      const path = `collections/${encodeURIComponent(name)}/documents?after=${after}`;
      const { documents, next } = await api<{ documents: DocumentSummary[]; next: string | null }>("GET", path);
      list.querySelector(".more")?.remove();
      list.append(...documents.map((note) => documentRow(app, note, onChange)));
      if (next === null) return;
      const more = h("button", { type: "button", class: "link" }, "Show more");
      more.addEventListener("click", () => load(next), { once: true });
      list.append(h("li", { class: "more" }, more));
    } catch (error) {
      list.append(h("li", {}, problem(error)));
    }
  }
  const about = h("span", {}, h("strong", {}, name), context && h("small", {}, context));
  const summary = h(
    "summary",
    {},
    icon("folder"),
    about,
    h("small", {}, `${KINDS[kind]} · ${counted(files, "document")}`),
  );
  const details = h("details", { class: "collection", open: opened.has(name) }, summary, list);
  details.addEventListener("toggle", () => (details.open ? opened.add(name) : opened.delete(name)));
  details.addEventListener("toggle", () => load("0"), { once: true });
  return details;
}

export const collectionsView: View = (app) => {
  const cards = h("div");
  const opened = new Set<string>();
  async function refresh(): Promise<void> {
    try {
      app.collections = await allCollections();
      const none = h(
        "p",
        { class: "remark" },
        "No collection yet. On the server, ",
        h("code", {}, "brain add FOLDER"),
        " makes one.",
      );
      show(cards, app.collections.length > 0 ? app.collections.map((each) => card(app, each, opened, refresh)) : none);
    } catch (error) {
      show(cards, problem(error));
    }
  }
  void refresh();
  const stored = app.collections.filter(({ kind }) => kind === "stored").map(({ name }) => name);
  const unmade = app.me.collections?.filter((name) => !app.collections.some((each) => each.name === name)) ?? [];
  const names = [...stored, ...unmade];
  const mayUpload = app.me.write && (app.me.collections === null || names.length > 0);
  const top = mayUpload
    ? uploader(names, refresh)
    : h("p", { class: "remark" }, "This token may read, but not upload.");
  return h("section", { class: "scroller" }, h("div", { class: "column" }, h("h1", {}, "Collections"), top, cards));
};
