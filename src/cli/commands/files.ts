import { citationName, withItem } from "../../document/citations.ts";
import { withLinkLabels } from "../../document/wikilinks.ts";
import { usageError } from "../../errors.ts";
import type { FileInfo, Survey } from "../../service/types.ts";
import { defineCommand } from "../command.ts";
import { toCsv } from "../csv.ts";
import { marksOf } from "../hits.ts";
import { describeSkipped, shownPath } from "../indexing-report.ts";
import { CSV_FLAG, LIST_FLAGS, remarkOnList } from "../lists.ts";
import { filtersOf } from "../query-flags.ts";
import { columns, isTerminal, STDOUT } from "../streams.ts";
import { counted, oneLine, style, table, truncate } from "../text.ts";

const LEAST_COLUMN = 12;

export default defineCommand({
  area: "Sources",
  summary: "List the indexed files, by tag, field or date, or those left out",
  usage: ["[COLLECTION…]"],
  flags: {
    ...LIST_FLAGS,
    sort: {
      type: "string",
      value: "ORDER",
      about: "By path, title, date, modified or a field. Add :asc or :desc to choose the direction.",
    },
    fields: {
      type: "strings",
      value: "A,B",
      about: "Show these fields as a table. title, date and tags count as fields.",
    },
    format: CSV_FLAG,
    items: { type: "boolean", about: "List each message, note or conversation of a file that has many." },
    private: { type: "boolean", about: "List only the private notes." },
    skipped: { type: "boolean", about: "List what is left out and why, and what has changed since it was indexed." },
  },
  examples: [
    "brain files -c notes",
    'brain files --since "this week" --sort date',
    "brain files --tag book --where 'rating>=4' --fields author,rating --sort rating:desc",
    "brain files --private",
    "brain files --skipped",
  ],
  async run(words, flags, context) {
    const names = [...words, ...(flags.collection ?? [])];
    const collections = names.length > 0 ? names : undefined;
    const service = await context.service();
    if (flags.skipped) {
      const survey = await service.sources.survey(collections);
      for (const { message, fix } of survey.unreachable) context.notify({ type: "warning", message, fix });
      return context.report(survey, renderSurvey);
    }
    if (context.json && flags.format) throw usageError("Choose --json or --format, not both.");
    const fields = flags.fields?.flatMap((names) => names.split(",").flatMap((name) => name.trim() || []));
    const filters = { ...filtersOf(flags), collections };
    const list = await service.reading.files({
      ...filters,
      limit: flags.top,
      sort: flags.sort,
      fields,
      items: flags.items,
      onlyPrivate: flags.private,
      signal: context.signal,
    });
    context.report(list, ({ files }) => (flags.format ? asCsv(files, fields) : asText(files, fields)));
    const isFiltered = flags.private || Object.values(filtersOf(flags)).some(Boolean);
    await remarkOnList(context, list, list.files.length, isFiltered ? "No files match." : "No files are indexed.");
  },
});

/** A link is shown as its note's name. */
function cellsOf({ fields }: FileInfo, names: string[]): string[] {
  return names.map((name) => withLinkLabels(fields![name]!.join(", ")));
}

function asCsv(files: FileInfo[], names: string[] | undefined): string {
  const rows = files.map((file) => {
    const cells = names ? cellsOf(file, names) : [file.title, file.date, file.modified];
    // As a number, -5 needs no apostrophe to keep a spreadsheet from running it.
    return [
      file.collection,
      withItem(file.path, file.item),
      ...cells.map((cell) => (String(Number(cell)) === cell ? Number(cell) : cell)),
    ];
  });
  return toCsv(["collection", "path", ...(names ?? ["title", "date", "modified"])], rows);
}

function asText(files: FileInfo[], names: string[] | undefined): string {
  // Piped, the bare paths are for another command.
  const marks = (file: FileInfo): string => (names || isTerminal(STDOUT) ? marksOf(file) + aboutItems(file) : "");
  const aboutItems = ({ item, itemCount, title }: FileInfo): string =>
    itemCount ? style.dim(` (${counted(itemCount, "item")})`) : item && !names ? ` ${style.dim(oneLine(title))}` : "";
  const paths = files.map((file) => shownPath(citationName(file)) + marks(file));
  if (!names || files.length === 0) return paths.join("\n");
  const widestPath = paths.reduce((most, path) => Math.max(most, Bun.stringWidth(path)), 0);
  const rows = files.map((file) => cellsOf(file, names).map(oneLine));
  // On a terminal the widest columns give way, and the paths stay whole.
  const widths = names.map((_, at) => rows.reduce((most, row) => Math.max(most, Bun.stringWidth(row[at]!)), 0));
  const room = columns() - 1 - widestPath - 2 * names.length;
  let cap = Math.min(room, Math.max(...widths));
  while (cap > LEAST_COLUMN && widths.reduce((sum, width) => sum + Math.min(width, cap), 0) > room) cap--;
  const cut = rows.map((row, at) => [paths[at]!, ...row.map((cell) => truncate(cell, Math.max(cap, LEAST_COLUMN)))]);
  return table(cut, { header: ["path", ...names.map(oneLine)] });
}

function renderSurvey({ skipped, drifted }: Survey): string {
  const changes = { new: "is new", changed: "has changed", removed: "is gone or now left out" };
  const lines = [
    ...skipped.map(describeSkipped),
    ...(drifted.length > 0 ? [style.bold("The next search or brain index catches up with these:")] : []),
    ...drifted.map(({ collection, path, change }) => `${shownPath(collection, path)} ${style.dim(changes[change])}`),
  ];
  return lines.join("\n") || "Nothing is left out.";
}
