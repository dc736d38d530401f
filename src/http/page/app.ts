/** What the views share. */
import type { CollectionSummary, Me } from "../shapes.ts";
import { h } from "./dom.ts";
import type { SourcePane } from "./source-pane.ts";

export type App = {
  me: Me;
  collections: CollectionSummary[];
  /** The one collection that questions and searches go to; empty for all. */
  chosen: string;
  pane: SourcePane;
  refreshSessions(): void;
};

/** `signal` aborts when the reader goes elsewhere. */
export type View = (app: App, argument: string, signal: AbortSignal) => HTMLElement;

export function chosenFilter({ chosen, collections }: App): { collections?: string[] } {
  return collections.some(({ name }) => name === chosen) ? { collections: [chosen] } : {};
}

export function collectionPicker(app: App, onChange?: () => void): HTMLElement {
  const options = app.collections.map(({ name }) => h("option", { value: name, selected: name === app.chosen }, name));
  const select = h("select", { "aria-label": "Collection" }, h("option", { value: "" }, "All collections"), options);
  select.addEventListener("change", () => {
    app.chosen = select.value;
    onChange?.();
  });
  return select;
}
