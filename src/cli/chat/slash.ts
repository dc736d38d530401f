/** The chat's own commands. */

import { citationName } from "../../document/citations.ts";
import { toBrainError, usageError } from "../../errors.ts";
import { nearestWord } from "../../language/spelling.ts";
import { chooseProvider, namedProvider } from "../../service/models.ts";
import type { SavedTurn } from "../../service/past-answers.ts";
import { pickCollections } from "../answer/choices.ts";
import { sourceList } from "../answer/footer.ts";
import { withTerminal } from "../keyboard.ts";
import { linksFor } from "../links.ts";
import { describePlace, openPlace, placeOfSource } from "../open-note.ts";
import { pickOne, pickSeveral } from "../prompts.ts";
import { MODES } from "../query-flags.ts";
import { listHits } from "../search-report.ts";
import { textWidth } from "../streams.ts";
import { hang, oneLine, pad, style } from "../text.ts";
import { modelChoices } from "./models.ts";
import { describePins } from "./pins.ts";
import type { ChatSession } from "./session.ts";

/** What a command can do with the terminal. With piped input nothing can be picked. */
export type ChatTerminal = {
  interactive: boolean;
  cancellable<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T>;
  /** Tells what a command did. */
  say(text: string): void;
  quit(): void;
};

type SlashCommand = {
  argument?: string;
  about: string;
  run(argument: string, chat: ChatSession, terminal: ChatTerminal): Promise<void>;
};

/** The name that is this one, or the only one that starts with it. */
function byPrefix<Name extends string>(typed: string, names: Name[], lead: string): Name {
  const exact = names.find((name) => name === typed);
  const matching = exact ? [exact] : names.filter((name) => name.startsWith(typed));
  if (matching.length === 1) return matching[0]!;
  const near = matching.length > 0 ? matching : [nearestWord(typed, names) ?? []].flat();
  const listed = (list: string[], between: string): string => list.map((name) => lead + name).join(between);
  const hint = near.length > 0 ? `Did you mean ${listed(near, " or ")}?` : `There are: ${listed(names, ", ")}.`;
  throw usageError(`"${lead}${typed}" is not ${matching.length > 0 ? "enough" : "known"}. ${hint}`);
}

function lastTurn({ turns }: ChatSession): SavedTurn {
  const turn = turns.at(-1);
  if (!turn) throw usageError("There is no answer yet. Ask something first.");
  return turn;
}

const NO_MODEL = "none";

/** A provider that is badly set up is reported and keeps nobody out of the chat, where /model can pick another. */
async function modelInUse({ service, options }: ChatSession): Promise<string> {
  try {
    const provider = await chooseProvider(service, options);
    return provider ? `${provider.name}:${provider.model}` : "extractive";
  } catch (error) {
    const { message, fix } = toBrainError(error);
    service.notify({ type: "warning", message, fix });
    return NO_MODEL;
  }
}

async function collectionsInUse({ service, options }: ChatSession): Promise<string> {
  const names = (await service.collections(options.collections)).map(({ name }) => name);
  return options.collections || names.length <= 3 ? names.join(", ") || "none" : `all ${names.length}`;
}

/** The model, mode and collections in force. */
export async function standing(chat: ChatSession): Promise<string> {
  const { mode = "auto", deep, research, pinned } = chat.options;
  const parts = [`model ${await modelInUse(chat)}`, `mode ${mode}`, `collections ${await collectionsInUse(chat)}`];
  return oneLine(
    [
      ...parts,
      ...(deep ? ["deep"] : []),
      ...(research ? ["research"] : []),
      ...(pinned?.length ? [`pinned ${pinned.join(", ")}`] : []),
    ].join(" · "),
  );
}

async function help(_: string, chat: ChatSession, { say }: ChatTerminal): Promise<void> {
  const width = textWidth(chat.context.config);
  const rows = Object.entries(SLASH_COMMANDS).map(([name, { argument = "", about }]) => {
    const term = style.cyan(`/${name} ${argument}`.trim());
    return width < 60 ? `${term}\n${hang("  ", about, width)}` : hang(pad(term, 22), about, width);
  });
  const keys =
    "@NOTE pins a note to the conversation. Tab completes. Alt+Enter starts a new line. Ctrl+C cancels an answer, and Ctrl+D leaves.";
  say([...rows, "", style.dim(keys), await standing(chat)].join("\n"));
}

