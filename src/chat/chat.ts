/** The chat's loop: on a terminal with a prompt, or a question a line from a pipe. */
import { Keyboard } from "../cli/keyboard.ts";
import { showMarkdown } from "../cli/markdown/show.ts";
import { remark, showError } from "../cli/screen.ts";
import { columns, STDERR, textWidth } from "../cli/streams.ts";
import { counted, errorStyle, oneLine, style, wrap } from "../cli/text.ts";
import { findCollections } from "../collections.ts";
import { BrainError, type ErrorJson, toBrainError } from "../errors.ts";
import { openArchive } from "../history/archive.ts";
import { listEntries } from "../history/history.ts";
import type { AskResult } from "../types.ts";
import { VERSION } from "../version.ts";
import { suggestions } from "./menu.ts";
import { Prompt } from "./prompt.ts";
import { type Desk, findSlash, parseSlash, standing } from "./slash.ts";
import type { Talk } from "./talk.ts";

/** The questions that Up reaches come from the history, so whatever is deleted there is gone here too. */
const RECALLED_QUESTIONS = 200;

const LOGO = ["┏┓ ┏━┓┏━┓╻┏┓╻", "┣┻┓┣┳┛┣━┫┃┃┗┫", "┗━┛╹┗╸╹ ╹╹╹ ╹"];

function aside(text: string): void {
  remark(wrap(errorStyle.dim(text), columns(STDERR) - 1).join("\n"));
}

/** Handles one line. A failure is shown and returned, and never ends the chat. */
async function handle(line: string, talk: Talk, desk: Desk): Promise<ErrorJson | undefined> {
  const before = talk.latest;
  let failure: ErrorJson | undefined;
  try {
    const slash = parseSlash(line);
    if (slash) await findSlash(slash.typed).run(slash.argument, talk, desk);
    else await desk.cancellable((signal) => talk.ask(line, signal));
    if (talk.latest !== before) failure = talk.latest?.error;
  } catch (error) {
    failure = toBrainError(error);
  }
  if (failure?.code === "cancelled") aside("Cancelled.");
  else if (failure) showError(failure);
  return failure;
}

function say({ context }: Talk, text: string): void {
  if (!context.json) context.write(`${wrap(text, textWidth(context.config)).join("\n")}\n`);
}

async function greet(talk: Talk): Promise<void> {
  const { config } = talk.context;
  if (config.settings["terminal.logo"]) remark(`${LOGO.map(errorStyle.cyan).join("\n")} ${errorStyle.dim(VERSION)}`);
  aside(await standing(talk));
  aside("Ask a question. / lists the commands, and Ctrl+D leaves.");
  const last = talk.turns.at(-1);
  if (!last) return;
  aside(`Going on with "${oneLine(talk.session ?? "")}", after ${counted(talk.turns.length, "turn")}:`);
  say(talk, `\n${style.cyan("❯")} ${style.bold(oneLine(last.question))}\n\n${showMarkdown(last.answer, config)}`);
}

export async function chatOnTerminal(talk: Talk): Promise<void> {
  const { config, signal } = talk.context;
  using keyboard = new Keyboard(signal);
  await greet(talk);
  const asked = (await listEntries(openArchive(config).history, RECALLED_QUESTIONS)).map(({ question }) => question);
  const collections = await findCollections(talk.workspace.data);
  const prompt = new Prompt(keyboard, [...new Set(asked)].reverse(), (text) => suggestions(text, collections));
  let open = true;
  const desk: Desk = {
    interactive: true,
    cancellable(work) {
      remark("");
      return keyboard.cancellable(work);
    },
    say: (text) => say(talk, text),
    quit() {
      open = false;
    },
  };
  while (open) {
    remark("");
    const line = await prompt.read();
    if (line === null) break;
    await handle(line, talk, desk);
  }
  if (talk.session && talk.manner.saves && talk.turns.length > 0) {
    const name = oneLine(talk.session);
    remark(errorStyle.dim(`To go on: brain chat --resume ${name.includes(" ") ? `"${name}"` : name}`));
  }
}

/** Answers each line as soon as it is there. It fails at the end if any question did. */
export async function chatFromPipe(talk: Talk, lines: AsyncIterable<string>): Promise<void> {
  const { signal, report } = talk.context;
  const results = new Set<AskResult>();
  const failures: ErrorJson[] = [];
  let open = true;
  const desk: Desk = {
    interactive: false,
    cancellable: (work) => work(signal),
    say: (text) => say(talk, text),
    quit() {
      open = false;
    },
  };
  for await (const line of lines) {
    if (line.trim() === "") continue;
    say(talk, `❯ ${oneLine(line)}\n`);
    const failure = await handle(line.trim(), talk, desk);
    if (failure) failures.push(failure);
    if (talk.latest) results.add(talk.latest);
    say(talk, "");
    if (!open || signal.aborted) break;
  }
  report({ session: talk.session ?? null, turns: [...results] }, () => "");
  const [first] = failures;
  if (first)
    throw new BrainError("chat-failed", { message: `${counted(failures.length, "line")} failed.`, fix: first.fix });
}
