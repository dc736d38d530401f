/** Evernote's export, note by note, with the documents attached to each. Only one note is in memory at a time. */
import { findDate } from "../language/dates.ts";
import { decodeText } from "./decode.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import { type Item, piecesOf } from "./items.ts";
import { collapse, tick } from "./model/marks.ts";
import { Writer } from "./model/writer.ts";
import { writeHtml } from "./support/html-writer.ts";
import { InnerDocuments } from "./support/inner.ts";
import { child, type Element, elementsOf, findAll, parseHtml, textOf, treeParser } from "./support/tree.ts";

function field(parent: Element, ...path: string[]): string {
  return collapse(textOf(child(parent, ...path)));
}

export async function* split(bytes: Uint8Array, options: ExtractOptions): AsyncGenerator<Item> {
  for await (const note of notesOf(bytes, options))
    yield {
      key: () => field(note, "guid") || `${field(note, "created")} ${field(note, "title")}`,
      source: textOf(note),
      parse: () => parseNote(note, options),
    };
}

async function parseNote(note: Element, options: ExtractOptions): Promise<Extracted> {
  const writer = new Writer(options.limits);
  const inner = new InnerDocuments(writer, options);
  const own = elementsOf(note, "tag").map((tag) => collapse(textOf(tag)));
  const resources = elementsOf(note, "resource");
  const names = resources.map((each) => field(each, "resource-attributes", "file-name"));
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
  return writer.finish({
    ...inner.facts(),
    title: field(note, "title"),
    date: findDate(field(note, "created")),
    tags: own,
  });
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
