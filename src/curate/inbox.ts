/** Where a text goes that has no better place. */

import { readdirSync } from "node:fs";
import { baseName } from "../graph/paths.ts";
import type { Place } from "./descriptions.ts";
import type { Survey } from "./survey.ts";

const INBOX = /^[\d\W_]*inbox$/i;

/** An inbox is often empty, and the index knows no empty folder. */
function topFolders(root: string): string[] {
  try {
    const entries = readdirSync(root, { withFileTypes: true });
    return entries.flatMap((entry) => (entry.isDirectory() && !entry.name.startsWith(".") ? entry.name : []));
  } catch {
    // `locate` says what is wrong with the folder, once a path in it is chosen.
    return [];
  }
}

/** The inbox of the collection with the most similar notes, which need not exist yet. */
export function inboxOf({ folders, writable }: Survey): Place {
  const likeliest = writable.find(({ name }) => name === folders[0]?.collection) ?? writable[0]!;
  const { name: collection, root } = likeliest;
  const top = topFolders(root!);
  const used = folders.flatMap((each) => (each.collection === collection ? each.folder : []));
  const folder = [...top, ...used].find((each) => INBOX.test(baseName(each)));
  if (folder !== undefined) return { collection, folder };
  const apart = writable.find(({ name }) => INBOX.test(name));
  if (apart) return { collection: apart.name, folder: "" };
  const isLowerCase = top.length > 0 && top.every((each) => each === each.toLowerCase());
  return { collection, folder: isLowerCase ? "inbox" : "Inbox" };
}
