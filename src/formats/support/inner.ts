/** Documents inside a document: attachments, and the parts that Word inserts. They are read in the same worker. */

import type { Extracted, ExtractOptions } from "../extracted.ts";
import { ALL_FORMATS, extensionOf, extensionOfMediaType, formatName, formatOf, WHATSAPP } from "../formats.ts";
import type { Writer } from "../model/writer.ts";
import { chooseExtension } from "../sniff.ts";
import { Unreadable, unreadParts } from "../unreadable.ts";

export type InnerFile = { name: string; mediaType?: string; bytes: Uint8Array };

const DEEPEST = 4;

/** Writes inner documents, and remembers which could not be read and how they are marked. */
export class InnerDocuments {
  private readonly problems: string[] = [];
  private readonly marks = new Set<string>();
  private readonly asides: string[] = [];
  private lastCalendar = "";
  private isPrivate = false;

  constructor(
    private readonly writer: Writer,
    private readonly options: ExtractOptions,
  ) {}

  /** Under its name, if attachments of its format may be read. */
  async attach(file: InnerFile): Promise<void> {
    const { formats = ALL_FORMATS } = this.options;
    if (formats.includes("attachments")) await this.write(file, file.name || "Attachment", formats);
  }

  /** What is no document, such as a photograph, is passed over. */
  async write({ name, mediaType = "", bytes }: InnerFile, heading = "", allowed = ALL_FORMATS): Promise<void> {
    const { limits, formats, depth = 0 } = this.options;
    const own = extensionOf(name);
    const named = formatOf(own) ? own : (extensionOfMediaType(mediaType) ?? own);
    const extension = chooseExtension(mediaType === "text/plain" && !formatOf(named) ? "txt" : named, bytes);
    if (!allowed.includes(extension === WHATSAPP ? "txt" : formatName(extension)!) || bytes.length === 0) return;
    try {
      if (depth >= DEEPEST) throw new Unreadable("past-limit", "lies inside too many others");
      const inner = await this.options.extract(bytes, { extension, limits, formats, depth: depth + 1 });
      this.mark(inner);
      if (inner.scannedPages?.length) this.fail(name, "has scanned pages");
      else if (inner.unread) this.fail(name, inner.unread);
      // Google sends an invitation twice: as a part of the message, and as a file.
      if (extension === "ics" && inner.text === this.lastCalendar) return;
      if (extension === "ics") this.lastCalendar = inner.text;
      if (inner.text.trim() !== "") this.writer.include(inner, heading);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.fail(name, error.reason);
    }
  }

  /** The file is one document, so the marks of any part are those of the whole. */
  mark({ private: isPrivate, tags = [], marks = [], asides = [] }: Partial<Extracted>): void {
    this.isPrivate ||= isPrivate === true;
    for (const mark of [...tags, ...marks]) this.marks.add(mark);
    for (const aside of asides) this.asides.push(aside);
  }

  fail(name: string, reason: string): void {
    this.problems.push(`${name} ${reason}`);
  }

  /** For `Writer.finish`. */
  facts(): Pick<Extracted, "private" | "marks" | "asides" | "unread"> {
    return { private: this.isPrivate, marks: [...this.marks], asides: this.asides, unread: unreadParts(this.problems) };
  }
}
