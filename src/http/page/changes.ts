/** Counts of what makes a screen out of date. A screen loads again when one that it follows goes up. */
import { Store } from "./state.ts";

/** This page has uploaded or deleted something. */
export const documentChanges = new Store(0);
/** Those, and each time that a note was opened and found to have changed. */
export const listChanges = new Store(0);

export function noteChanged(): void {
  listChanges.set(listChanges.value + 1);
}

export function documentsChanged(): void {
  documentChanges.set(documentChanges.value + 1);
  noteChanged();
}
