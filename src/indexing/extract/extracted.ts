/** What every format's reader is given, and what it makes of a document. */
import type { NewDocument } from "../../store/documents.ts";
import type { Outline } from "../chunk/outline.ts";
import type { Limits } from "../unreadable.ts";

export type ExtractOptions = {
  /** In lower case, without the dot. */
  extension: string;
  limits: Limits;
  /** The character set that a server declared. */
  charset?: string;
};

export type Extracted = Partial<
  Pick<NewDocument, "title" | "date" | "private" | "aliases" | "tags" | "fields" | "links">
> & {
  text: string;
  /** Line N of `text` is line N of the file. */
  hasLines: boolean;
  outline: Outline;
  /** `text` with spaces in place of what is not to be searched, such as comments. */
  searchable?: string;
};

export type TextReader = (text: string, options: ExtractOptions) => Extracted;
export type BinaryReader = (bytes: Uint8Array, options: ExtractOptions) => Extracted | Promise<Extracted>;
