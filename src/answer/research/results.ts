/** Turns what a tool gave into text for the model, within a budget of tokens. All of it joins the evidence. */

import { citationName } from "../../document/citations.ts";
import { attributed, repeats } from "../../document/dated-lines.ts";
import { memorySuffix } from "../../document/memory-mark.ts";
import { BrainError } from "../../errors.ts";
import { estimateTokens } from "../../language/tokens.ts";
import type { NoteName } from "../../store/documents.ts";
import type { TimelineEntry } from "../../timeline/timeline.ts";
import type { Hit } from "../../types.ts";
import { quoted, sourceElement } from "../prompt.ts";
import { hasNoWords } from "./arguments.ts";
import type { Evidence } from "./evidence.ts";
import type { Toolbox, ToolName } from "./toolbox.ts";

type Input = Record<string, unknown>;
export type Call = { toolbox: Toolbox; evidence: Evidence; input: Input; tokens: number };

/** How many new passages a search shows, unless the model says. More are fetched, since some will be old. */
const NEW_HITS = 8;
const SPARE_HITS = 12;
const MOST_HITS = 50;
const SEARCH_TOKENS = 2500;
/** Hits under this share of the best one are left out, as `brain search` does. A best hit under `WEAK` is called so. */
const FLOOR = 0.4;
const WEAK = 0.3;
/** More than an agent gets at once, since a model has few rounds and its tokens are counted here. */
const TIMELINE_ENTRIES = 50;
/** For a source's tags, and a closing remark. */
const MARGIN_TOKENS = 60;

function placeOf(hit: NoteName & Pick<Hit, "startLine" | "endLine" | "page">): string {
  const lines = hit.startLine === null ? "" : `:${hit.startLine}-${hit.endLine}`;
  return quoted(citationName(hit) + (hit.page === null ? lines : `:p${hit.page}`));
}

const offsetOf = (input: Input): number => Number(input.offset ?? 0);

async function search(call: Call): Promise<string[]> {
  const { toolbox, evidence, input, tokens } = call;
  if (hasNoWords(input) && (input.since || input.until)) {
    const { query: _query, sort: _sort, regex: _regex, ...filters } = input;
    return timeline({ ...call, input: filters });
  }
  const wanted = Math.max(1, Math.min(MOST_HITS, Number(input.limit) || NEW_HITS));
  const { hits, corrected, more } = await toolbox.run("search", {
    ...input,
    limit: Math.min(MOST_HITS, wanted + SPARE_HITS),
  });
  const best = Math.max(...hits.map(({ score }) => score));
  const good = input.limit ? hits : hits.filter(({ score }) => score >= FLOOR * best);
  if (good.length === 0) return ["Nothing matches. Try other words, or fewer filters."];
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
    best < WEAK ? "Nothing matches well. These are the closest." : "",
    ...inOrder.map(sourceElement),
    old.length > 0 ? `Matches that you have already: ${old.join(", ")}` : "",
    hasMore ? "There are more matches: narrow the search by dates, paths or words to see others." : "",
    !hasMore && input.regex ? "There are no other matches." : "",
  ];
}

async function read({ toolbox, evidence, input, tokens }: Call): Promise<string[]> {
  const excerpt = await toolbox.run("read", input);
  if (excerpt.text.trim() === "") return ["That has no text."];
  const outcome = await evidence.add(excerpt, tokens - 3 * MARGIN_TOKENS);
  if (!outcome) throw new BrainError("not-found", { message: "The note changed while it was read. Read it again." });
  const { sources, cutAt } = outcome;
  const next = cutAt === null ? excerpt.nextOffset : offsetOf(input) + cutAt;
  if (cutAt === 0) return ["There is no room for this. Read fewer lines, or make fewer calls at once."];
  return [
    ...sources.map(sourceElement),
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
  const { files, total, nextOffset } = await call.toolbox.run("list", call.input);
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

/** One element for all its lines, which are numbered and stand under the nearest heading of each. */
function entryElement({ lines, moreLines, ...entry }: TimelineEntry): string {
  const rows = lines.flatMap((each, at) => {
    const { heading, line, page, again } = each;
    const section = heading.split(" > ").at(-1);
    const isNew = section && section !== entry.title && heading !== lines[at - 1]?.heading;
    const place = line ?? (page === null ? "" : `p${page}`);
    return [
      ...(isNew ? [`under: ${section}`] : []),
      `${place}|${attributed(each)}${again ? ` (${repeats(again)})` : ""}`,
    ];
  });
  const text = [...rows, ...(moreLines ? [`(${moreLines} more)`] : [])]
    .map((row) => row.replace(/\s+/g, " "))
    .join("\n");
  return sourceElement({ ...entry, id: "", heading: "", startLine: null, endLine: null, page: null, score: 1, text });
}

async function timeline({ toolbox, evidence, input, tokens }: Call): Promise<string[]> {
  const found = await toolbox.run("timeline", { limit: TIMELINE_ENTRIES, ...input });
  const { entries, nextOffset, partial, undated, unknown, corrected } = found;
  const shown: string[] = [];
  let left = tokens - 2 * MARGIN_TOKENS;
  for (const entry of entries) {
    const text = entryElement(entry);
    left -= estimateTokens(text) + 1;
    if (left < 0) break;
    for (const line of entry.lines) await evidence.addLine(entry, line);
    shown.push(text);
  }
  if (shown.length === 0 && entries.length > 0) return ["There is no room for this. Ask for fewer lines."];
  const next = shown.length < entries.length ? offsetOf(input) + shown.length : nextOffset;
  return [
    corrected ? `Searched for: ${quoted(corrected)}` : "",
    unknown ? `No note has: ${quoted(unknown.join(", "))}` : "",
    ...(shown.length > 0 ? shown : ["No dated line matches."]),
    next === null ? "" : `There are later entries: timeline's nextOffset is ${next}.`,
    next === null && !partial && shown.length > 0 ? "There are no later entries." : "",
    partial ? "There were too many to look at them all: take a shorter period." : "",
    undated > 0 ? `Matching notes that have no date, which search finds: ${undated}.` : "",
  ];
}

/** Each gives the lines of its result; empty ones are dropped. */
export const RESULTS: Record<ToolName, (call: Call) => Promise<string[]>> = { search, read, list, links, timeline };
