import { citationName } from "../../document/citations.ts";
import { BrainError } from "../../errors.ts";
import { formatDuration, localTime } from "../../language/days.ts";
import type { Sent } from "../../service/past-answers.ts";
import type { CollectionStatus, Status } from "../../service/status.ts";
import { idleRules } from "../../service/status.ts";
import type { UsageSum } from "../../service/types.ts";
import { tomlValue } from "../../settings/edit.ts";
import { defineCommand } from "../command.ts";
import { expectWords } from "../subcommands.ts";
import { counted, formatBytes, formatCount, oneLine, style, table, truncate } from "../text.ts";

const SKIPPED_SHOWN = 5;
const FOLLOWED_SHOWN = 20;
const VALUE_COLUMNS = 60;

export default defineCommand({
  area: "Set-up",
  summary: "Show the index's health, the settings in force and the tokens used",
  usage: ["[--check]", "--sent"],
  flags: {
    check: { type: "boolean", about: "Also read the whole index and test it for damage" },
    sent: { type: "boolean", about: "List which notes went to which remote model, and when" },
  },
  examples: ["brain status", "brain status --check --json", "brain status --sent"],
  async run(words, flags, context) {
    expectWords(words);
    const service = await context.service();
    if (flags.sent) return context.report(await service.upkeep.sentLog(), renderSent);
    const [fault] = flags.check ? await service.upkeep.check() : [];
    if (fault) {
      throw new BrainError("index-damaged", {
        message: `The index is damaged (${fault}).`,
        fix: "brain index --rebuild",
      });
    }
    context.report({ ...(await service.upkeep.status()), checked: flags.check }, render);
  },
});

function render(status: Status & { checked: boolean }): string {
  const { index, paths, bytes, files, passages, embedded, embedder, database, checked } = status;
  const overview = [
    [
      "Index",
      `${index}, ${formatBytes(bytes)} at ${database?.location ?? paths.index}${checked ? ", checked and sound" : ""}`,
    ],
    ["Notes", `${counted(files, "file")}, ${counted(passages, "passage")}, ${formatCount(embedded)} embedded`],
    ["Embedder", embedder ?? "none yet, so searches go by keywords"],
    ...underWay(status),
    ["Answers", answers(status)],
    ...(database
      ? [["Workers", `${database.workers.length} running, ${counted(database.jobs.open, "open job")}`]]
      : []),
  ];
  const sections: [string, string][] = [
    ["Collections", collections(status)],
    ["Private notes", privateNotes(status)],
    ["Needs attention", attention(status)],
    ["Model use", usage(status)],
    ["Settings", settings(status)],
  ];
  return [
    table(overview.map(([name = "", value = ""]) => [style.bold(name), oneLine(value)])),
    ...sections.flatMap(([title, body]) => (body ? [`${style.bold(title)}\n${body}`] : [])),
  ].join("\n\n");
}

function underWay({ embedding, downloads }: Status): string[][] {
  const rows = downloads.map(({ model, bytes, totalBytes }) => [
    "Downloading",
    `${model}, ${formatBytes(bytes)}${totalBytes ? ` of ${formatBytes(totalBytes)}` : ""}`,
  ]);
  if (!embedding?.running) return rows;
  const { passages, secondsLeft } = embedding;
  const time = secondsLeft === null ? "" : `, about ${formatDuration(1000 * secondsLeft)} left`;
  return [["Embedding", `${counted(passages, "passage")} to go${time}`], ...rows];
}

function answers({ provider: { name, model, remote, error } }: Status): string {
  if (error) return "not working";
  if (model === null) return "extractive: quoted from the notes, with no model";
  return `${name}:${model}, ${remote ? "which is not shown private notes" : "on this machine"}`;
}

function collections({ collections }: Status): string {
  if (collections.length === 0) return "  None. Add one: brain add FOLDER";
  const rows = collections.map(({ name, files, passages, embedded, embed, root }) => [
    oneLine(name),
    formatCount(files),
    formatCount(passages),
    embed ? formatCount(embedded) : "off",
    oneLine(root ?? "uploads and records"),
  ]);
  return table(rows, { header: ["Name", "Files", "Passages", "Embedded", "Source"], right: [1, 2, 3], indent: 2 });
}

