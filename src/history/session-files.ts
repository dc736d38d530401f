/** Sessions as a folder of JSON files, each replaced in one step. */

import { readdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { BrainError } from "../errors.ts";
import { unlessMissing } from "../platform/files.ts";
import { parseJson } from "../platform/json.ts";
import { writeDraft } from "./draft.ts";
import type { SavedConversation, SavedTurn, Sessions } from "./types.ts";

const VERSION = 1;
/** No session's name starts with a dot. */
const LAST = ".last";

function isTurn(turn: Partial<SavedTurn> | null): boolean {
  return [turn?.question, turn?.answer, turn?.date].every((part) => typeof part === "string") && !!turn?.sources?.map;
}

function parseConversation(path: string, text: string): SavedConversation {
  const saved = parseJson(text) as Partial<SavedConversation & { version: number }> | undefined;
  if (Number(saved?.version) > VERSION) {
    throw new BrainError("newer-format", { message: `${path} was written by a newer brain.`, fix: "upgrade brain" });
  }
  if (!Array.isArray(saved?.turns) || !saved.turns.every(isTurn)) {
    throw new BrainError("session-damaged", {
      message: `${path} is not a saved chat.`,
      fix: "fix or delete that file",
    });
  }
  return { collections: saved.collections ?? null, turns: saved.turns, ...(saved.from && { from: saved.from }) };
}

export function fileSessions(folder: string): Sessions {
  const pathOf = (name: string): string => join(folder, `${name}.json`);

  function read(name: string): SavedConversation | null {
    const text = unlessMissing(() => readFileSync(pathOf(name), "utf8"));
    return text === null ? null : parseConversation(pathOf(name), text);
  }

  function write(name: string, { collections, turns, from }: SavedConversation): void {
    using draft = writeDraft(folder, JSON.stringify({ version: VERSION, collections, turns, from }));
    renameSync(draft.path, pathOf(name));
  }

  const remove = (name: string): void => rmSync(pathOf(name), { force: true });

  return {
    async names() {
      return (unlessMissing(() => readdirSync(folder)) ?? [])
        .flatMap((file) => /^([^.].*)\.json$/.exec(file)?.[1] ?? [])
        .map((name) => ({ name, changed: statSync(pathOf(name), { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
        .sort((a, b) => b.changed - a.changed)
        .map(({ name }) => name);
    },
    async read(name) {
      const conversation = read(name);
      return conversation && { name, ...conversation };
    },
    save: async (session) => write(session.name, session),
    remove: async (name) => remove(name),
    last: async () => read(LAST),
    setLast: async (conversation) => (conversation ? write(LAST, conversation) : remove(LAST)),
  };
}
