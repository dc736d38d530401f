/** `brain find`: keys in, scenes out. A key is drawn at once, and its results when the search thread has them. */

import { toBrainError } from "../../errors.ts";
import { Thread } from "../../platform/thread.ts";
import type { SearchOptions } from "../../requests.ts";
import type { Config } from "../../settings/config.ts";
import { portable } from "../../settings/config.ts";
import type { Hit, SearchResult } from "../../types.ts";
import { edit, lineOf } from "../chat/line.ts";
import { nameOf } from "../hits.ts";
import { FULL_SCREEN, type Key, Keyboard } from "../keyboard.ts";
import { columns, STDERR, screenRows, writeAll } from "../streams.ts";
import type { FinderCalls } from "./finder.worker.ts";
import { listHeight, type Scene, type Size, sceneRows } from "./screen.ts";

/** `hits` are the marked notes, or else the chosen one, with `startLine` at the match. */
export type Choice = { action: "enter" | "print" | "ask" | "quit" | "interrupt"; hits: Hit[] };

export type FinderOptions = {
  words: string;
  filters: SearchOptions;
  /** Those that Ctrl+T steps through. */
  collections: string[];
  /** Whether the index has vectors, to search by once typing pauses. */
  byMeaning: boolean;
  verb: string;
};

const WORKER = "cli/find/finder.worker.ts";
/** Passages for the first results. More are fetched when the choice nears their end. */
const FIRST_PAGE = 28;
const PAUSE_MS = 350;
const ENDINGS: Record<string, Choice["action"]> = {
  ...{ return: "enter", "ctrl+y": "print", "ctrl+a": "ask" },
  ...{ escape: "quit", closed: "quit", "ctrl+c": "interrupt" },
};

function screenSize(): Size {
  return { width: Math.max(10, columns(STDERR) - 1), height: screenRows(STDERR) };
}

class Finder implements Disposable {
  private readonly scene: Scene;
  private readonly thread = new Thread<FinderCalls>(WORKER);
  private top = 0;
  private limit = FIRST_PAGE;
  private collection: string | undefined;
  private sort: SearchOptions["sort"];
  /** Rises with each change that needs a search. Results of an earlier one are out of date. */
  private wanted = 0;
  private searching: Promise<void> | null = null;
  private viewing: Promise<void> | null = null;
  private keepsChoice = false;
  private pause: Timer | undefined;
  private onScreen: string[] = [];
  private isOpen = true;

  constructor(
    private readonly config: Config,
    private readonly options: FinderOptions,
  ) {
    this.sort = options.filters.sort;
    const blank = { query: "", hits: [], more: false, selected: 0, view: null, scrolled: 0, status: "searching" };
    this.scene = { ...blank, line: lineOf(""), marked: new Map(), verb: options.verb };
    this.type({ name: "text", text: options.words });
    this.search();
  }

  /** On a thread of its own, since walking a large folder would hold up the first searches. */
  async catchUp(): Promise<void> {
    await this.searching;
    using thread = new Thread<FinderCalls>(WORKER);
    if (await thread.call("catchUp", [portable(this.config), this.options.filters]).catch(() => false))
      this.search(true);
  }

  press(key: Key): void {
    const { scene } = this;
    const page = listHeight(screenSize());
    const step = { up: -1, "ctrl+p": -1, down: 1, "ctrl+n": 1, pageup: -page, pagedown: page }[key.name];
    if (step) this.select(scene.selected + step);
    else if (key.name === "tab") this.mark();
    else if (/^(?:ctrl|alt)\+(?:up|down)$/.test(key.name)) this.scroll(key.name.endsWith("up") ? -3 : 3);
    else if (key.name === "resize" || key.name === "ctrl+l") this.onScreen = [];
    else if (key.name === "ctrl+t") {
      const { collections } = this.options;
      this.collection = collections[collections.indexOf(this.collection ?? "") + 1];
      this.search();
    } else if (key.name === "ctrl+o") {
      this.sort = this.sort === "date" ? "relevance" : "date";
      this.search();
    } else if (this.type(key)) this.search();
  }

  /** Waits for the results of what has been typed, so that a quick Enter takes the note that was meant. */
  async chosen(): Promise<Hit[]> {
    await this.searching;
    const { marked, hits, selected, query } = this.scene;
    const chosen = marked.size > 0 ? [...marked.values()] : hits.slice(selected, selected + 1);
    const atMatch = async (hit: Hit): Promise<Hit> =>
      hit.startLine === null
        ? hit
        : { ...hit, startLine: (await this.thread.call("viewNote", [portable(this.config), hit, query])).line };
    return Promise.all(chosen.map(atMatch));
  }

  /** Writes only the rows that changed. */
  draw(): void {
    if (!this.isOpen) return;
    const size = screenSize();
    const { selected } = this.scene;
    this.top = Math.max(Math.min(this.top, selected), selected + 1 - listHeight(size));
    const rows = sceneRows(this.scene, this.top, size);
    const changes = rows.map((row, at) => (row === this.onScreen[at] ? "" : `\x1b[${at + 1}H${row}\x1b[K`));
    writeAll(STDERR, (this.onScreen.length === 0 ? "\x1b[2J" : "") + changes.join(""));
    this.onScreen = rows;
  }

  [Symbol.dispose](): void {
    this.isOpen = false;
    clearTimeout(this.pause);
    this.thread[Symbol.dispose]();
  }

