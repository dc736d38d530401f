/** Which reader takes which files. Readers load on first use. */
import type { TextReader } from "./extracted.ts";

type Format = { extensions: string[]; isolated?: true; load(): Promise<{ read: TextReader }> };

export const PLAIN: Format = { extensions: ["txt", "text"], load: () => import("./plain.ts") };

const FORMATS: Format[] = [
  { extensions: ["md", "markdown", "mdx", "mdown", "mkd", "qmd", "rmd"], load: () => import("./markdown.ts") },
  PLAIN,
];

const BY_EXTENSION = new Map(FORMATS.flatMap((format) => format.extensions.map((each) => [each, format] as const)));

export function extensionOf(path: string): string {
  const dot = path.lastIndexOf(".");
  return dot > path.lastIndexOf("/") + 1 ? path.slice(dot + 1).toLowerCase() : "";
}

export function formatOf(extension: string): Format | undefined {
  return BY_EXTENSION.get(extension);
}
