/** The formats that brain knows. `extract.ts` has their parsers. */

export type Format = {
  /** The first is its name. */
  extensions: string[];
  /** What a server calls it. */
  mediaTypes: string[];
  /** Read only where a mask asks for it. */
  onRequest?: true;
  /** It may be far larger than other files, and is read as a stream. */
  isStreamed?: true;
  /** Its parser runs in a worker, under limits on time and memory. */
  isolated?: true;
  /** It has many documents, and this is what one is called. */
  itemNoun?: string;
};

const OFFICE = "application/vnd.openxmlformats-officedocument";
const OPEN_DOCUMENT = ["text", "spreadsheet", "presentation"].map(
  (kind) => `application/vnd.oasis.opendocument.${kind}`,
);

/** Stands in for the extension of what ChatGPT and Claude export, which is JSON of a known shape. */
export const CHAT_EXPORT = "conversations.json";
/** Likewise for the logs of Claude Code and Codex. */
export const AGENT_LOG = "agent-log.jsonl";
/** Likewise for the exports of messengers. */
export const [SLACK, TELEGRAM, WHATSAPP] = ["slack.json", "telegram.json", "whatsapp.txt"];
export const SLACK_DAY = /\/\d{4}-\d\d-\d\d\.json$/;

/** Stands in for the extension of a Maildir's messages, whose names begin with a time and end in a host or in flags. */
export const MAILDIR = "maildir";
export const MAILDIR_FILE = /(?:^|\/)(?:(?:cur|new)\/\d{9,}[._][^./]+\.[^/]+|\d{9,}[._][^/]+[:;!]2,[A-Za-z]*)$/;

function simple(extensions: string, ...mediaTypes: string[]): Format {
  return { extensions: extensions.split(" "), mediaTypes };
}

function complex(extensions: string, ...mediaTypes: string[]): Format {
  return { ...simple(extensions, ...mediaTypes), isolated: true };
}

const FORMATS: Format[] = [
  simple("txt text"),
  simple("md markdown mdx mdown mkd qmd rmd", "text/markdown", "text/x-markdown"),
  simple("org"),
  simple("rst", "text/x-rst"),
  simple("vtt srt", "text/vtt", "application/x-subrip"),
  simple("csv tsv", "text/csv", "text/tab-separated-values"),
  complex("ipynb", "application/x-ipynb+json"),
  complex("html htm xhtml", "text/html", "application/xhtml+xml"),
  complex("eml", "message/rfc822"),
  complex("epub", "application/epub+zip"),
  complex("pdf", "application/pdf"),
  complex("docx docm", `${OFFICE}.wordprocessingml.document`),
  complex("pptx pptm", `${OFFICE}.presentationml.presentation`),
  complex("xlsx xlsm", `${OFFICE}.spreadsheetml.sheet`),
  complex("emlx mht mhtml", "multipart/related"),
  { ...complex("mbox mbx", "application/mbox"), isStreamed: true, itemNoun: "message" },
  { ...complex(MAILDIR), onRequest: true },
  complex("msg", "application/vnd.ms-outlook"),
  { ...complex("enex", "application/enex+xml"), isStreamed: true, itemNoun: "note" },
  complex("canvas"),
  { ...complex(CHAT_EXPORT), onRequest: true, itemNoun: "conversation" },
  { ...complex(AGENT_LOG), onRequest: true, isStreamed: true },
  ...[SLACK, TELEGRAM, WHATSAPP].map((name): Format => ({ ...complex(name), onRequest: true, itemNoun: "day" })),
  { ...complex("ics ical", "text/calendar", "application/ics"), itemNoun: "event" },
  { ...complex("vcf vcard", "text/vcard", "text/x-vcard", "text/directory"), itemNoun: "contact" },
  complex("odt ods odp fodt fods fodp", ...OPEN_DOCUMENT),
  complex("rtf", "application/rtf", "text/rtf"),
  complex("doc", "application/msword"),
  complex("xls", "application/vnd.ms-excel"),
  complex("adoc asciidoc", "text/asciidoc"),
  complex("tex latex ltx", "application/x-tex", "text/x-tex"),
  { ...complex("xml opml svg fb2"), onRequest: true },
  { ...complex("go py pyi ts mts cts tsx js mjs cjs jsx java rs"), onRequest: true },
];

/** All that a collection can be allowed to read: each format by its name, the attachments of mail, and pictures. */
export const ALL_FORMATS: string[] = [...FORMATS.map(({ extensions }) => extensions[0]!), "attachments", "pictures"];
export const READ_BY_OCR = /\.(?:png|jpe?g|tiff?|webp|bmp|gif)$/i;

const BY_EXTENSION = new Map(FORMATS.flatMap((format) => format.extensions.map((each) => [each, format] as const)));

export function extensionOf(path: string): string {
  if (MAILDIR_FILE.test(path)) return MAILDIR;
  const dot = path.lastIndexOf(".");
  return dot > path.lastIndexOf("/") + 1 ? path.slice(dot + 1).toLowerCase() : "";
}

export function formatOf(extension: string): Format | undefined {
  return BY_EXTENSION.get(extension);
}

/** A program, a recording or a font, by its name. The bytes of a very short one can pass for text. */
export function namesBinary(name: string): boolean {
  return /^(?:audio|video|font)\/|^application\/x-(?:msdownload|apple-diskimage)/.test(Bun.file(name).type);
}

export function formatName(extension: string): string | undefined {
  return formatOf(extension)?.extensions[0];
}

/** Programs, with a parser or without. */
export function isSourceCode(extension: string): boolean {
  return formatName(extension) === "go" || /^(?:kt|swift|rb|php|c|h|cc|cpp|cs|sh|sql|css)$/.test(extension);
}

/** Matches the paths that are read in these formats when there is no mask. */
export function endingsOf(names: string[]): RegExp {
  const read = FORMATS.filter(({ extensions, onRequest }) => !onRequest && names.includes(extensions[0]!));
  return new RegExp(`\\.(?:${read.flatMap(({ extensions }) => extensions).join("|") || "(?!)"})$`, "i");
}

export function extensionOfMediaType(contentType: string): string | undefined {
  const type = contentType.split(";")[0]!.trim().toLowerCase();
  return FORMATS.find(({ mediaTypes }) => mediaTypes.includes(type))?.extensions[0];
}

/** Documents that have no parser, with the way to one that has. Some are text, but only as a program's own code. */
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
