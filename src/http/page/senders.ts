/** Who sent a message. Hits, citations and timelines do not say, so all that are on screen are looked up together. */
import { citationName } from "../../document/citations.ts";
import { filesNamed, type NoteName } from "./api.ts";
import { Store, useStore } from "./state.ts";

/** So that the address stays short enough for a proxy. */
const AT_ONCE = 25;
/** A message that is a file of its own, as in a Maildir. */
const MAIL_FILE = /\.(?:emlx?|msg)$|(?:^|\/)(?:cur|new)\/\d+\.[^/]+$/i;

/** Empty for a document that has none. */
const senders = new Store(new Map<string, string>());
const asked = new Set<string>();
const waiting: NoteName[] = [];

async function lookUp(): Promise<void> {
  while (waiting.length > 0) {
    const notes = waiting.splice(0, AT_ONCE);
    try {
      for (const file of await filesNamed(notes, { items: "true", fields: "from" }))
        senders.value.set(citationName(file), file.fields?.from?.[0] ?? "");
      senders.set(senders.value);
    } catch {
      // The subject and the date are shown all the same, and the next screen asks again.
      for (const note of notes) asked.delete(citationName(note));
    }
  }
}

/** Without the address, where there is a name. */
export function senderName(from = ""): string {
  return from.replace(/ <[^<>]*>$/, "");
}

/** Empty until it is known, and for whatever is not mail. */
export function useSender(note: NoteName): string {
  const [known, name] = [useStore(senders), citationName(note)];
  if ((note.item || MAIL_FILE.test(note.path)) && !asked.has(name)) {
    asked.add(name);
    if (waiting.push(note) === 1) setTimeout(lookUp);
  }
  return senderName(known.get(name));
}

/** As text, for the lines that describe a note: the sender and a separator, or nothing. */
export function Sender({ note }: { note: NoteName }): string {
  const sender = useSender(note);
  return sender && `${sender} · `;
}
