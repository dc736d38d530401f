/** Which reader takes which files. Readers load on first use. */
import type { BinaryReader, TextReader } from "./extracted.ts";

export type Format = {
  extensions: string[];
  /** What a server calls it. */
  mediaTypes?: string[];
  /** Read only where a mask asks for it. */
  onRequest?: true;
  /** Release 1.0.0 did not read it, so a collection made then reads it only once its owner agrees. */
  isLater?: true;
  /** It may be far larger than other files, and is read as a stream. */
  isStreamed?: true;
} & (
  | { isolated?: undefined; load(): Promise<{ read: TextReader }> }
  // Its parser runs in a worker, under limits on time and memory.
  | { isolated: true; load(): Promise<{ read: BinaryReader }> }
);

const OFFICE = "application/vnd.openxmlformats-officedocument";

/** Stands in for the extension of what ChatGPT and Claude export, which is JSON of a known shape. */
export const CHAT_EXPORT = "conversations.json";

function later(extensions: string[], mediaTypes: string[], load: () => Promise<{ read: BinaryReader }>): Format {
  return { extensions, mediaTypes, isLater: true, isolated: true, load };
}

export const PLAIN: Format = { extensions: ["txt", "text"], load: () => import("./plain.ts") };

const FORMATS: Format[] = [
  PLAIN,
  {
    extensions: ["md", "markdown", "mdx", "mdown", "mkd", "qmd", "rmd"],
    mediaTypes: ["text/markdown", "text/x-markdown"],
    load: () => import("./markdown.ts"),
  },
  { extensions: ["org"], load: () => import("./org.ts") },
  { extensions: ["rst"], mediaTypes: ["text/x-rst"], load: () => import("./rst.ts") },
  {
    extensions: ["vtt", "srt"],
    mediaTypes: ["text/vtt", "application/x-subrip"],
    load: () => import("./subtitles.ts"),
  },
  { extensions: ["csv", "tsv"], mediaTypes: ["text/csv", "text/tab-separated-values"], load: () => import("./csv.ts") },
  {
    extensions: ["ipynb"],
    mediaTypes: ["application/x-ipynb+json"],
    isolated: true,
    load: () => import("./notebook.ts"),
  },
  {
    extensions: ["html", "htm", "xhtml"],
    mediaTypes: ["text/html", "application/xhtml+xml"],
    isolated: true,
    load: () => import("./html.ts"),
  },
  { extensions: ["eml"], mediaTypes: ["message/rfc822"], isolated: true, load: () => import("./mail/eml.ts") },
  { extensions: ["epub"], mediaTypes: ["application/epub+zip"], isolated: true, load: () => import("./epub.ts") },
  { extensions: ["pdf"], mediaTypes: ["application/pdf"], isolated: true, load: () => import("./pdf/pdf.ts") },
  {
    extensions: ["docx", "docm"],
    mediaTypes: [`${OFFICE}.wordprocessingml.document`],
    isolated: true,
    load: () => import("./office/word.ts"),
  },
  {
    extensions: ["pptx", "pptm"],
    mediaTypes: [`${OFFICE}.presentationml.presentation`],
    isolated: true,
    load: () => import("./office/powerpoint.ts"),
  },
  {
    extensions: ["xlsx", "xlsm"],
    mediaTypes: [`${OFFICE}.spreadsheetml.sheet`],
    isolated: true,
    load: () => import("./office/excel.ts"),
  },
  later(["emlx", "mht", "mhtml"], ["multipart/related"], () => import("./mail/eml.ts")),
  { ...later(["mbox", "mbx"], ["application/mbox"], () => import("./mail/mbox.ts")), isStreamed: true },
  later(["msg"], ["application/vnd.ms-outlook"], () => import("./mail/msg.ts")),
  { ...later(["enex"], ["application/enex+xml"], () => import("./evernote.ts")), isStreamed: true },
  later(["canvas"], [], () => import("./canvas.ts")),
  { ...later([CHAT_EXPORT], [], () => import("./chats.ts")), onRequest: true },
  later(
    ["odt", "ods", "odp", "fodt", "fods", "fodp"],
    ["text", "spreadsheet", "presentation"].map((kind) => `application/vnd.oasis.opendocument.${kind}`),
    () => import("./opendocument/opendocument.ts"),
  ),
  later(["rtf"], ["application/rtf", "text/rtf"], () => import("./legacy/rtf.ts")),
  later(["doc"], ["application/msword"], () => import("./legacy/doc.ts")),
  later(["xls"], ["application/vnd.ms-excel"], () => import("./legacy/xls.ts")),
  later(["adoc", "asciidoc"], ["text/asciidoc"], () => import("./asciidoc.ts")),
  later(["tex", "latex", "ltx"], ["application/x-tex", "text/x-tex"], () => import("./latex/latex.ts")),
  { ...later(["xml", "opml", "svg", "fb2"], [], () => import("./xml.ts")), onRequest: true },
  {
    extensions: ["go", "py", "pyi", "ts", "mts", "cts", "tsx", "js", "mjs", "cjs", "jsx", "java", "rs"],
    onRequest: true,
    isolated: true,
    load: () => import("./code.ts"),
  },
];

const BY_EXTENSION = new Map(FORMATS.flatMap((format) => format.extensions.map((each) => [each, format] as const)));

export function extensionOf(path: string): string {
  const dot = path.lastIndexOf(".");
  return dot > path.lastIndexOf("/") + 1 ? path.slice(dot + 1).toLowerCase() : "";
}

export function formatOf(extension: string): Format | undefined {
  return BY_EXTENSION.get(extension);
}

function endingsOf(formats: Format[]): RegExp {
  return new RegExp(`\\.(?:${formats.flatMap((each) => (each.onRequest ? [] : each.extensions)).join("|")})$`, "i");
}

/** These match the paths that are read when there is no mask. */
export const READ_BY_DEFAULT = endingsOf(FORMATS);
export const READ_SINCE_FIRST_RELEASE = endingsOf(FORMATS.filter(({ isLater }) => !isLater));
export const READ_BY_OCR = /\.(?:png|jpe?g|tiff?|webp|bmp|gif)$/i;

export function extensionOfMediaType(contentType: string): string | undefined {
  const type = contentType.split(";")[0]!.trim().toLowerCase();
  return FORMATS.find(({ mediaTypes }) => mediaTypes?.includes(type))?.extensions[0];
}

/** Documents that have no reader, with the way to one that has. Some are text, but only as a program's own code. */
export const UNREAD_FORMATS = new Map(
  Object.entries({
    "ppt pps": "save it as .pptx",
    "pages wpd wps lyx": "save it as .docx",
    "numbers xlsb": "save it as .xlsx",
    "ps eps xps djvu one": "save it as PDF",
    "mobi azw azw3": "convert it to EPUB",
    "pst ost olm": "export it as .mbox",
    "zip 7z rar tar gz tgz": "unpack it",
    heic: "convert it to JPEG, and add that with --ocr",
  }).flatMap(([extensions, advice]) => extensions.split(" ").map((extension) => [extension, advice] as const)),
);
