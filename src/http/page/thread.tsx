/** A message among the others of its thread, which are folded until they are wanted. */

import type { ComponentChildren, VNode } from "preact";
import { citationName } from "../../document/citations.ts";
import type { NoteText as Excerpt } from "../shapes.ts";
import { NoteText } from "./note-text.tsx";
import { useSender } from "./senders.ts";
import { joined } from "./ui.tsx";

type Message = NonNullable<Excerpt["thread"]>[number];

const OPENING_CHARS = 200;

function Folded({ message }: { message: Message }): VNode {
  const { path, item, title, date, text } = message;
  // Its headers are its first paragraph.
  const body = text.slice(text.indexOf("\n\n") + 1).trim();
  return (
    <details class="message">
      <summary>
        <strong dir="auto">{joined(useSender(message) || title, date)}</strong>
        <small dir="auto">{body.slice(0, OPENING_CHARS).toWellFormed()}</small>
      </summary>
      <NoteText path={path} item={item} text={text} shade={null} marks={[]} asWritten={false} />
    </details>
  );
}

/** `children` are the text of `note` itself. */
export function Thread({ note, children }: { note: Excerpt; children: ComponentChildren }): VNode {
  if (!note.thread) return <>{children}</>;
  return (
    <ol class="thread" aria-label="The thread, oldest first">
      {note.thread.map((message) =>
        citationName(message) === citationName(note) ? (
          <li class="message" aria-current="true">
            {children}
          </li>
        ) : (
          <li>
            <Folded message={message} />
          </li>
        ),
      )}
    </ol>
  );
}
