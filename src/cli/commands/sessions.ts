import { usageError } from "../../errors.ts";
import { localTime } from "../../language/days.ts";
import type { Session } from "../../service/past-answers.ts";
import { PastAnswers } from "../../service/past-answers.ts";
import { type CommandContext, defineCommand } from "../command.ts";
import { columns } from "../streams.ts";
import { expectWords, subcommandOf } from "../subcommands.ts";
import { oneLine, style, table, truncate } from "../text.ts";

const SUBCOMMANDS = {
  list: "List the saved chats, the latest first. The default.",
  show: "Print one, or the latest. A unique part of its name is enough.",
  rename: "Give one another name.",
  rm: "Delete some.",
  search: "List those in which a turn contains every word.",
};

async function list(past: PastAnswers, query: string, { notify, json, report }: CommandContext): Promise<void> {
  const found = await past.sessions(query, notify);
  if (found.length === 0 && !json) {
    notify({ type: "info", message: query ? "No saved chat contains those words." : "No chat has been saved." });
  }
  const rows = found.map(({ name, turns, updated, question }) => [
    style.cyan(oneLine(name)),
    String(turns),
    localTime(new Date(updated)).slice(0, 16),
    oneLine(question),
  ]);
  const lines = table(rows, { header: ["Name", "Turns", "Last used", "Question"], right: [1] }).split("\n");
  report({ sessions: found }, () =>
    found.length > 0 ? lines.map((line) => truncate(line, columns())).join("\n") : "",
  );
}

async function show(session: Session, { config, report }: CommandContext): Promise<void> {
  const { showMarkdown } = await import("../markdown/show.ts");
  const turns = session.turns.map(({ question, answer }) => `# ${oneLine(question)}\n\n${answer.trim()}`);
  report(session, () => showMarkdown(turns.join("\n\n"), config));
}

async function remove(past: PastAnswers, given: string[], { report }: CommandContext): Promise<void> {
  if (given.length === 0) throw usageError("NAME is missing.");
  const removed = await past.removeSessions(given);
  report({ removed }, () => removed.map((name) => `Deleted ${oneLine(name)}`).join("\n"));
}

export default defineCommand({
  area: "Past answers",
  summary: "List, read, rename and delete saved chats.",
  usage: ["[list]", "show [NAME]", "rename NAME NEW", "rm NAME...", "search WORDS"],
  subcommands: SUBCOMMANDS,
  flags: {},
  examples: ["brain sessions", "brain sessions rename 2026-03-09-what-did auth", "brain chat --resume auth"],
  async run([first = "list", ...words], _flags, context) {
    const past = new PastAnswers(context.config);
    const action = subcommandOf(first, SUBCOMMANDS);
    if (action === "rm") return remove(past, words, context);
    if (action === "show") return show(await past.findSession(words.join(" ") || undefined), context);
    if (action === "rename") {
      const { name } = await past.renameSession(...expectWords(words, "NAME", "NEW"));
      return context.report({ name }, () => `Renamed to ${oneLine(name)}`);
    }
    if (action === "list") expectWords(words);
    else if (words.join("").trim() === "") throw usageError("Say which words to look for.");
    await list(past, words.join(" "), context);
  },
});
