/** EPUB: the chapters in reading order. */

import type { Extracted, ExtractOptions } from "./extracted.ts";
import { decodeMarkup } from "./html.ts";
import { collapse } from "./model/marks.ts";
import { Writer } from "./model/writer.ts";
import { Archive, resolvePart } from "./support/archive.ts";
import { applyStyleSheets } from "./support/css.ts";
import { writeHtml } from "./support/html-writer.ts";
import { findAll, parseHtml, textOf } from "./support/tree.ts";
import { Unreadable } from "./unreadable.ts";

export async function parse(bytes: Uint8Array, { limits }: ExtractOptions): Promise<Extracted> {
  const archive = new Archive(bytes, limits);
  const root = findAll(await archive.xml("META-INF/container.xml"), "rootfile")[0]?.attributes["full-path"];
  const book = await archive.xml(root);
  if (!root || !book) throw new Error("it has no list of contents");
  const encrypted = findAll(await archive.xml("META-INF/encryption.xml"), "CipherReference");
  // Books without any lock scramble their fonts this way too.
  if (encrypted.some(({ attributes }) => /\.x?html?$/i.test(attributes.URI ?? "")))
    throw new Unreadable("locked", "is locked by DRM");
  const items = new Map(findAll(book, "item").map(({ attributes }) => [attributes.id, attributes]));
  const missing: string[] = [];
  const writer = new Writer(limits);
  for (const id of new Set(findAll(book, "itemref").map(({ attributes }) => attributes.idref))) {
    const { href = "", properties = "" } = items.get(id) ?? {};
    const chapter = archive.bytes(resolvePart(root, href));
    if (!chapter) missing.push(href || String(id));
    if (!chapter || properties.split(" ").includes("nav")) continue;
    const page = parseHtml(await decodeMarkup(chapter), limits);
    const sheets = findAll(page, "link").map(({ attributes }) =>
      archive.bytes(resolvePart(resolvePart(root, href), attributes.href ?? "")),
    );
    applyStyleSheets(page, sheets.map((sheet) => new TextDecoder().decode(sheet)).join("\n"));
    writeHtml(page, writer);
  }
  const author = findAll(book, "creator").map((each) => collapse(textOf(each)));
  return writer.finish({
    title: collapse(textOf(findAll(book, "title")[0])),
    fields: author.length > 0 ? { author } : {},
    unread: missing.length > 0 ? `lacks chapters that it lists (${missing.slice(0, 3).join(", ")})` : undefined,
  });
}
