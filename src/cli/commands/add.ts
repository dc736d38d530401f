import { usageError } from "../../errors.ts";
import type { AddPreview, AddResult } from "../../service/types.ts";
import { defineCommand } from "../command.ts";
import {
  BACKGROUND_FLAG,
  backgroundMode,
  describeEmbedding,
  describeSkipped,
  shownPath,
  warnOfSkipped,
} from "../indexing-report.ts";
import { counted, plain, style } from "../text.ts";

export default defineCommand({
  area: "Sources",
  summary: "Add a folder, a file or a web page, and index it",
  usage: ["PATH", "URL"],
  flags: {
    name: { type: "string", value: "NAME", about: "The collection's name. Default: the folder's." },
    mask: { type: "strings", value: "GLOBS", about: 'Index only these files, such as "*.md,*.py".' },
    exclude: { type: "strings", value: "PATTERN", about: "Leave these out; written as in a .gitignore." },
    context: { type: "string", value: "TEXT", about: "What the collection is about, for search and for the model." },
    "no-embed": { type: "boolean", about: "Search this collection by keywords only." },
    background: BACKGROUND_FLAG,
    "follow-links": { type: "boolean", about: "Follow symbolic links that lead out of the folder." },
    ocr: { type: "boolean", about: "Read scanned PDFs with tesseract." },
    "dry-run": { type: "boolean", about: "List what would be indexed and what not, and change nothing." },
  },
  examples: [
    "brain add ~/notes",
    'brain add ~/code/shop --mask "*.md,*.ts" --exclude dist/ --context "Our web shop"',
    "brain add https://example.com/handbook.pdf --name handbook  # needs the web",
  ],
  async run(words, flags, context) {
    const [source] = words;
    if (source === undefined) throw usageError("Name a folder, a file or an address to add.", "brain add ~/notes");
    if (words.length > 1) {
      throw usageError(`add takes one path, but got ${words.length}. Put quotes around a mask, or a path with spaces.`);
    }
    const options = {
      name: flags.name,
      mask: flags.mask,
      exclude: flags.exclude,
      context: flags.context,
      embed: flags["no-embed"] ? false : undefined,
      followLinks: flags["follow-links"] || undefined,
      ocr: flags.ocr || undefined,
    };
    if (flags["dry-run"]) {
      return context.report(await (await context.service()).previewAdd(source, options), renderPreview);
    }
    const background = backgroundMode(flags.background, context);
    const result = await (await context.service()).add(source, {
      ...options,
      background,
      signal: context.signal,
    });
    warnOfSkipped(result, context);
    if (result.collection.files === 0 && result.skipped.length === 0) {
      context.notify({ type: "warning", message: "Nothing there can be indexed yet.", fix: "brain files --skipped" });
    }
    context.report(result, render);
  },
});

function render(result: AddResult): string {
  const { name, root, files, passages } = result.collection;
  const counts = `${counted(files, "file")}, ${counted(passages, "passage")}`;
  return [
    `${style.green("✓")} Added ${style.bold(plain(name))} (${shownPath(root!)}): ${counts}.`,
    ...describeEmbedding(result),
  ].join("\n");
}

function renderPreview({ collection, files, skipped }: AddPreview): string {
  return [
    style.bold(`Would index ${counted(files.length, "file")} as "${plain(collection.name)}"`),
    ...files.map(({ path }) => `  ${shownPath(path)}`),
    ...(skipped.length > 0 ? [style.bold(`Would leave out ${counted(skipped.length, "path")}`)] : []),
    ...skipped.map((each) => `  ${describeSkipped(each)}`),
  ].join("\n");
}
