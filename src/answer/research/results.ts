/** Turns what a tool gave into text for the model, within a budget of tokens. All of it joins the evidence. */

import { citationName } from "../../document/citations.ts";
import { memorySuffix } from "../../document/memory-mark.ts";
import { BrainError } from "../../errors.ts";
import type { NoteRef } from "../../graph/notes.ts";
import { estimateTokens } from "../../language/tokens.ts";
import type { CountResult } from "../../requests.ts";
import type { NoteName } from "../../store/documents.ts";
import type { Hit, SearchResult } from "../../types.ts";
import { quoted, sourceElement } from "../prompt.ts";
import type { Snippets } from "../snippets/snippets.ts";
import { rowsOf, type Stretch } from "../snippets/stretches.ts";
import { hasNoWords } from "./arguments.ts";
import { entryRows, timelineRemarks } from "./entries.ts";
import type { Evidence } from "./evidence.ts";
import type { Toolbox, ToolName } from "./toolbox.ts";

type Input = Record<string, unknown>;
export type Call = { toolbox: Toolbox; evidence: Evidence; input: Input; tokens: number };

/** How many new passages a search shows, unless the model says. More are fetched, since some will be old. */
const NEW_HITS = 8;
const SPARE_HITS = 12;
const MOST_HITS = 50;
const SEARCH_TOKENS = 2500;
/** Hits under this share of the best one are left out, as `brain search` does. */
const FLOOR = 0.4;
const MOST_NAMED = 8;
/** More than an agent gets at once, since a model has few rounds and its tokens are counted here. */
const TIMELINE_ENTRIES = 50;
/** For a source's tags, and a closing remark. */
const MARGIN_TOKENS = 60;

const NO_ROOM = "There is no room for this. Read fewer lines, or make fewer calls at once.";

function placeOf(hit: NoteName & Pick<Hit, "startLine" | "endLine" | "page">): string {
  const lines = hit.startLine === null ? "" : `:${hit.startLine}-${hit.endLine}`;
  return quoted(citationName(hit) + (hit.page === null ? lines : `:p${hit.page}`));
}

const offsetOf = (input: Input): number => Number(input.offset ?? 0);

const goesOn = (next: number | null | undefined): string =>
  next ? `There are more matches: nextOffset is ${next}.` : "";

/** One element for all the lines of a note. Those that the model has already are only named. */
async function lines({ evidence, tokens }: Call, { notes, total, corrected, nextOffset }: Snippets): Promise<string[]> {
  const [shown, old]: [string[], string[]] = [[], []];
  let left = tokens - 3 * MARGIN_TOKENS;
  for (const note of notes) {
    const fresh: Stretch[] = [];
    const element = (): string => rowsElement(note, rowsOf({ ...note, stretches: fresh }, false));
    for (const stretch of note.stretches) {
      const { startLine, text } = stretch;
      const part = { ...note, ...stretch };
      if (await evidence.hasSeen(part)) {
        old.push(placeOf({ ...part, endLine: startLine && startLine + text.split("\n").length - 1 }));
        continue;
      }
      fresh.push(stretch);
      if (estimateTokens(element()) > left) left = -1;
      if (left < 0 || !(await evidence.addSnippet(part))) fresh.pop();
      if (left < 0) break;
    }
    if (fresh.length > 0) shown.push(element());
    if (left < 0) break;
    left -= fresh.length > 0 ? estimateTokens(shown.at(-1)!) + 1 : 0;
  }
  const named = [...new Set(old)];
  return [
    corrected ? `Searched for: ${quoted(corrected)}` : "",
    total?.lines ? `Matching lines: ${total.lines}. Notes that have them: ${total.files}.` : "",
    ...shown,
    old.length > 0
      ? `Matches that you have already: ${named.slice(0, MOST_NAMED).join(", ")}${named.length > MOST_NAMED ? ", …" : ""}`
      : "",
    left < 0 ? "There is no room for the rest: narrow the search by dates, paths or words." : goesOn(nextOffset),
  ];
}

async function files(call: Call, { files, total, more }: CountResult): Promise<string[]> {
  if (total.files === 0) return [];
  const rows = await mentions(call, files, { tokens: call.tokens - MARGIN_TOKENS }, ({ date, count }) =>
    [date, `matching lines: ${count}`].filter(Boolean).join(" · "),
  );
  return [
    `Matching lines: ${total.lines}. Notes that have them: ${total.files}.`,
    ...rows,
    more || rows.length < files.length ? goesOn(offsetOf(call.input) + rows.length) : "",
  ];
}

