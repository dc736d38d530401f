/** What the model has been shown. It grows with each call, and no stretch of a note joins it twice. */

import { citationName } from "../../document/citations.ts";
import { attributed } from "../../document/dated-lines.ts";
import { memoryField } from "../../document/memory-mark.ts";
import type { Range } from "../../document/ranges.ts";
import { passageAt } from "../../search/reading.ts";
import { hitOf } from "../../search/search.ts";
import { type NoteName, nameOf, type StoredDocument, type StoredPassage } from "../../store/documents.ts";
import type { Store } from "../../store/store.ts";
import type { TimelineEntry, TimelineLine } from "../../timeline/timeline.ts";
import type { Hit, Source } from "../../types.ts";
import type { Stretch } from "../snippets/stretches.ts";
import { type Shown, shownTokens } from "../widen.ts";

/** `glimpsed` are parts of lines that a search gave. Reading shows them again, since a line with holes is hard to follow. */
type Note = { document: StoredDocument; text: string; passages: StoredPassage[]; seen: Range[]; glimpsed: Range[] };

/** A part of a note as a tool gave it. A hit is known by its `id`, since its text may have been shortened. */
export type Part = NoteName & Pick<Hit, "text" | "startLine" | "page" | "stale"> & Partial<Pick<Hit, "id" | "score">>;

/** `cutAt` is how many characters of the part were dealt with, now or before, when the rest did not fit. */
export type Added = { sources: Source[]; cutAt: number | null };

function without(range: Range, seen: Range[]): Range[] {
  const cut = ({ start, end }: Range, other: Range): Range[] => [
    { start, end: Math.min(end, other.start) },
    { start: Math.max(start, other.end), end },
  ];
  const isSome = ({ start, end }: Range): boolean => start < end;
  return seen.reduce((left, other) => left.flatMap((each) => cut(each, other)).filter(isSome), [range].filter(isSome));
}

function locate({ text, passages }: Note, part: Part): Range | null {
  const passage = passages.find(({ publicId }) => publicId === part.id);
  if (passage) return { start: passage.start, end: passage.end };
  let from = (part.page !== null && passages.find(({ page }) => page === part.page)?.start) || 0;
  for (let line = 1; line < (part.startLine ?? 0); line++) from = text.indexOf("\n", from) + 1;
  const start = [text.indexOf(part.text, from), text.indexOf(part.text)].find((at) => at >= 0);
  return start === undefined ? null : { start, end: start + part.text.length };
}

/** Stands for the text of a note that has no passage, such as one of front matter alone. */
function wholeOf({ document, text }: Note): StoredPassage {
  const place = { start: 0, end: text.length, heading: "", startLine: 1, endLine: 1, page: null, date: document.date };
  return { ...place, id: -1, publicId: citationName(document), documentId: document.id, vectorKey: "" };
}

export class Evidence {
  /** The ids of the notes that calls gave text of, and the first passages none. */
  readonly newNotes = new Set<number>();
  private readonly notes = new Map<number, Note>();
  private readonly first: Shown[];

  /** Both lists grow: `shown` for prompts, and `sources`, in the same order, for the result. */
  constructor(
    private readonly store: Store,
    private readonly shown: Shown[],
    readonly sources: Source[],
  ) {
    this.first = [...shown];
  }

  /**
   * Adds what is new of a part, as far as `tokens` reach. A source never spans two pages or two dated entries.
   * Null when the note has changed since the tool read it.
   */
  async add(part: Part, tokens: number): Promise<Added | null> {
    const note = await this.open(part);
    const range = note && locate(note, part);
    if (!note || !range) return null;
    const { document, text, seen } = note;
    const passages = note.passages.length > 0 ? note.passages : [wholeOf(note)];
    const runs: (Range & { key: string; passages: StoredPassage[] })[] = [];
    let [left, reached] = [tokens, range.end];
    for (const [at, passage] of passages.entries()) {
      // What lies between passages, headings and front matter, goes with the one after it.
      const start = Math.max(range.start, passages[at - 1]?.end ?? 0);
      const end = at === passages.length - 1 ? range.end : Math.min(range.end, passage.end);
      const fresh = without({ start, end }, seen);
      left -= shownTokens(fresh.map((each) => text.slice(each.start, each.end)).join(""));
      if (left < 0) {
        reached = start;
        break;
      }
      for (const each of fresh) {
        const key = `${passage.page} ${hitOf(document, passage, text, 0).date}`;
        const last = runs.at(-1);
        if (last?.end === each.start && last.key === key) {
          last.end = each.end;
          last.passages.push(passage);
        } else runs.push({ ...each, key, passages: [passage] });
      }
    }
    if (seen.length === 0 && runs.length > 0) this.newNotes.add(document.id);
    seen.push(...runs);
    const sources = runs.flatMap((run) => this.join(note, run, part));
    return { sources, cutAt: reached < range.end ? reached - range.start : null };
  }

