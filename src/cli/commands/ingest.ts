import { usageError } from "../../errors.ts";
import { readNewText, readStream } from "../../service/standalone.ts";
import type { NewText, Proposal, Undone } from "../../service/types.ts";
import { type CommandContext, defineCommand } from "../command.ts";
import { shownPath } from "../indexing-report.ts";
import { bytesOf } from "../input.ts";
import { isTerminal, STDIN } from "../streams.ts";
import { oneLine, plain, style } from "../text.ts";

const HEADLINES = { repeat: "Repeats", append: "Adds to", new: "New note" };

function colouredDiff(diff: string): string {
  const colour = (line: string, at: number): string =>
    at < 3 ? style.dim(line) : line.startsWith("+") ? style.green(line) : line.startsWith("-") ? style.red(line) : line;
  return plain(diff).trimEnd().split("\n").map(colour).join("\n");
}

function renderProposal({ action, collection, path, reason, folders, tags, links, conflicts, diff }: Proposal): string {
  const row = (name: string, values: string[]): string[] =>
    values.length > 0 ? [`${style.dim(name)} ${values.join(", ")}`] : [];
  const likely = folders.map((each) => `${shownPath(each.collection, each.folder)} (${Math.round(each.score * 100)}%)`);
  const summary = [
    `${style.bold(`${HEADLINES[action]}:`)} ${style.cyan(shownPath(collection, path))}`,
    action === "repeat" ? `${reason} To file it all the same, add --new.` : reason,
    ...row("Likely folders:", action === "new" && likely.length > 1 ? likely : []),
    ...row(
      "Suggested tags:",
      tags.map((tag) => `#${oneLine(tag)}`),
    ),
    ...row(
      "Suggested links:",
      links.map((link) => shownPath(link.path)),
    ),
  ];
  const clashes = conflicts.map(({ statement, existing }) =>
    [
      `${style.yellow("⚠")} Conflicts with ${style.cyan(shownPath(existing.collection, existing.path))}:${existing.line}`,
      `  ${style.dim("new: ")} “${oneLine(statement)}”`,
      `  ${style.dim("note:")} “${oneLine(existing.quote)}”`,
    ].join("\n"),
  );
  return [summary.join("\n"), ...(diff ? [colouredDiff(diff)] : []), ...clashes].join("\n\n");
}

function renderUndone({ action, collection, path, removed }: Undone): string {
  const verb = action === "restored" ? "Restored" : "Deleted";
  return `${verb} ${style.cyan(shownPath(collection, path))}. This text was taken out:\n\n${plain(removed).trim()}`;
}

async function readInput(source: string | undefined, { config, signal }: CommandContext): Promise<NewText> {
  if (source !== undefined && source !== "-") return readNewText(config, source, signal);
  if (source === undefined && isTerminal(STDIN)) throw usageError("Name a file or an address, or pipe a text in.");
  const bytes = await readStream(bytesOf(Bun.stdin, signal), config.settings, "The input");
  return readNewText(config, bytes, signal);
}

export default defineCommand({
  area: "Notes",
  summary: "File a new text among your notes, after showing the change.",
  usage: ["[FILE|URL|-]", "--undo [NOTE]"],
  details:
    "Unasked, it adds to a note only when the text names that note's subject and no other. A loose remark becomes a note in the inbox.",
  flags: {
    yes: { type: "boolean", short: "y", about: "Write without asking." },
    "dry-run": { type: "boolean", about: "Show the change and write nothing, as --json does." },
    undo: { type: "boolean", about: "Take back the latest filing, or the latest into this note." },
    collection: { type: "string", short: "c", value: "NAME", about: "Compare with and file in this collection only." },
    into: { type: "string", value: "NOTE", about: "Add it to this note." },
    new: { type: "boolean", about: "Make a new note, even of a repeat." },
    folder: { type: "string", value: "FOLDER", about: "Make a new note in this folder of the collection." },
    name: { type: "string", value: "TITLE", about: "What to call a new note." },
    plain: { type: "boolean", about: "Do not write the suggested tags and links into a new note." },
    model: { type: "string", short: "m", value: "MODEL", about: "The model for doubtful cases." },
    "include-private": { type: "boolean", about: "Let private notes reach a remote model." },
  },
  examples: [
    "brain ingest examples/session-tokens.md --dry-run",
    'echo "The boiler was serviced today." | brain ingest --yes',
    "brain ingest --undo",
  ],
  async run([source, ...more], flags, context) {
    const { json, signal, notify, report } = context;
    if (more.length > 0) throw usageError(`"${more[0]}" was not expected: ingest takes one text at a time.`);
    if (flags.undo) {
      if (flags["dry-run"]) throw usageError("--undo has no --dry-run.");
      return report(await (await context.service()).filing.undo({ note: source, signal }), renderUndone);
    }
    const text = await readInput(source, context);
    const service = await context.service();
    const { collection, into, folder, plain, model } = flags;
    context.stage("Comparing with your notes");
    const proposal = await service.filing.propose(
      { ...text, name: flags.name ?? text.name },
      {
        collection,
        into,
        folder,
        plain,
        model,
        signal,
        asNew: flags.new,
      },
    );
    report(proposal, renderProposal);
    if (json && flags.yes) notify({ type: "warning", message: "Nothing was written: --json only proposes." });
    if (json || flags["dry-run"] || proposal.action === "repeat") return;
    if (!flags.yes && !(await context.confirm("Write this?"))) {
      return notify({
        type: "info",
        message: `Nothing was written.${context.interactive ? "" : " To write it, add --yes."}`,
      });
    }
    await service.filing.apply(proposal, signal);
    notify({
      type: "info",
      message: `Wrote ${shownPath(proposal.collection, proposal.path)}. To take it back: brain ingest --undo`,
    });
  },
});
