/** Reading and cutting a client's own file as indexing would. Nothing is stored. */
import { z } from "zod";
import { route } from "../route.ts";
import { parsedOrAsIs } from "./documents.ts";

const path = z.string().min(1).max(500).describe("A file name, whose extension chooses the format.");
const offset = z.number().describe("A UTF-16 offset into the text that /v1/parse gives.");
const delimiters = z.array(z.string().min(1).max(100)).min(1).max(100);

const chunkFields = {
  size: z.int().min(16).max(100_000).optional().describe("The most tokens in a passage. Default: `chunk.size`."),
  minSize: z.int().min(0).optional().describe("The fewest tokens that are cut off a section."),
  overlap: z.int().min(0).optional().describe("Tokens repeated from the passage before, at most half of `size`."),
  delimiters: delimiters.optional().describe("What ends a sentence."),
  levels: z
    .array(z.strictObject({ delimiters, keepWith: z.enum(["previous", "next"]).optional() }))
    .max(20)
    .optional()
    .describe("Where to cut, best level first, in place of headings, paragraphs and sentences."),
};

const textFields = { text: z.string(), path: path.default("text.md") };
const fileFields = { file: z.file(), path: path.optional().describe("Default: the file's name.") };

function fromText<Given extends { text: string }>({ text, ...rest }: Given) {
  return { ...rest, bytes: new TextEncoder().encode(text) };
}

async function fromFile<Given extends { file: File; path?: string }>({ file, path, ...rest }: Given) {
  return { ...rest, path: path ?? (file.name || "text.md"), bytes: await file.bytes() };
}

const chunkOptions = z.strictObject(chunkFields);

export const textRoutes = [
  route({
    id: "parse",
    method: "POST",
    path: "/v1/parse",
    summary: "Read a file or a text as indexing would, and store nothing.",
    body: z.strictObject(textFields).transform(fromText),
    form: z.strictObject(fileFields).transform(fromFile),
    result: z.looseObject({
      path: z.string(),
      title: z.string(),
      date: z.string().nullable(),
      private: z.boolean().describe("Whether it says that it is private."),
      tags: z.array(z.string()),
      aliases: z.array(z.string()),
      fields: z.record(z.string(), z.array(z.string())),
      text: z.string(),
      headings: z.array(z.looseObject({ depth: z.number(), text: z.string(), start: offset })),
      pages: z.array(offset).nullable().describe("Where each page, slide or sheet begins."),
    }),
    handle: ({ body }, { tools, signal }) => tools.run("parse", body, signal),
  }),
  route({
    id: "chunk",
    method: "POST",
    path: "/v1/chunk",
    summary: "Cut a file or a text into passages as indexing would, and store nothing.",
    body: z.strictObject({ ...textFields, ...chunkFields }).transform(fromText),
    form: z
      .strictObject({
        ...fileFields,
        options: z
          .string()
          .transform(parsedOrAsIs)
          .pipe(chunkOptions)
          .optional()
          .describe("`size` and the like, as JSON."),
      })
      .transform(({ options, ...file }) => fromFile({ ...file, ...options })),
    result: z.looseObject({
      path: z.string(),
      title: z.string(),
      passages: z.array(
        z.looseObject({
          text: z.string(),
          start: offset,
          end: offset,
          tokens: z.number().describe("An estimate."),
          level: z.string().describe("The kind of boundary at which it ends."),
          heading: z.string(),
          startLine: z.number().nullable(),
          endLine: z.number().nullable(),
          page: z.number().nullable(),
        }),
      ),
    }),
    handle: ({ body }, { tools, signal }) => tools.run("chunk", body, signal),
  }),
];
