import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { openArchive, type SavedTurn } from "../../src/history/archive.ts";
import { type AskOptions, finalResult } from "../../src/requests.ts";
import { Guest } from "../../src/service/guest.ts";
import { Service } from "../../src/service/service.ts";
import { bareTurn, entryOf } from "../../src/service/turns.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { type Files, sandbox } from "../support/sandbox.ts";

export const MARK = "---\nprivate: true\n---\n";
export const SAFE = "# Safe\n\nThe combination of the safe is zq4711 since May.\n";
export const QUESTION = "what is the combination of the safe?";

/** Markers are words that start with `zq`. */
export const markersIn = (text: string) => [...new Set(text.match(/zq[a-z\d]+/g))];

/** A process that stays up, with indexed notes and a remote model that repeats every marker that it is shown. */
export async function vault(
  files: Files,
  { toml = "", env = {} }: { toml?: string; env?: Record<string, string> } = {},
) {
  const mock = mockProvider(({ text }) => `It is ${markersIn(text).join(", ") || "unknown"}.`);
  const box = sandbox(files, {
    ...mock.env.anthropic,
    BRAIN_OFFLINE: "1",
    BRAIN_SERVE_PORT: "0",
    BRAIN_FRESH_BUDGET_MS: "60000",
  });
  const configure = (text: string) => {
    mkdirSync(box.home, { recursive: true });
    writeFileSync(join(box.home, "config.toml"), text);
  };
  if (toml) configure(toml);
  const service = await Service.open(loadConfig({ env: { ...box.env, ...env } }));
  await service.add(box.notes, { embed: false });
  const guestOf = (some: Service) => new Guest(some, { collections: null, includePrivate: false });
  /** The same index for a caller with these variables, in place of those that it was added with. */
  const caller = (more: Record<string, string> = {}) =>
    service.for({ config: loadConfig({ env: { ...box.env, ...more } }) });
  return {
    ...{ box, mock, service, configure, caller, guest: guestOf(service) },
    /** The paths that a client is shown. */
    served: async (some = service) => (await guestOf(some).files({})).files.map(({ path }) => path),
    /** Takes the lock of a process that is indexing. */
    async holdIndex() {
      const other = await openWorkspace(service.config);
      const lock = await other.store.lock("index", 10_000);
      return { [Symbol.asyncDispose]: () => lock![Symbol.asyncDispose]().then(() => closeWorkspace(other)) };
    },
    move(from: string, to: string) {
      mkdirSync(dirname(join(box.notes, to)), { recursive: true });
      renameSync(join(box.notes, from), join(box.notes, to));
    },
    /** A conversation as `chat` has it. */
    chat(session: string | null = null) {
      const chat = {
        turns: [] as SavedTurn[],
        async ask(question: string, options: AskOptions = {}) {
          chat.turns = await service.unforgotten(chat.turns);
          const told = await service.turnsToTell(chat.turns, options);
          const result = await finalResult(service.ask(question, { ...options, turns: told.map(bareTurn) }));
          if (result.status !== "answered") return result;
          chat.turns.push(await service.turnOf(result, told, true));
          const entry = entryOf(result, { command: "chat", collections: [], elapsed: "" });
          const conversation = { collections: null, turns: chat.turns };
          session = (await service.saveTurn(openArchive(service.config), conversation, entry, session)) ?? null;
          return result;
        },
      };
      return chat;
    },
    async [Symbol.asyncDispose]() {
      mock[Symbol.dispose]();
      await service.close();
      await box[Symbol.asyncDispose]();
    },
  };
}

export type Vault = Awaited<ReturnType<typeof vault>>;