async function setMode(name: string, { options }: ChatSession, terminal: ChatTerminal): Promise<void> {
  const choices = Object.entries(MODES).map(([value, hint]) => ({ value, hint }));
  const wanted = name || (terminal.interactive ? await pickOne("Which mode?", choices, options.mode) : "");
  if (wanted) options.mode = byPrefix(wanted.toLowerCase(), Object.keys(MODES) as (keyof typeof MODES)[], "");
  terminal.say(`Mode: ${options.mode ?? "auto"}`);
}

async function setModel(name: string, chat: ChatSession, terminal: ChatTerminal): Promise<void> {
  let model = name || chat.options.model;
  if (!name && terminal.interactive) {
    const choices = await terminal.cancellable((signal) => modelChoices(chat.context, signal));
    const present = await modelInUse(chat);
    const isListed = present === NO_MODEL || choices.some(({ value }) => value === present);
    if (!isListed) choices.unshift({ value: present, hint: "in use" });
    model = await pickOne("Which model?", choices, present);
  }
  // One that cannot be used is refused here, and the present one stays.
  if (model) await namedProvider(chat.service, model);
  chat.options.model = model;
  terminal.say(`Model: ${oneLine(await modelInUse(chat))}`);
}

/** Undefined for `all`. An unknown name is an error. */
async function namedCollections(given: string, { service }: ChatSession): Promise<string[] | undefined> {
  const all = (await service.collections()).map(({ name }) => name);
  const names = all.includes(given) ? [given] : given.split(given.includes(",") ? / *, */ : / +/).filter(Boolean);
  const wanted = given === "all" && !all.includes("all") ? undefined : names;
  await service.collections(wanted);
  return wanted;
}

async function setCollections(given: string, chat: ChatSession, terminal: ChatTerminal): Promise<void> {
  const { service, options } = chat;
  const all = (await service.collections()).map(({ name }) => name);
  if (given) {
    options.collections = await namedCollections(given, chat);
  } else if (terminal.interactive && all.length > 1) {
    options.collections = await pickCollections(service, options.collections ?? all);
  }
  terminal.say(`Collections: ${oneLine(await collectionsInUse(chat))}`);
}

async function showSources(_: string, chat: ChatSession, { say }: ChatTerminal): Promise<void> {
  const turn = lastTurn(chat);
  chat.listed = undefined;
  const result = chat.latest?.status === "answered" ? chat.latest : { ...turn, citations: [] };
  say(
    sourceList(result, { width: textWidth(chat.context.config), link: await linksFor(chat.service), excerpts: true }),
  );
}

async function openSource(number: string, chat: ChatSession, terminal: ChatTerminal): Promise<void> {
  if (!/^\d*$/.test(number)) throw usageError("Give a source's number, as in /open 2.");
  const place = await placeOfSource(chat.service, chat.listed ?? lastTurn(chat).sources, Number(number || 1));
  await withTerminal(() => openPlace(place, chat.context.config.env));
  terminal.say(`Opened ${oneLine(describePlace(place))}`);
}

async function search(query: string, chat: ChatSession, terminal: ChatTerminal): Promise<void> {
  const { service, options, context } = chat;
  if (query === "") throw usageError("Say what to search for, as in /search budget.");
  const result = await terminal.cancellable((signal) => service.searching.search(query, { ...options, signal }));
  if (result.hits.length > 0) chat.listed = result.hits;
  if (result.hits.length > 0 && terminal.interactive) await service.searching.rememberList(result.hits);
  const look = { width: textWidth(context.config), link: await linksFor(service), colours: style, isNumbered: true };
  terminal.say(
    (await listHits(chat.service, result, look)) + (result.more ? style.dim("\n\nThere are more hits.") : ""),
  );
}

async function unpin(name: string, { options, service }: ChatSession, { say }: ChatTerminal): Promise<void> {
  const note = name && citationName(await service.reading.get(name.replace(/^@/, ""), options));
  options.pinned = note ? options.pinned?.filter((each) => each !== note) : undefined;
  say(describePins(options.pinned));
}

