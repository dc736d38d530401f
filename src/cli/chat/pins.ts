/** `@note` in a chat: it pins that note to the conversation, and completes as it is typed. */

import { citationName } from "../../document/citations.ts";
import { toBrainError } from "../../errors.ts";
import { fold } from "../../language/fold.ts";
import { oneLine } from "../text.ts";
import type { Suggestion } from "./prompt.ts";
import type { ChatSession } from "./session.ts";

type Offered = { name: string; title: string; folded: string; fileName: string };

/** A name with spaces stands in quotation marks or as a wikilink. The `@` of a mail address follows no space. */
const MENTION = /(?<!\S)@(?:"([^"\n]+)"|(\[\[[^\n]+?\]\])|([^\s"]*[^\s".,;:!?)]))/g;
const MOST_SUGGESTIONS = 8;

export function describePins(pinned: string[] | undefined): string {
  return pinned?.length ? `Pinned: ${oneLine(pinned.join(", "))}` : "No note is pinned.";
}

/** Pins the notes that a line mentions, and returns its question with their titles; empty when it only pins. */
export async function takePins(line: string, chat: ChatSession, say: (text: string) => void): Promise<string> {
  const { service, options } = chat;
  const mentions = [...line.matchAll(MENTION)];
  const isOnlyPins = line.replace(MENTION, "").trim() === "";
  const titles = new Map<string, string>();
  const pinned = new Set(options.pinned);
  for (const [mention, quoted, link, bare] of mentions) {
    try {
      const note = await service.reading.get((quoted ?? link ?? bare)!, { collections: options.collections });
      // The question may go to a remote model, so a private note is called only what the user typed.
      const isOpen = await service.reading.isOpen(note);
      titles.set(mention, isOpen ? note.title : (quoted ?? link ?? bare)!);
      pinned.add(citationName(note));
    } catch (error) {
      // In a question, "@maria" may well be a person.
      if (toBrainError(error).code !== "not-found" || isOnlyPins || !bare) throw error;
      service.notify({ type: "info", message: `No note is called "${bare}", so it is not pinned.` });
    }
  }
  if (titles.size === 0) return line;
  options.pinned = [...pinned];
  say(`${describePins(options.pinned)}. /unpin undoes that.`);
  return isOnlyPins ? "" : line.replace(MENTION, (mention) => titles.get(mention) ?? mention);
}

/** The notes are listed when the first `@` is typed, and `onLoad` is called once they are there. */
export function noteSuggester({ service, options }: ChatSession, onLoad: () => void): (text: string) => Suggestion[] {
  let notes: Offered[] = [];
  let loadedFor: string | undefined;
  async function load(): Promise<void> {
    const { files } = await service.reading.files({ collections: options.collections, sort: "date" });
    notes = files.map((file) => {
      const [name, fileName] = [citationName(file), fold(file.path.slice(file.path.lastIndexOf("/") + 1))];
      return { name, title: file.title, folded: fold(`${name} ${file.title}`), fileName };
    });
    onLoad();
  }
  return (text) => {
    const [, before, typed] = /^(|.*\s)@("[^"]*|[^\s"]*)$/s.exec(text) ?? [];
    if (typed === undefined) return [];
    if (loadedFor !== String(options.collections)) {
      loadedFor = String(options.collections);
      // With no list there are no suggestions, and pinning says what is wrong.
      load().catch(() => undefined);
    }
    const wanted = fold(typed.replace(/^"/, ""));
    const matching = notes.filter(({ folded }) => folded.includes(wanted));
    const begins = matching.filter(({ fileName }) => fileName.startsWith(wanted)).slice(0, MOST_SUGGESTIONS);
    return [...new Set([...begins, ...matching.slice(0, MOST_SUGGESTIONS)])]
      .slice(0, MOST_SUGGESTIONS)
      .map(({ name, title }) => {
        const written = name.includes(" ") ? `"${oneLine(name)}"` : oneLine(name);
        return { text: `${before}@${written}`, label: oneLine(name), about: oneLine(title) };
      });
  };
}
