import { usageError } from "../../errors.ts";
import type { AddOptions, AddPreview, AddResult } from "../../service/types.ts";
import { type CommandContext, defineCommand } from "../command.ts";
import {
  BACKGROUND_FLAG,
  backgroundMode,
  describeEmbedding,
  describeKinds,
  describeLeftOut,
  describeSkipped,
  shownPath,
  warnOfSkipped,
} from "../indexing-report.ts";
import { counted, plain, style } from "../text.ts";

/** Files of code, logs or data for each one that was read. */
const MOSTLY = 4;

export default defineCommand({
  area: "Sources",
  summary: "Add folders, files or web pages, and index them",
  usage: ["PATH…", "URL…"],
  flags: {
    name: { type: "string", value: "NAME", about: "The collection's name. Default: the folder's." },
    mask: { type: "strings", value: "GLOBS", about: 'Index only these files, such as "*.md,*.py".' },
    exclude: { type: "strings", value: "PATTERN", about: "Leave these out; written as in a .gitignore." },
    context: { type: "string", value: "TEXT", about: "What the collection is about, for search and for the model." },
    "no-embed": { type: "boolean", about: "Search this collection by keywords only." },
    background: BACKGROUND_FLAG,
    "follow-links": { type: "boolean", about: "Follow symbolic links that lead out of the folder." },
    ocr: { type: "boolean", about: "Read scanned PDFs and pictures with tesseract." },
    "all-formats": {
      type: "boolean",
      about: "Let an existing collection read the formats that brain has learned since it was added.",
    },
    "dry-run": { type: "boolean", about: "List what would be indexed and what not, and change nothing." },
  },
  examples: [
    "brain add ~/notes",
    'brain add ~/code/shop --mask "*.md,*.ts" --exclude dist/ --context "Our web shop"',
    "brain add https://example.com/handbook.pdf --name handbook  # needs the web",
  ],
  async run(sources, flags, context) {
    if (sources.length === 0) throw usageError("Name a folder, a file or an address to add.", "brain add ~/notes");
    if (sources.length > 1 && flags.name !== undefined)
      throw usageError(`--name names one collection, but there are ${sources.length} paths.`, "add them one by one");
    if (sources.length > 1 && flags.mask?.some((glob) => !/[*?{[]/.test(glob)))
      throw usageError(
        `The shell seems to have expanded the mask into ${sources.length} paths. Put quotes around a mask.`,
      );
    const options = {
      name: flags.name,
      mask: flags.mask,
      exclude: flags.exclude,
      context: flags.context,
      embed: flags["no-embed"] ? false : undefined,
      followLinks: flags["follow-links"] || undefined,
      ocr: flags.ocr || undefined,
      allFormats: flags["all-formats"] || undefined,
    };
    const service = await context.service();
    if (flags["dry-run"]) {
      const all: AddPreview[] = [];
      for (const source of sources) all.push(await service.sources.preview(source, options));
      return context.report(withAll(all), () => all.map(renderPreview).join("\n"));
    }
    // A mistyped path stops the command before anything is added.
    if (sources.length > 1) await service.sources.check(sources, options);
    const background = backgroundMode(flags.background, context);
    const all: AddResult[] = [];
    try {
      for (const source of sources)
        all.push(await addOne(source, { ...options, background, signal: context.signal }, context));
    } finally {
      if (all.length > 0) context.report(withAll(all), () => all.map(render).join("\n"));
    }
  },
});

/** The JSON of one path is its result. That of several is the first one's, with every result under `all`. */
function withAll<T extends object>(all: T[]): T {
  return all.length > 1 ? { ...all[0]!, all } : all[0]!;
}

async function addOne(source: string, options: AddOptions, context: CommandContext): Promise<AddResult> {
  const service = await context.service();
  let result = await service.sources.add(source, options);
  const waiting = result.leftOut.filter(({ collection }) => collection === result.collection.name);
  const newer = waiting.find(({ code }) => code === "new-format");
  const text = waiting.find(({ code }) => code === "text");
  if (
    newer &&
    (await context.confirm(`Also read ${describeKinds(newer)}? Whoever can search this collection will find them.`))
  )
    result = await service.sources.add(source, { ...options, allFormats: true });
  // A README does not make a folder of code a folder of notes.
  else if (
    text &&
    text.count > MOSTLY * result.collection.files &&
    (await context.confirm(`Read ${describeKinds(text)}?`))
  )
    result = await service.sources.add(source, {
      ...options,
      mask: text.mask,
      exclude: text.exclude ?? options.exclude,
    });
  warnOfSkipped(result, context);
  if (result.collection.files === 0 && result.skipped.length === 0) {
    const fix = text?.fix ?? "brain files --skipped";
    context.notify({ type: "warning", message: "Nothing there can be indexed yet.", fix });
  }
  return result;
}

function render(result: AddResult): string {
  const { name, root, files, passages } = result.collection;
  const counts = `${counted(files, "file")}, ${counted(passages, "passage")}`;
  return [
    `${style.green("✓")} Added ${style.bold(plain(name))} (${shownPath(root!)}): ${counts}.`,
    ...describeEmbedding(result),
    ...describeLeftOut(result.leftOut.filter(({ collection }) => collection === name)),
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