async function answerAnyway(_: string, chat: ChatSession, terminal: ChatTerminal): Promise<void> {
  const { latest } = chat;
  if (latest?.status !== "not-found") throw usageError("The last question was not refused.");
  await terminal.cancellable((signal) => chat.answer(latest.question, signal, { anyway: true }));
}

/** Only the chat's own collections are sent, unless the user names or picks others. */
async function challenge(given: string, chat: ChatSession, terminal: ChatTerminal): Promise<void> {
  const turn = lastTurn(chat);
  const { service, options } = chat;
  const all = (await service.collections()).map(({ name }) => name);
  let { collections } = options;
  if (given) collections = await namedCollections(given, chat);
  else if (terminal.interactive && collections && collections.length < all.length) {
    const choices = all.map((value) => ({ value }));
    collections = await pickSeveral("Challenge it with which collections?", choices, collections);
  }
  await terminal.cancellable((signal) => chat.show(chat.challenge(turn, { collections, signal }), signal));
}

async function toggleDeep(_: string, { options }: ChatSession, { say }: ChatTerminal): Promise<void> {
  options.deep = !options.deep;
  say(options.deep ? "Deep is on: the model narrows the passages before it answers." : "Deep is off.");
}

async function research(question: string, chat: ChatSession, terminal: ChatTerminal): Promise<void> {
  if (question) {
    await terminal.cancellable((signal) => chat.answer(question, signal, { research: true }));
    return;
  }
  const isOn = !chat.options.research;
  chat.options.research = isOn;
  terminal.say(isOn ? "Research is on: the model plans, searches and reads before it answers." : "Research is off.");
}

async function clear(_: string, chat: ChatSession, { say }: ChatTerminal): Promise<void> {
  const kept = chat.session && chat.turns.length > 0 ? ` The old chat is saved as "${oneLine(chat.session)}".` : "";
  chat.turns = [];
  chat.session = undefined;
  chat.latest = undefined;
  chat.listed = undefined;
  chat.options.pinned = undefined;
  say(`Cleared: the next question starts afresh.${kept}`);
}

export const SLASH_COMMANDS: Record<string, SlashCommand> = {
  help: { about: "Show commands and settings.", run: help },
  mode: { argument: "[NAME]", about: "Choose the shape of answers.", run: setMode },
  model: { argument: "[NAME]", about: "Choose who answers.", run: setModel },
  collections: { argument: "[NAMES]", about: "Choose what is searched.", run: setCollections },
  search: { argument: "WORDS", about: "Find passages, with no answer.", run: search },
  sources: { about: "Quote the last answer's sources.", run: showSources },
  open: { argument: "N", about: "Open source or hit N at its place.", run: openSource },
  deep: { about: "Let the model narrow the passages, or stop that.", run: toggleDeep },
  research: { argument: "[QUESTION]", about: "Search in many rounds: once, or from now on.", run: research },
  challenge: { argument: "[NAMES]", about: "Test the last answer against other notes.", run: challenge },
  anyway: { about: "Answer the refused question all the same.", run: answerAnyway },
  unpin: { argument: "[NOTE]", about: "Unpin one note, or all.", run: unpin },
  clear: { about: "Forget this conversation and start another.", run: clear },
  quit: { about: "Leave.", run: async (_, __, terminal) => terminal.quit() },
};

const ALIASES = new Map([
  ["", "help"],
  ["?", "help"],
  ["exit", "quit"],
  ["s", "sources"],
]);

/** A command's name and argument; null for a question, which may well start with a path. */
export function parseSlash(line: string): { typed: string; argument: string } | null {
  if (/^(?:exit|quit)$/i.test(line)) return { typed: "quit", argument: "" };
  const [, typed, argument = ""] = /^\/([a-z?]*)(?: +(.*))?$/i.exec(line) ?? [];
  return typed === undefined ? null : { typed: typed.toLowerCase(), argument: argument.trim() };
}

export function findSlash(typed: string): SlashCommand {
  return SLASH_COMMANDS[ALIASES.get(typed) ?? byPrefix(typed, Object.keys(SLASH_COMMANDS), "/")]!;
}
