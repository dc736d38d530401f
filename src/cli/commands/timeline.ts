import { attributed, repeats } from "../../document/dated-lines.ts";
import { memorySuffix } from "../../document/memory-mark.ts";
import type { Timeline, TimelineEntry, TimelineLine } from "../../service/types.ts";
import type { Notice } from "../../types.ts";
import { defineCommand } from "../command.ts";
import { marksOf, nameOf, remarkIfEmpty } from "../hits.ts";
import { type Link, linksFor } from "../links.ts";
import { FILTER_FLAGS, filtersOf } from "../query-flags.ts";
import { isTerminal, STDOUT, textWidth } from "../streams.ts";
import { counted, hang, oneLine, pad, style } from "../text.ts";

function placeIn({ line, page }: TimelineLine): string {
  return line !== null ? `:${line}` : page !== null ? `:p${page}` : "";
}

/** `above` is the line before it, which may have named the heading already. */
function wording(line: TimelineLine, above?: TimelineLine): string {
  const label =
    line.under && line.under !== above?.under && line.under !== above?.text
      ? style.dim(`${oneLine(line.under)} › `)
      : "";
  return label + oneLine(attributed(line)) + (line.again ? style.dim(` (${repeats(line.again)})`) : "");
}

/** A line each, as grep prints them, after its date. */
function forPrograms(entries: TimelineEntry[]): string {
  return entries
    .flatMap((entry) =>
      entry.lines.map(
        (line, at) =>
          `${entry.date} ${nameOf(entry)}${placeIn(line)}:${memorySuffix(entry)} ${wording(line, entry.lines[at - 1])}`,
      ),
    )
    .join("\n");
}

/** Numbered for `open`, under their day and the name of their note. */
function forPeople(entries: TimelineEntry[], width: number, link: Link): string {
  const digits = String(entries.flatMap(({ lines }) => lines).length).length + 1;
  let number = 0;
  const rowsOf = (entry: TimelineEntry, at: number): string[] => [
    hang(
      `${at === 0 ? style.bold(entry.date) : pad("", entry.date.length)}  `,
      link(style.cyan(nameOf(entry)), entry) + marksOf(entry),
      width,
    ),
    ...entry.lines.map((line, place) => {
      const lead = `${style.dim(pad(String(++number), digits, "right"))} `;
      return hang(lead, `${wording(line, entry.lines[place - 1])} ${style.dim(placeIn(line))}`, width);
    }),
    ...(entry.moreLines ? [style.dim(`${pad("", digits)} and ${counted(entry.moreLines, "more line")}`)] : []),
  ];
  const days = [...Map.groupBy(entries, ({ date }) => date).values()];
  return days.map((ofDay) => ofDay.flatMap(rowsOf).join("\n")).join("\n\n");
}

/** What was changed or left out, and how to get it. */
function remarksOn({ subject, entries, more, partial, undated, unknown, corrected, pending }: Timeline): Notice[] {
  const remarks: Notice[] = [];
  const say = (message: string, fix?: string): number => remarks.push({ type: "info", message, fix });
  if (corrected) say(`Searched for "${oneLine(corrected)}".`);
  if (unknown) say(`No note has ${unknown.map((word) => `"${oneLine(word)}"`).join(" or ")}.`);
  if (entries.length === 0) say(subject ? "No dated line is about that." : "No dated notes found.");
  const cut = entries.flatMap(({ lines, moreLines }) =>
    moreLines ? { all: lines.length + moreLines, moreLines } : [],
  );
  if (cut.length > 0) {
    const left = cut.reduce((sum, { moreLines }) => sum + moreLines, 0);
    const most = cut.reduce((longest, { all }) => Math.max(longest, all), 0);
    say(`${counted(left, "more line")} not shown.`, `add --lines ${most}`);
  }
  if (more) {
    const last = entries.at(-1)!.date;
    say("There are later entries.", `add -n ${entries.length * 4}, or --since ${last}`);
  }
  if (partial) say("There were too many to look at them all.", "choose a shorter period with --since and --until");
  if (undated > 0) {
    const words = /^[\p{L}\p{N} -]+$/u.test(subject) ? subject : "SUBJECT";
    say(`${counted(undated, "matching note")} with no date not shown.`, `brain search ${words}`);
  }
  if (pending.files > 0) say(`${counted(pending.files, "file")} not yet indexed.`, "brain index");
  return remarks;
}

export default defineCommand({
  area: "Ask",
  summary: "List the dated lines about a subject, oldest first.",
  usage: ["[SUBJECT]"],
  details:
    "With no subject it lists what a period contains. An entry is what one note has for one day. " +
    "A line that later entries repeat unchanged is shown once. It needs no model.",
  flags: {
    ...FILTER_FLAGS,
    top: { type: "count", short: "n", about: "How many entries. Default: 50." },
    lines: { type: "count", value: "N", about: "How many lines of each entry. Default: 5, or 2 with no subject." },
  },
  examples: ["brain timeline office move", 'brain timeline --since "last month"', "brain timeline budget --lines 1"],
  async run(words, flags, context) {
    const { json, signal, config, notify } = context;
    const service = await context.service();
    const options = { ...filtersOf(flags), limit: flags.top, lines: flags.lines, signal };
    const found = await service.reading.timeline(words.join(" ").trim(), options);
    const isNumbered = isTerminal(STDOUT) && !json && found.entries.length > 0;
    if (isNumbered) {
      await service.searching.rememberList(
        found.entries.flatMap(({ collection, path, item, lines }) =>
          lines.map(({ line, page }) => ({ collection, path, item, startLine: line, page })),
        ),
      );
    }
    const link = await linksFor(service);
    context.report(found, ({ entries }) =>
      isNumbered ? forPeople(entries, textWidth(config), link) : forPrograms(entries),
    );
    if (json) return;
    for (const remark of remarksOn(found)) notify(remark);
    if (found.entries.length === 0) await remarkIfEmpty(service);
  },
});
