/** A label is no part of a message's text, so one mailbox may have it and another not. For privacy it counts for every copy. */

import type { Mail } from "./related.ts";

function ownMarks({ tags, marks = [], mail }: Mail): string[] {
  return [...tags, ...marks].filter((each) => !mail.shared?.includes(each));
}

/** Those of these messages whose marks change, with their new ones. */
export function shareMarks(messages: Mail[]): Map<Mail, Mail> {
  const changed = new Map<Mail, Mail>();
  for (const copies of Map.groupBy(messages, ({ mail }) => mail.id).values()) {
    const all = new Set(copies.length > 1 ? copies.flatMap(ownMarks) : []);
    for (const copy of copies.length > 1 ? copies : []) {
      const own = ownMarks(copy);
      const shared = [...all.difference(new Set(own))].sort();
      if (!Bun.deepEquals(shared, copy.mail.shared ?? []))
        changed.set(copy, { ...copy, marks: [...new Set([...own, ...shared])], mail: { ...copy.mail, shared } });
    }
  }
  return changed;
}
