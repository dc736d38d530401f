import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { challenge } from "../../src/answer/challenge.ts";
import type { SavedTurn } from "../../src/history/types.ts";
import { ownerAudience } from "../../src/privacy/audience.ts";
import { type AskOptions, finalResult } from "../../src/requests.ts";
import { Conversation } from "../../src/service/conversation.ts";
import { Guest } from "../../src/service/guest.ts";
import { Service } from "../../src/service/service.ts";
import { takeTurn } from "../../src/service/turn.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { type Files, sandbox } from "../support/sandbox.ts";

export const MARK = "---\nprivate: true\n---\n";
export const SAFE = "# Safe\n\nThe keeper of the safe is zq4711 since May.\n";
export const QUESTION = "who is the keeper of the safe?";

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
  await service.sources.add(box.notes, { embed: false });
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
    ask: (question: string, options: AskOptions = {}, some = service) => finalResult(takeTurn(some, question, options)),
    challenge: (answer: string, options: AskOptions = {}) =>
      finalResult(challenge(service.workspace, { question: QUESTION, answer }, [], options)),
    /** A conversation as `chat` has it. */
    chat(session?: string) {
      const chat = {
        turns: [] as SavedTurn[],
        async ask(question: string, { includePrivate, ...options }: AskOptions & { includePrivate?: boolean } = {}) {
          const asker = service.for({ audience: ownerAudience(includePrivate) });
          const conversation = new Conversation(asker, options, { command: "chat", saves: true });
          Object.assign(conversation, { turns: chat.turns, session });
          const result = await finalResult(conversation.ask(question));
          ({ turns: chat.turns, session } = conversation);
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
