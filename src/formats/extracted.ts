/** What every format's parser is given, and what it makes of a document. */

import type { BlockText, Structure } from "../document/blocks.ts";
import type { MailFacts } from "../document/mail.ts";
import type { NoteFacts } from "../document/note.ts";
import type { Limits } from "./unreadable.ts";

export type ReadOptions = {
  /** In lower case, without the dot. */
  extension: string;
  limits: Limits;
  /** The character set that a server declared. */
  charset?: string;
  /** Those of `ALL_FORMATS` that may be read as attachments. Default: all. */
  formats?: string[];
  /** Where its file is, for a chat that takes names from the files around it. An upload or an attachment has none. */
  location?: string;
  /** How many documents this one lies inside, as an attachment or an inserted part. */
  depth?: number;
  /** A large mailbox is streamed from this file, and its bytes are not given. */
  file?: string;
  /** Where in `file` to begin, in bytes. */
  from?: number;
  /** What the same parser made of this note before it was edited. It only saves time, and its blocks are used up. */
  earlier?: BlockText;
  /** Called after each message or note of a file that has many. The limit on time then begins anew. */
  onEntry?(): void;
};

/** `extract` reads a document that lies inside this one, or this one as another format. */
export type ExtractOptions = ReadOptions & { extract(bytes: Uint8Array, options: ReadOptions): Promise<Extracted> };

export type Extracted = Partial<NoteFacts> &
  Structure & {
    text: string;
    /** Line N of `text` is line N of the file. */
    hasLines: boolean;
    /** `text` with spaces in place of what is not to be searched, such as comments. */
    searchable?: string;
    /** Labels that are not among its tags but count for privacy, such as a mail's or an attachment's. */
    marks?: string[];
    /** What the file says outside its text, where a mark counts too: comments, page headers and properties. */
    asides?: string[];
    /** What of it was not read. It follows the file's name: "a.epub lacks chapters that it lists". */
    unread?: string;
    mail?: MailFacts;
    /** The pages, from 1, that are pictures with next to no text. */
    scannedPages?: number[];
  };

export type TextParser = (text: string, options: ExtractOptions) => Extracted;
export type BinaryParser = (bytes: Uint8Array, options: ExtractOptions) => Extracted | Promise<Extracted>;
