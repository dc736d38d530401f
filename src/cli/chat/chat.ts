/** The chat's loop: on a terminal with a prompt, or a question a line from a pipe. */

import { BrainError, type ErrorJson, toBrainError } from "../../errors.ts";
import { VERSION } from "../../platform/version.ts";
import { PastAnswers } from "../../service/past-answers.ts";
import type { AskResult } from "../../types.ts";
import { Keyboard } from "../keyboard.ts";
import { showMarkdown } from "../markdown/show.ts";
import { remark, showError } from "../screen.ts";
import { columns, STDERR, textWidth } from "../streams.ts";
import { counted, errorStyle, oneLine, style, wrap } from "../text.ts";
import { suggestions } from "./menu.ts";
import { noteSuggester, takePins } from "./pins.ts";
import { Prompt, type Suggestion } from "./prompt.ts";
import type { ChatSession } from "./session.ts";
import { type ChatTerminal, findSlash, parseSlash, standing } from "./slash.ts";

/** The questions that Up reaches come from the history, so whatever is deleted there is gone here too. */
const RECALLED_QUESTIONS = 200;

const LOGO = ["┏┓ ┏━┓┏━┓╻┏┓╻", "┣┻┓┣┳┛┣━┫┃┃┗┫", "┗━┛╹┗╸╹ ╹╹╹ ╹"];

function aside(text: string): void {
  remark(wrap(errorStyle.dim(text), columns(STDERR) - 1).join("\n"));
}

/** Handles one line. A failure is shown and returned, and never ends the chat. */
async function handle(line: string, chat: ChatSession, terminal: ChatTerminal): Promise<ErrorJson | undefined> {
  const before = chat.latest;
  let failure: ErrorJson | undefined;
  try {
    const slash = parseSlash(line);
    if (slash) await findSlash(slash.typed).run(slash.argument, chat, terminal);
    else {
      const question = await takePins(line, chat, terminal.say);
      if (question !== "") await terminal.cancellable((signal) => chat.answer(question, signal));
    }
    if (chat.latest !== before) failure = chat.latest?.error;
  } catch (error) {
    failure = toBrainError(error);
  }
  if (failure?.code === "cancelled") aside("Cancelled.");
  else if (failure) showError(failure);
  return failure;
}

function say({ context }: ChatSession, text: string): void {
  if (!context.json) context.write(`${wrap(text, textWidth(context.config)).join("\n")}\n`);
}

async function greet(chat: ChatSession): Promise<void> {
  const { config } = chat.context;
  if (config.settings["terminal.logo"]) remark(`${LOGO.map(errorStyle.cyan).join("\n")} ${errorStyle.dim(VERSION)}`);
  aside(await standing(chat));
  aside("Ask a question. / lists the commands, @ pins a note, and Ctrl+D leaves.");
  const last = chat.turns.at(-1);
  if (!last) return;
  aside(`Going on with "${oneLine(chat.session ?? "")}", after ${counted(chat.turns.length, "turn")}:`);
  say(chat, `\n${style.cyan("❯")} ${style.bold(oneLine(last.question))}\n\n${showMarkdown(last.answer, config)}`);
}

export async function chatOnTerminal(chat: ChatSession): Promise<void> {
  const { config, signal } = chat.context;
  using keyboard = new Keyboard(signal);
  await greet(chat);
  const asked = (await new PastAnswers(config).answers(RECALLED_QUESTIONS)).map(({ question }) => question);
  const collections = await chat.service.collections();
  const notesFor = noteSuggester(chat, () => prompt.refresh());
  const suggest = (text: string): Suggestion[] =>
    text.startsWith("/") ? suggestions(text, collections) : notesFor(text);
  const prompt: Prompt = new Prompt(keyboard, [...new Set(asked)].reverse(), suggest);
  let open = true;
  const terminal: ChatTerminal = {
    interactive: true,
    cancellable(work) {
      remark("");
      return keyboard.cancellable(work);
    },
    say: (text) => say(chat, text),
    quit() {
      open = false;
    },
  };
  while (open) {
    remark("");
    const line = await prompt.read();
    if (line === null) break;
    await handle(line, chat, terminal);
  }
  if (chat.session && chat.behaviour.saves && chat.turns.length > 0) {
    const name = oneLine(chat.session);
    remark(errorStyle.dim(`To go on: brain chat --resume ${name.includes(" ") ? `"${name}"` : name}`));
  }
}

/** Answers each line as soon as it is there. It fails at the end if any question did. */
export async function chatFromPipe(chat: ChatSession, lines: AsyncIterable<string>): Promise<void> {
  const { signal, report } = chat.context;
  const results = new Set<AskResult>();
  const failures: ErrorJson[] = [];
  let open = true;
  const terminal: ChatTerminal = {
    interactive: false,
    cancellable: (work) => work(signal),
    say: (text) => say(chat, text),
    quit() {
      open = false;
    },
  };
  for await (const line of lines) {
    if (line.trim() === "") continue;
    say(chat, `❯ ${oneLine(line)}\n`);
    const failure = await handle(line.trim(), chat, terminal);
    if (failure) failures.push(failure);
    if (chat.latest) results.add(chat.latest);
    say(chat, "");
    if (!open || signal.aborted) break;
  }
  report({ session: chat.session ?? null, turns: [...results] }, () => "");
  const [first] = failures;
  if (first)
    throw new BrainError("chat-failed", { message: `${counted(failures.length, "line")} failed.`, fix: first.fix });
}