async function search(call: Call): Promise<string[]> {
  const { toolbox, input } = call;
  const isList = input.show === "files" || input.show === "count";
  if (!input.exact && hasNoWords(input) && (isList || input.since || input.until)) {
    const {
      query: _query,
      sort: _sort,
      regex: _regex,
      exact: _exact,
      show: _show,
      context: _context,
      ...filters
    } = input;
    return (isList ? list : timeline)({ ...call, input: filters });
  }
  const wanted = Math.max(1, Math.min(MOST_HITS, Number(input.limit) || NEW_HITS));
  const found = await toolbox.run(
    "search",
    input.show === "passages" ? { ...input, limit: wanted + SPARE_HITS } : input,
  );
  const rows = found.passages
    ? await passages(call, found.passages, wanted)
    : await (found.counted ? files(call, found.counted) : lines(call, found.lines!));
  const all = [quoted(found.remark ?? ""), ...rows];
  return all.some(Boolean) ? all : ["Nothing matches. Try other words, or fewer filters."];
}

async function passages(
  { evidence, input, tokens }: Call,
  { hits, corrected, more }: SearchResult,
  wanted: number,
): Promise<string[]> {
  const best = Math.max(...hits.map(({ score }) => score));
  const good = input.limit ? hits : hits.filter(({ score }) => score >= FLOOR * best);
  if (good.length === 0) return [];
  const added: Hit[] = [];
  const old: string[] = [];
  let left = input.limit ? tokens : Math.min(tokens, SEARCH_TOKENS);
  let isCut = false;
  for (const hit of good) {
    const outcome = await evidence.add(hit, added.length < wanted ? left - MARGIN_TOKENS : 0);
    if (!outcome) continue;
    const { sources, cutAt } = outcome;
    isCut = cutAt !== null;
    if (sources.length === 0 && !isCut) old.push(placeOf(hit));
    added.push(...sources);
    left -= estimateTokens(sources.map(sourceElement).join(""));
    if (isCut) break;
  }
  // Notes come best first, and the passages of each in reading order.
  const inOrder = [...Map.groupBy(added, citationName).values()].flatMap((ofNote) =>
    ofNote.sort((a, b) => (a.startLine ?? a.page ?? 0) - (b.startLine ?? b.page ?? 0)),
  );
  const hasMore = isCut || (more && good.length === hits.length);
  return [
    corrected ? `Searched for: ${quoted(corrected)}` : "",
    ...inOrder.map(sourceElement),
    old.length > 0 ? `Matches that you have already: ${old.join(", ")}` : "",
    hasMore ? "There are more matches: narrow the search by dates, paths or words to see others." : "",
    !hasMore && input.regex ? "There are no other matches." : "",
  ];
}

async function read(call: Call): Promise<string[]> {
  const { toolbox, evidence, input, tokens } = call;
  const excerpt = await toolbox.run("read", input);
  if (excerpt.itemCount)
    return [`That file has ${excerpt.itemCount} items. List or search them by its path, and read one.`];
  if (excerpt.text.trim() === "") return ["That has no text."];
  const outline =
    excerpt.outline && rowsElement({ ...excerpt, title: `Outline of ${excerpt.title}` }, [excerpt.outline]);
  const room = tokens - 3 * MARGIN_TOKENS - estimateTokens(outline ?? "");
  if (room < 0) return [NO_ROOM];
  const outcome = await evidence.add(excerpt, room);
  if (!outcome) throw new BrainError("not-found", { message: "The note changed while it was read. Read it again." });
  const { sources, cutAt } = outcome;
  const next = cutAt === null ? excerpt.nextOffset : offsetOf(input) + cutAt;
  if (cutAt === 0) return [NO_ROOM];
  const left = { tokens: room - estimateTokens(sources.map(sourceElement).join("")) };
  const thread = await mentions(call, excerpt.thread ?? [], left, ({ date, text }) =>
    [date ?? [], text].flat().join(" · "),
  );
  return [
    outline ?? "",
    ...sources.map(sourceElement),
    ...(thread.length > 0 ? ["The other messages of its thread begin:", ...thread] : []),
    sources.length === 0 ? `That is ${placeOf(excerpt)}, which you have already among the sources.` : "",
    next === null ? "" : `It goes on: nextOffset is ${next}.`,
  ];
}