  async hasSeen(part: Part): Promise<boolean> {
    const note = await this.open(part);
    const range = note && locate(note, part);
    if (!note || !range) return false;
    const rest = without(range, [...note.seen, ...note.glimpsed]);
    return rest.every(({ start, end }) => note.text.slice(start, end).trim() === "");
  }

  /** Lines that a search gave become a source. False when the note has changed since. */
  async addSnippet(part: Part & Pick<Stretch, "isCut">): Promise<boolean> {
    const note = await this.open(part);
    const range = note && locate(note, part);
    if (!note || !range) return false;
    if (note.seen.length + note.glimpsed.length === 0) this.newNotes.add(note.document.id);
    (part.isCut.before || part.isCut.after ? note.glimpsed : note.seen).push(range);
    this.join(note, { ...range, passages: [passageAt(note.passages, range.start) ?? wholeOf(note)] }, part);
    return true;
  }

  /** A note that was only named, in a list or as a link, becomes a source too: it can be cited, and it has left. */
  async addMention(name: NoteName, line: string): Promise<void> {
    const [document] = await this.store.documents({ notes: [name] });
    if (!document) return;
    const { title, date } = document;
    const place = { heading: "", startLine: null, endLine: null, page: null };
    this.push(
      {
        id: citationName(name),
        ...nameOf(document),
        title,
        date,
        ...place,
        score: 0,
        text: line,
        ...memoryField(document),
        cited: false,
      },
      [],
    );
  }

  /** A timeline's line becomes a source of its own, unless one has it already. Its passage still counts as unseen. */
  async addLine(entry: TimelineEntry, said: TimelineLine): Promise<void> {
    const { title, date, stale } = entry;
    const { heading, line, page } = said;
    const [id, text] = [citationName(entry), attributed(said)];
    const own = this.sources.filter((source) => citationName(source) === id);
    const covers = ({ startLine, endLine }: Source): boolean => line !== null && startLine! <= line && line <= endLine!;
    if (own.some((source) => source.text.includes(text) || (source.id !== id && covers(source)))) return;
    const [document] = await this.store.documents({ notes: [entry] });
    if (!document) return;
    if (own.length === 0) this.newNotes.add(document.id);
    const place = { heading, startLine: line, endLine: line, page };
    this.push(
      {
        id,
        ...nameOf(document),
        title,
        date,
        ...place,
        score: 1,
        text,
        ...memoryField(document),
        ...(stale && { stale }),
        cited: false,
      },
      [],
    );
  }

  has(name: NoteName): boolean {
    return this.sources.some((source) => citationName(source) === citationName(name));
  }

  private join({ document, text }: Note, run: Range & { passages: StoredPassage[] }, part: Part): Source[] {
    const written = text.slice(run.start, run.end);
    const start = run.start + /^(?:[ \t]*\n)*/.exec(written)![0].length;
    const end = run.start + written.trimEnd().length;
    // Between two stretches that were shown there may be no more than a heading, which their sources carry.
    if (
      text
        .slice(start, end)
        .replace(/^#+ .*/gm, "")
        .trim() === "" &&
      this.has(document)
    )
      return [];
    const [passage] = run.passages as [StoredPassage];
    const lineAt = (at: number): number | null => passage.startLine && text.slice(0, at).split("\n").length;
    const place = { start, end, startLine: lineAt(start), endLine: lineAt(end) };
    // What was asked for by name has no rank, and scores in full, as the files of `--from` do.
    const hit = hitOf(document, { ...passage, ...place }, text, part.score ?? 1);
    const source = { ...hit, ...(part.stale && { stale: part.stale }), cited: false };
    this.push(
      source,
      run.passages.map(({ id }) => id),
    );
    return [source];
  }

  private push(source: Source, passageIds: number[]): void {
    this.shown.push({ source, passageIds });
    this.sources.push(source);
  }

  private async open(name: NoteName): Promise<Note | undefined> {
    const [document] = await this.store.documents({ notes: [name] });
    if (!document) return undefined;
    const known = this.notes.get(document.id);
    if (known?.document.hash === document.hash) return known;
    const text = (await this.store.texts([document.id])).get(document.id) ?? "";
    const note: Note = { document, text, passages: await this.store.passagesOf(document.id), seen: [], glimpsed: [] };
    for (const { source, passageIds } of this.first) {
      if (citationName(source) !== citationName(document)) continue;
      const own = note.passages.filter(({ id }) => passageIds.includes(id));
      const range =
        own.length > 0 ? { start: own[0]!.start, end: own.at(-1)!.end } : locate(note, { ...source, id: undefined });
      if (range) note.seen.push(range);
    }
    this.notes.set(document.id, note);
    return note;
  }
}
