/** The pane beside the page, which shows one note's text or its neighbourhood. */

import type { ComponentChildren, VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { citationName } from "../../document/citations.ts";
import { memoryWords } from "../../document/memory-mark.ts";
import type { Around, NoteText as Excerpt } from "../shapes.ts";
import { amend, closeSource, go, type Place, sourceAt, visits } from "./address.ts";
import { api, filesNamed, type NoteName, notePath } from "./api.ts";
import { documentChanges, noteChanged } from "./changes.ts";
import { codeOf } from "./failures.ts";
import { Neighbourhood } from "./graph.tsx";
import { Items } from "./lists.tsx";
import { type Located, lineAt, locate } from "./locate.ts";
import { isMarkdown, NoteText } from "./note-text.tsx";
import { Sender } from "./senders.ts";
import { useLoaded, useStore } from "./state.ts";
import { Thread } from "./thread.tsx";
import { counted, IconButton, joined, Link, Problem, Remark } from "./ui.tsx";

const GONE = "This note cannot be opened: it was deleted or moved, or is private now.";

export function placeName({ startLine, endLine, page }: Omit<Place, keyof NoteName>): string {
  if (page) return `page ${page}`;
  if (!startLine) return "";
  return startLine === (endLine ?? startLine) ? `line ${startLine}` : `lines ${startLine}–${endLine}`;
}

type Read = { note: Excerpt; passage?: Excerpt | null; from: number };

/** The note, and the passage wherever it stands now. `from` is where the page in question starts. */
async function read(place: Place, signal: AbortSignal): Promise<Read> {
  const part = (path: string): Promise<Excerpt | null> =>
    api<Excerpt>("GET", path, { signal }).catch((error) =>
      ["not-found", "usage"].includes(codeOf(error)) ? null : Promise.reject(error),
    );
  const note = await api<Excerpt>("GET", notePath("documents", place), { signal });
  const passage = place.id ? await part(`passages/${encodeURIComponent(place.id)}`) : undefined;
  const number = passage?.page ?? place.page;
  const page = number ? await part(`${notePath("documents", place)}?page=${number}`) : null;
  return {
    note,
    passage: passage === undefined && page ? page : passage,
    from: page ? note.text.indexOf(page.text) : 0,
  };
}

function Lost({ lost, quote }: Pick<Located, "lost"> & Pick<Place, "quote">): VNode | null {
  if (!lost) return null;
  return (
    <p class="notice" role="status">
      {lost === "passage" && "The note has changed, and no longer contains that passage."}
      {lost === "wording" && "The note has changed. The closest words are marked; it used to say: "}
      {lost === "quote" && "The note no longer contains these words: "}
      {lost !== "passage" && <q dir="auto">{quote}</q>}
    </p>
  );
}

function Links({ note }: { note: NoteName }): VNode {
  const { value, error, reload } = useLoaded(null, (signal) => api<Around>("GET", notePath("links", note), { signal }));
  return value ? (
    <Neighbourhood around={value} />
  ) : (
    <Problem error={codeOf(error) === "not-found" ? null : error} retry={reload} />
  );
}

/** Links are resolved by the server, which knows the rules of Obsidian and the others, and what this token may see. */
async function follow(from: NoteName, written: string): Promise<string | null> {
  const [, target = "", anchor] = /^([^#^]*)#?(.*)$/s.exec(written)!.map((part) => part.trim());
  const links = target ? (await api<Around>("GET", notePath("links", from))).links : [];
  const note = target ? links.find(({ targets }) => targets.includes(target)) : from;
  if (!note) return `“${target}” leads to no note that you can read.`;
  go(sourceAt({ collection: note.collection, path: note.path, item: note.item, anchor }));
  return null;
}

function Heading({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <header>
      <div>
        <h2 dir="auto">{title}</h2>
        <p>{children}</p>
      </div>
      <IconButton icon="close" label="Close the source" onClick={closeSource} />
    </header>
  );
}

function Source({ place }: { place: Place }): VNode {
  const { collection, path, item, tab = "" } = place;
  const version = [useStore(visits), useStore(documentChanges)];
  const { value, error, reload } = useLoaded(version, (signal) => read(place, signal));
  const [linkFailure, setLinkFailure] = useState<unknown>(null);
  const body = useRef<HTMLElement>(null);
  const located = useMemo(
    () => value && locate(value.note.text, { ...place, passage: value.passage, from: value.from }),
    [value],
  );
  const isOutdated = codeOf(error) === "not-found" || value?.passage === null || located?.lost !== undefined;
  useEffect(() => void (isOutdated && noteChanged()), [isOutdated]);
  useLayoutEffect(() => {
    const found =
      ["mark", ".passage, .shaded", "[aria-current]"].map((each) => body.current!.querySelector(each)).find(Boolean) ??
      null;
    const isTall = found !== null && found.getBoundingClientRect().height > body.current!.clientHeight;
    if (found) found.scrollIntoView({ block: isTall ? "start" : "center", inline: "nearest" });
    else body.current!.scrollTo({ top: 0 });
  }, [located, tab]);

  const noteLink = (target: string, children: ComponentChildren): VNode => (
    <button
      type="button"
      class="wikilink"
      title={target}
      onClick={() => follow(place, target).then(setLinkFailure, setLinkFailure)}
    >
      {children}
    </button>
  );
  const shade = value?.note.startLine ? located?.shade : null;
  const lines = shade && {
    startLine: lineAt(value!.note.text, shade.start),
    endLine: lineAt(value!.note.text, shade.end),
  };
  const where =
    located && (located.shade || !located.lost) && placeName(lines ?? { page: value?.passage?.page ?? place.page });
  const thread = value?.note.thread;
  const tabs = { "": "Text", ...(isMarkdown(path) && { written: "As written" }), links: "Links" };
  return (
    <>
      <Heading title={value?.note.title ?? path}>
        <Sender note={place} />
        {joined(
          value && memoryWords(value.note),
          item && value?.note.date,
          `${collection}/${path}`,
          where,
          thread && `in a thread of ${thread.length}`,
        )}
      </Heading>
      <div class="tabs">
        {Object.entries(tabs).map(([name, label]) => (
          <button key={name} type="button" aria-pressed={name === tab} onClick={() => amend({ tab: name })}>
            {label}
          </button>
        ))}
        {item && <Link to={sourceAt({ collection, path })}>All items of the file</Link>}
      </div>
      <div class="source-notices">
        {codeOf(error) === "not-found" ? <Problem error={GONE} /> : <Problem error={error} retry={reload} />}
        <Problem error={linkFailure} />
        {value?.note.stale && <Remark>Its origin cannot be reached, so it is shown as it was last read.</Remark>}
        {tab !== "links" && <Lost lost={located?.lost} quote={place.quote} />}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, also by keyboard. */}
      <section class="source-body" ref={body} tabIndex={0} aria-label="The note">
        {tab === "links" ? (
          <Links key={String(version)} note={place} />
        ) : (
          located && (
            <Thread note={value!.note}>
              <NoteText
                {...located}
                path={path}
                item={item}
                text={value!.note.text}
                asWritten={tab === "written"}
                noteLink={noteLink}
              />
            </Thread>
          )
        )}
      </section>
    </>
  );
}

/** A whole file may be a file of many, whose text could be that of 100,000 messages. It is shown as a list instead. */
function WholeFile({ place }: { place: Place }): VNode {
  const { value, error, reload } = useLoaded([useStore(visits), useStore(documentChanges)], (signal) =>
    filesNamed([place], {}, signal),
  );
  const count = value?.[0]?.itemCount;
  if (value && !count) return <Source place={place} />;
  return (
    <>
      <Heading title={value?.[0]?.title ?? place.path}>
        {joined(citationName(place), count !== undefined && `${counted(count, "item")}, newest first`)}
      </Heading>
      <div class="source-notices">
        <Problem error={error} retry={reload} />
      </div>
      {count && (
        <section class="source-body" aria-label="Its items">
          <Items file={place} />
        </section>
      )}
    </>
  );
}

export function SourcePane({ place }: { place: Place }): VNode {
  const pane = useRef<HTMLElement>(null);
  // Read while rendering, before the screen behind a phone's pane turns inert and loses its focus.
  const opener = useRef<Element | null>(null);
  if (!pane.current?.contains(document.activeElement) && document.activeElement !== document.body)
    opener.current = document.activeElement;
  const key = JSON.stringify({ ...place, tab: undefined });
  const Shown = place.item || place.id || place.startLine || place.page ? Source : WholeFile;
  useLayoutEffect(() => pane.current!.focus(), [key]);
  useEffect(
    () => () => {
      requestAnimationFrame(
        () =>
          document.activeElement === document.body &&
          (opener.current as HTMLElement | null)?.focus({ preventScroll: true }),
      );
    },
    [],
  );
  return (
    <aside class="source" aria-label="Source" tabIndex={-1} ref={pane}>
      <Shown key={key} place={place} />
    </aside>
  );
}
