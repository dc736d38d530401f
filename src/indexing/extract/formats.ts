/** Which reader takes which files. Readers load on first use. */
import type { BinaryReader, TextReader } from "./extracted.ts";

export type Format = {
  extensions: string[];
  /** What a server calls it. */
  mediaTypes?: string[];
  /** Read only where a mask asks for it. */
  onRequest?: true;
} & (
  | { isolated?: undefined; load(): Promise<{ read: TextReader }> }
  // Its parser runs in a worker, under limits on time and memory.
  | { isolated: true; load(): Promise<{ read: BinaryReader }> }
);

const OFFICE = "application/vnd.openxmlformats-officedocument";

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
  { extensions: ["eml"], mediaTypes: ["message/rfc822"], isolated: true, load: () => import("./email.ts") },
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

const DEFAULT_EXTENSIONS = FORMATS.flatMap(({ extensions, onRequest }) => (onRequest ? [] : extensions));
/** Matches the paths that are read when there is no mask. */
export const READ_BY_DEFAULT = new RegExp(`\\.(?:${DEFAULT_EXTENSIONS.join("|")})$`, "i");

export function extensionOfMediaType(contentType: string): string | undefined {
  const type = contentType.split(";")[0]!.trim().toLowerCase();
  return FORMATS.find(({ mediaTypes }) => mediaTypes?.includes(type))?.extensions[0];
}

const ZIP_PARTS = {
  docx: "word/document",
  pptx: "ppt/presentation",
  xlsx: "xl/workbook",
  epub: "META-INF/container.xml",
};

/** The format of bytes that came without a name that tells. */
export function sniffExtension(bytes: Uint8Array): string | undefined {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const opening = buffer.toString("utf8", 0, 512);
  if (opening.startsWith("%PDF-")) return "pdf";
  if (opening.startsWith("PK\x03\x04")) return Object.entries(ZIP_PARTS).find(([, part]) => buffer.includes(part))?.[0];
  return /^\s*<(?:!doctype html|html)[\s>]/i.test(opening) ? "html" : undefined;
}