/** A line for each note, as far as `tokens` reach. */
async function mentions<Note extends NoteName & Pick<Hit, "memory">>(
  { evidence }: Call,
  notes: Note[],
  room: { tokens: number },
  about: (note: Note) => string,
): Promise<string[]> {
  const lines: string[] = [];
  for (const note of notes) {
    const facts = about(note).replace(/\s+/g, " ").slice(0, 500).toWellFormed();
    const line = quoted(`- ${citationName(note)}${memorySuffix(note)}: ${facts}`);
    room.tokens -= estimateTokens(line) + 1;
    if (room.tokens < MARGIN_TOKENS) break;
    if (!evidence.has(note) || "fields" in note) await evidence.addMention(note, facts);
    lines.push(line);
  }
  return lines;
}

async function list(call: Call): Promise<string[]> {
  const { files, total, nextOffset } = await call.toolbox.run("list", { ...call.input, items: true });
  if (total === 0) return ["No note passes these filters."];
  const lines = await mentions(call, files, { tokens: call.tokens }, ({ title, date, fields = {} }) => {
    const values = Object.entries(fields).map(([name, all]) => (all.length > 0 ? `${name}: ${all.join(", ")}` : ""));
    return [title, date, ...values].filter(Boolean).join(" · ");
  });
  const next = lines.length < files.length ? offsetOf(call.input) + lines.length : nextOffset;
  return [
    `${lines.length} of ${total} notes, without their text:`,
    ...lines,
    next === null ? "" : `The list goes on: nextOffset is ${next}.`,
  ];
}

async function links(call: Call): Promise<string[]> {
  const { note, links, backlinks, similar, tags, nextOffset } = await call.toolbox.run("links", call.input);
  const room = { tokens: call.tokens };
  const tagged = tags.length > 0 ? ` · tags: ${tags.join(", ")}` : "";
  const lines = await mentions(call, [note], room, ({ title }) => title + tagged);
  const groups = { "linked from": links, "links to": backlinks, "similar to": similar };
  for (const [relation, notes] of Object.entries(groups)) {
    lines.push(
      ...(await mentions<typeof note>(call, notes, room, ({ title }) => `${title} · ${relation} ${note.title}`)),
    );
  }
  return [
    ...lines,
    links.length + backlinks.length === 0 ? "It links to no note, and none links to it." : "",
    room.tokens < MARGIN_TOKENS ? "There is no room for the rest." : "",
    nextOffset === null ? "" : `The lists go on: nextOffset is ${nextOffset}.`,
  ];
}

/** Rows that bring their own numbers and headings. */
function rowsElement(note: NoteRef & Pick<Hit, "date">, rows: string[]): string {
  const place = { heading: "", startLine: null, endLine: null, page: null };
  return sourceElement({ ...note, id: "", ...place, score: 1, text: rows.join("\n") });
}

async function timeline({ toolbox, evidence, input, tokens }: Call): Promise<string[]> {
  const found = await toolbox.run("timeline", { limit: TIMELINE_ENTRIES, ...input });
  const { entries, nextOffset, partial, corrected } = found;
  const shown: string[] = [];
  let left = tokens - 2 * MARGIN_TOKENS;
  for (const entry of entries) {
    const text = rowsElement(entry, entryRows(entry));
    left -= estimateTokens(text) + 1;
    if (left < 0) break;
    for (const line of entry.lines) await evidence.addLine(entry, line);
    shown.push(text);
  }
  if (shown.length === 0 && entries.length > 0) return ["There is no room for this. Ask for fewer lines."];
  const next = shown.length < entries.length ? offsetOf(input) + shown.length : nextOffset;
  return [
    corrected ? `Searched for: ${quoted(corrected)}` : "",
    ...shown,
    next === null ? "" : `There are later entries: timeline's nextOffset is ${next}.`,
    next === null && !partial && shown.length > 0 ? "There are no later entries." : "",
    ...timelineRemarks(found).map(quoted),
  ];
}

/** Each gives the lines of its result; empty ones are dropped. */
export const RESULTS: Record<ToolName, (call: Call) => Promise<string[]>> = { search, read, list, links, timeline };