function privateNotes({ privacy, collections }: Status): string {
  const { notes, marked, rules, followed } = privacy;
  if (collections.length === 0 || (notes === 0 && idleRules(privacy).length === 0)) return "";
  const rows = [
    ["Mark or password export", "the note itself", formatCount(marked)],
    ...rules.map(({ key, value, saved, notes }) => [oneLine(value), saved ? `${key}, saved` : key, formatCount(notes)]),
    ...(followed.length > 0 ? [["Moved or copied", "a private place", formatCount(followed.length)]] : []),
    ["In all", "", formatCount(notes)],
  ];
  const counts = table(rows, { header: ["Rule", "From", "Notes"], right: [2], indent: 2 });
  if (followed.length === 0) return counts;
  const names = followed.slice(0, FOLLOWED_SHOWN).map(({ collection, path }) => oneLine(`${collection}/${path}`));
  if (followed.length > names.length)
    names.push(`and ${formatCount(followed.length - names.length)} more; --json lists all`);
  const heading = "Private only for where they came from (brain lift PATH ends that):";
  return [counts, "", `  ${heading}`, ...names.map((name) => `    ${name}`)].join("\n");
}

function renderSent({ sent }: { sent: Sent[] }): string {
  const entries = sent.map(({ date, to, purpose, notes }) => {
    const names = notes.map((note) => `  ${oneLine(citationName(note))}`);
    return [`${localTime(new Date(date))}  ${style.bold(oneLine(to))}  ${style.dim(purpose)}`, ...names].join("\n");
  });
  return entries.join("\n") || "No note has been sent to a remote model.";
}

function attention({ collections, pending, embedding, skipped, provider, database, privacy }: Status): string {
  const items = collections.flatMap(collectionTrouble);
  if (collections.length > 0) for (const { message, fix } of idleRules(privacy)) items.push([message, fix]);
  if (pending.passages > 0 && !embedding?.running) {
    const time = embedding?.secondsLeft ? ` That takes about ${formatDuration(1000 * embedding.secondsLeft)}.` : "";
    items.push([`${counted(pending.passages, "passage")} not embedded yet.${time}`, "brain index"]);
  }
  for (const { collection, path, code, reason } of skipped.slice(0, SKIPPED_SHOWN)) {
    items.push([`${code === "partial" ? "Read in part" : "Skipped"}: ${collection}/${path} ${reason}.`, null]);
  }
  if (skipped.length > SKIPPED_SHOWN) {
    items.push([`${counted(skipped.length - SKIPPED_SHOWN, "more file")} skipped.`, "brain files --skipped"]);
  }
  const failed = database?.jobs.failed ?? [];
  for (const { kind, subject, attempts, reason } of failed.slice(0, SKIPPED_SHOWN)) {
    const what = `Failed job: ${kind} ${subject}, after ${counted(attempts, "attempt")}: ${reason}`;
    items.push([what, kind === "embed" ? "brain worker --retry" : "brain index"]);
  }
  if (failed.length > SKIPPED_SHOWN) {
    items.push([`${counted(failed.length - SKIPPED_SHOWN, "more job")} failed.`, "brain status --json"]);
  }
  if (provider.error) items.push([provider.error.message, provider.error.fix]);
  return items.map(([what, fix]) => `  ${oneLine(what)}${fix ? style.dim(` Next: ${oneLine(fix)}`) : ""}`).join("\n");
}

function collectionTrouble({ name, drift, unreachable }: CollectionStatus): [what: string, fix: string | null][] {
  if (unreachable) return [[unreachable.message, unreachable.fix]];
  const kinds = Object.entries(drift).flatMap(([kind, count]) => (count > 0 ? [`${formatCount(count)} ${kind}`] : []));
  return kinds.length > 0 ? [[`Files of ${name} since it was indexed: ${kinds.join(", ")}.`, "brain index"]] : [];
}

function usage({ usage: { models, ...total } }: Status): string {
  if (models.length === 0) return "";
  const row = (name: string, { calls, inputTokens, outputTokens, cost }: UsageSum): string[] => [
    oneLine(name),
    ...[calls, inputTokens, outputTokens].map(formatCount),
    cost === null ? "no price" : `$${cost.toFixed(cost < 1 ? 4 : 2)}`,
  ];
  const rows = models.map((each) => row(`${each.provider}:${each.model}`, each));
  if (models.length > 1) rows.push(row("Total", total));
  return table(rows, { header: ["Model", "Calls", "Tokens in", "Tokens out", "Cost"], right: [1, 2, 3, 4], indent: 2 });
}

function settings({ settings }: Status): string {
  const rows = settings.map(({ key, value, origin }) => [
    oneLine(key),
    truncate(oneLine(tomlValue(value)), VALUE_COLUMNS),
    style.dim(oneLine(origin)),
  ]);
  const rest = `  ${rows.length > 0 ? "The others" : "All"} are at their defaults, which brain config lists.`;
  return rows.length > 0 ? `${table(rows, { indent: 2 })}\n${rest}` : rest;
}
