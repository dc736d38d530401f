/** A conversation with an assistant, from an export or a log, and how it is written out. */

import type { Block, BlockText } from "../../document/blocks.ts";
import { parseBlocks } from "../../document/markdown.ts";
import { dayOf } from "../../language/days.ts";
import { cleanText, dropBase64 } from "../decode.ts";
import type { Extracted } from "../extracted.ts";
import { Writer } from "../model/writer.ts";
import { type Limits, Unreadable } from "../unreadable.ts";

export const USER = "User";

export type Turn = {
  speaker: string;
  /** Markdown. */
  text: string;
  /** Milliseconds since 1970. Default: that of the turn before. */
  moment?: number;
  /** What its day's heading calls it. Default: the conversation's title. */
  place?: string;
};

export type Conversation = {
  title: string;
  started?: number;
  turns: Turn[];
  fields?: Extracted["fields"];
  omitted: Omissions;
};

const MOST_NAMED = 4;

/** Counts the parts of a conversation that were not read. */
export class Omissions {
  private readonly counts = new Map<string, number>();

  add(what: string): void {
    this.counts.set(what, (this.counts.get(what) ?? 0) + 1);
  }

  /** `name` is the file's own word for it, so it may be any text. */
  unknown(kind: string, name: string): void {
    this.add(`unknown ${kind} "${name.slice(0, 40).replace(/[^\w .:/-]/g, "?")}"`);
  }

  describe(): string | undefined {
    const all = Array.from(this.counts, ([what, count]) => (count > 1 ? `${what}, ${count} times` : what));
    const more = all.length > MOST_NAMED ? [`${all.length - MOST_NAMED} more`] : [];
    if (all.length === 0) return undefined;
    return `has parts that were not read (${[...all.slice(0, MOST_NAMED), ...more].join("; ")})`;
  }
}

/** Days are those of this machine's clock, as "yesterday" is in a question. */
export function writeConversation(conversation: Conversation, limits: Limits): Extracted {
  const { title, fields, omitted } = conversation;
  const turns = conversation.turns.filter(({ text }) => text.trim() !== "");
  const started = conversation.started ?? turns.find(({ moment }) => moment)?.moment;
  const date = started ? dayOf(started) : null;
  const hasHeadings = turns.some(({ place, moment }) => place !== undefined || (moment && dayOf(moment) !== date));
  const writer = new Writer(limits);
  let [day, heading, isInSection] = [date, "", false];
  try {
    for (const turn of turns) {
      const { moment, place = title } = turn;
      if (moment) day = dayOf(moment);
      if (hasHeadings && heading !== `${place} ${day}`) {
        [heading, isInSection] = [`${place} ${day}`, false];
        writer.entry(place, day);
      }
      const { text, blocks } = turnText(turn, day);
      writer.include({ text, blocks: isInSection ? [sectionEnd(), ...blocks] : blocks });
      isInSection = blocks.some(({ kind }) => kind === "heading");
    }
  } catch (error) {
    if (!(error instanceof Unreadable) || writer.length === 0) throw error;
    omitted.add(`its end, since it ${error.reason}`);
  }
  return writer.finish({ title, date, fields, unread: omitted.describe() });
}

function turnText({ speaker, text: written }: Turn, day: string | null): BlockText {
  const said = dropBase64(cleanText(written)).trim();
  // A list, a heading or a fence must begin a line, and dashes right under the name would make a heading of it.
  const gap = /^(?!\d+[.)] )[\p{L}\p{N}/]/u.test(said) ? " " : /^[-=]+ *(?:\n|$)/.test(said) ? "\n\n" : "\n";
  const text = `${speaker}:${gap}${said}`;
  const blocks = parseBlocks(text);
  for (const block of blocks) {
    block.speaker = speaker;
    // "## Release of 2021-03-04" in a reply was still said on the reply's day.
    if (day && /\d/.test(block.name ?? "") && block.kind === "heading") block.date = day;
  }
  return { text, blocks };
}

/** A reply's own headings do not reach into the next turn. */
function sectionEnd(): Block {
  return { kind: "heading", start: 0, end: 0, textStart: 0, textEnd: 0, parent: null, level: 1, name: "" };
}
