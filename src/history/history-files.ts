/** The history as a folder of Markdown files. Other files in that folder are never read or removed. */
import { existsSync, linkSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { errorCode } from "../errors.ts";
import { unlessMissing } from "../platform/files.ts";
import { writeDraft } from "./draft.ts";
import { entryName, formatEntry, isEntryName, parseEntry, STAMP_LENGTH } from "./format.ts";
import type { History } from "./types.ts";

/** Gives the draft a name, unless that is taken. */
function claim(draft: string, path: string | Buffer): boolean {
  try {
    linkSync(draft, path);
  } catch (error) {
    if (errorCode(error) === "EEXIST" || existsSync(path)) return false;
    // Some file systems have no hard links.
    renameSync(draft, path);
  }
  return true;
}

export function fileHistory(folder: string): History {
  /** The Go brain cut names at a byte, so some are not UTF-8 and can be opened only by their bytes. */
  const brokenNames = new Map<string, Buffer>();

  function pathOf(name: string): string | Buffer {
    const bytes = brokenNames.get(name);
    return bytes ? Buffer.concat([Buffer.from(`${folder}/`), bytes]) : `${folder}/${name}`;
  }

  function listed(): string[] {
    const names = unlessMissing(() => readdirSync(folder)) ?? [];
    if (!names.some((name) => name.includes("\ufffd"))) return names;
    return readdirSync(folder, { encoding: "buffer" }).map((raw) => {
      const bytes = Buffer.from(raw);
      if (bytes.toString().includes("\ufffd")) brokenNames.set(bytes.toString(), bytes);
      return bytes.toString();
    });
  }

  const writtenAt = (name: string): number => statSync(pathOf(name), { throwIfNoEntry: false })?.mtimeMs ?? 0;

  return {
    location: folder,
    async save(entry) {
      using draft = writeDraft(folder, formatEntry(entry));
      for (let attempt = 1; ; attempt++) {
        const name = entryName(entry, attempt);
        if (claim(draft.path, pathOf(name))) return name;
      }
    },
    async names() {
      const bySecond = Map.groupBy(listed().filter(isEntryName).sort().reverse(), (name) =>
        name.slice(0, STAMP_LENGTH),
      );
      return [...bySecond.values()].flatMap((names) => {
        if (names.length === 1) return names;
        const times = new Map(names.map((name) => [name, writtenAt(name)]));
        return names.sort((a, b) => times.get(b)! - times.get(a)!);
      });
    },
    async read(name) {
      const bytes = unlessMissing(() => readFileSync(pathOf(name)));
      return bytes && parseEntry(name, bytes.toString());
    },
    async remove(name) {
      rmSync(pathOf(name), { force: true });
    },
  };
}
