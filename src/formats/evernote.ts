/** Evernote's export, note by note, with the documents attached to each. Only one note is in memory at a time. */
import { findDate } from "../language/dates.ts";
import { decodeText } from "./decode.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import { collapse, tick } from "./model/marks.ts";
import { piecesOf, writeEntries } from "./support/entries.ts";
import { writeHtml } from "./support/html-writer.ts";
import { child, type Element, elementsOf, findAll, parseHtml, textOf, treeParser } from "./support/tree.ts";

export async function parse(bytes: Uint8Array, options: ExtractOptions): Promise<Extracted> {
  const tags = new Set<string>();
  const notes = await writeEntries(notesOf(bytes, options), "note", options, async (note, writer, inner) => {
    const field = (parent: Element, ...path: string[]): string => collapse(textOf(child(parent, ...path)));
    const own = elementsOf(note, "tag").map((tag) => collapse(textOf(tag)));
    for (const tag of own) tags.add(tag);
    const resources = elementsOf(note, "resource");
    const names = resources.map((each) => field(each, "resource-attributes", "file-name"));
    writer.entry(field(note, "title"), findDate(field(note, "created")), own);
    writer.ticksAreTasks = true;
    const content = parseHtml(textOf(child(note, "content")), options.limits);
    // Where its tasks stand, a note has a notice for older apps.
    for (const notice of findAll(content, ({ attributes }) => /--en-task-group:\s*true/.test(attributes.style ?? "")))
      notice.children = [];
    writeHtml(content, writer);
    for (const task of elementsOf(note, "task")) {
      const due = localDay(field(task, "dueDate"), field(task, "timeZone"));
      writer.item(
        0,
        "-",
        `${tick(field(task, "taskStatus") === "completed")}${field(task, "title")}${due ? ` (due: ${due})` : ""}`,
      );
    }
    const facts = { Tags: own, Source: [field(note, "note-attributes", "source-url")], Attachments: names };
    for (const [name, values] of Object.entries(facts))
      if (values.some(Boolean)) writer.paragraph(`${name}: ${values.filter(Boolean).join(", ")}`);
    for (const [at, resource] of resources.entries()) {
      const data = new Uint8Array(Buffer.from(textOf(child(resource, "data")), "base64"));
      await inner.attach({ name: names[at]!, mediaType: field(resource, "mime"), bytes: data });
    }
  });
  // The file has the tags of all its notes, so that one with a private tag keeps it private.
  return { ...notes, tags: [...tags] };
}

async function* notesOf(bytes: Uint8Array, options: ExtractOptions): AsyncGenerator<Element> {
  const ready: Element[] = [];
  const { parser, root } = treeParser(options.limits, true, (each) => each.name === "note" && ready.push(each) > 0);
  const decoder = new TextDecoder();
  for await (const piece of piecesOf(bytes, options)) {
    parser.write(options.file ? decoder.decode(piece, { stream: true }) : await decodeText(piece));
    yield* ready.splice(0);
  }
  parser.end();
  yield* ready;
  if (!child(root, "en-export")) throw new Error("it has no notes");
}

/** The day of a moment such as `20240628T215959Z`, where the task was made. */
function localDay(moment: string, timeZone: string): string | null {
  try {
    const time = new Date(moment.replace(/^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)/, "$1-$2-$3T$4:$5:"));
    return new Intl.DateTimeFormat("sv", { timeZone: timeZone || "UTC" }).format(time);
  } catch {
    return findDate(moment);
  }
}