  /** Whether the text changed. */
  private type(key: Key): boolean {
    const before = this.scene.line;
    if (key.name !== "alt+return") this.scene.line = edit(before, { ...key, text: key.text.replace(/\s+/g, " ") });
    return this.scene.line.text !== before.text;
  }

  private mark(): void {
    const { marked, hits, selected } = this.scene;
    const hit = hits[selected];
    if (hit && !marked.delete(nameOf(hit))) marked.set(nameOf(hit), hit);
    this.select(selected + 1);
  }

  private scroll(lines: number): void {
    const { view, scrolled } = this.scene;
    const match = view ? view.line - view.first : 0;
    this.scene.scrolled = Math.max(-match, Math.min(scrolled + lines, (view?.lines.length ?? 1) - 1 - match));
  }

  private select(position: number): void {
    const { scene } = this;
    scene.selected = Math.max(0, Math.min(position, scene.hits.length - 1));
    scene.scrolled = 0;
    this.preview();
    if (!scene.more || this.searching || scene.selected < scene.hits.length - 3) return;
    this.limit *= 3;
    this.search(true);
  }

  private searchOptions(retrieval: SearchOptions["retrieval"]): SearchOptions {
    const { filters } = this.options;
    const collections = this.collection ? [this.collection] : filters.collections;
    return { ...filters, collections, retrieval, sort: this.sort, limit: this.limit };
  }

  /** One search runs at a time. Keys that come meanwhile are answered together by the next. */
  private search(keepsChoice = false): void {
    if (!this.isOpen) return;
    this.wanted++;
    this.keepsChoice = keepsChoice && (this.keepsChoice || !this.searching);
    if (!keepsChoice) this.limit = FIRST_PAGE;
    clearTimeout(this.pause);
    this.searching ??= (async () => {
      for (let served = -1; served !== this.wanted; ) {
        served = this.wanted;
        const typed = this.scene.line.text;
        await this.thread.call("findNotes", [portable(this.config), typed, this.searchOptions("keyword")]).then(
          (result) => this.show(result, this.keepsChoice),
          (error) => this.fail(error),
        );
      }
      this.searching = null;
      if (this.options.byMeaning && this.scene.line.text.trim()) this.pause = setTimeout(() => this.refine(), PAUSE_MS);
    })();
  }

  /** Adds what only meaning finds. Where the model cannot be had, the keywords' results stand. */
  private async refine(): Promise<void> {
    const { wanted, scene } = this;
    const result = await this.thread
      .call("findNotes", [portable(this.config), scene.line.text, this.searchOptions("hybrid")])
      .catch(() => null);
    if (result && wanted === this.wanted) this.show(result, true);
  }

  /** With `keepsChoice` the notes down to the chosen one stay put, so that Enter never takes one that has just slid in. */
  private show({ hits, query, corrected, more }: SearchResult, keepsChoice: boolean): void {
    const { scene } = this;
    const kept = keepsChoice ? scene.hits.slice(0, scene.selected + 1) : [];
    const names = new Set(kept.map(nameOf));
    const order = this.sort === "date" || query.trim() === "" ? "newest first" : "best first";
    const within = this.collection ?? this.options.filters.collections?.join(", ") ?? "all collections";
    Object.assign(scene, {
      hits: [...kept, ...hits.filter((hit) => !names.has(nameOf(hit)))],
      more: more === true,
      query: corrected ?? query,
      status: [within, order, ...(corrected ? [`searched for "${corrected}"`] : [])].join(" · "),
      ...(kept.length === 0 && { selected: 0, scrolled: 0 }),
    });
    this.preview();
    this.draw();
  }

  private fail(error: unknown): void {
    Object.assign(this.scene, { hits: [], more: false, selected: 0, view: null, status: toBrainError(error).message });
    this.draw();
  }

  private preview(): void {
    const { scene } = this;
    if (scene.hits.length === 0) scene.view = null;
    if (scene.hits.length === 0 || this.viewing) return;
    this.viewing = (async () => {
      for (
        let shown: Hit | undefined, hit = scene.hits[scene.selected];
        hit && hit !== shown;
        hit = scene.hits[scene.selected]
      ) {
        const view = await this.thread.call("viewNote", [portable(this.config), hit, scene.query]).catch(() => null);
        if (scene.hits.length > 0) scene.view = view;
        shown = hit;
        this.draw();
      }
      this.viewing = null;
    })();
  }
}

export async function runFinder(config: Config, options: FinderOptions, signal: AbortSignal): Promise<Choice> {
  using keyboard = new Keyboard(signal, FULL_SCREEN);
  using finder = new Finder(config, options);
  void finder.catchUp();
  for (;;) {
    if (!keyboard.hasMore) finder.draw();
    const key = await keyboard.next();
    const action = ENDINGS[key.name];
    if (action === "quit" || action === "interrupt") return { action, hits: [] };
    if (action) {
      const { promise: gaveUp, resolve } = Promise.withResolvers<null>();
      const hits = await keyboard.cancellable((cancel) => {
        cancel.addEventListener("abort", () => resolve(null));
        return Promise.race([finder.chosen(), gaveUp]);
      });
      if (!hits) return { action: "interrupt", hits: [] };
      if (hits.length > 0) return { action, hits };
    } else if (key.name === "ctrl+z") {
      keyboard.suspend();
      finder.press({ name: "resize", text: "" });
    } else finder.press(key);
  }
}
