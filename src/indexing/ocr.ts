/** Reads pictures, and the pages of a PDF that are only pictures, with the `pdftoppm` and `tesseract` programs. */

import { BlockList, moveBlock } from "../document/blocks.ts";
import { parseBlocks, parseInto } from "../document/markdown.ts";
import { firstWhere } from "../document/ranges.ts";
import type { Extracted } from "../formats/extracted.ts";
import { checkTextSize, Unreadable } from "../formats/unreadable.ts";
import type { Config } from "../settings/config.ts";

/** A scan often has a stamp or a page number in real text. */
const FEWEST_CHARACTERS = 40;
const LONGEST_SIDE_PIXELS = 3300;
/** When this many pages fail before one is read, the cause is not in the pages, and the rest are not tried. */
const MOST_FAILURES = 3;
/** How PNG, JPEG, TIFF, GIF, BMP and WebP files begin. */
const PICTURE = /^(?:89504e47|ffd8ff|49492a00|4d4d002a|47494638|424d.{8}0{8}|52494646.{8}57454250)/;

class OcrFailure extends Unreadable {
  constructor(readonly why: string) {
    super("ocr-failed", `could not be read by OCR: ${why}`);
  }
}

/** Its `scannedPages` are those that could not be read, and `failure` says why the first could not. */
type Recognised = Extracted & { failure?: string };

/** The document with the recognised text added at the end of each page that had next to none. */
export async function recognisePages(
  config: Config,
  bytes: Uint8Array,
  pdf: Extracted,
  signal?: AbortSignal,
): Promise<Recognised> {
  const starts = pdf.pages ?? [];
  const failed: number[] = [];
  let [failure, hasWorked]: [string | undefined, boolean] = [undefined, false];
  const tryPage = async (page: number): Promise<string> => {
    try {
      if (hasWorked || failed.length < MOST_FAILURES) {
        const seen = await recognisePage(config, bytes, page, signal);
        hasWorked = true;
        return seen;
      }
    } catch (error) {
      if (!(error instanceof OcrFailure)) throw error;
      failure ??= error.why;
    }
    failed.push(page);
    return "";
  };
  const pages: number[] = [];
  const list = new BlockList();
  const byPage = Map.groupBy(pdf.blocks, (block) => firstWhere(starts, (start) => start > block.start) - 1);
  let text = "";
  for (const [index, start] of starts.entries()) {
    const own = pdf.text.slice(start, starts[index + 1]);
    const isScan = own.trim().length < FEWEST_CHARACTERS || pdf.scannedPages?.includes(index + 1);
    const seen = isScan ? await tryPage(index + 1) : "";
    for (const block of byPage.get(index) ?? []) list.add(moveBlock(block, text.length - start));
    pages.push(text.length);
    text += seen ? `${own}\n\n${seen}` : own;
    checkTextSize(text.length, config.settings);
    parseInto(list, text, { start: text.length - seen.length, end: text.length }, { isPlain: true });
  }
  return { ...pdf, text, scannedPages: failed, failure, blocks: list.blocks, pages };
}

/** A TIFF may have many pages. */
export async function recognisePicture(config: Config, bytes: Uint8Array, signal?: AbortSignal): Promise<Extracted> {
  // What is no picture, tesseract takes for a list of files to open.
  if (!PICTURE.test(Buffer.from(bytes.subarray(0, 12)).toString("hex")))
    throw new Unreadable("damaged", "is not a picture");
  const pages: number[] = [];
  let text = "";
  for (const page of (await recognise(config, bytes, signal)).split("\f")) {
    pages.push(text.length);
    text += `${page.trim()}\n\n`;
  }
  checkTextSize(text.length, config.settings);
  return { text: text.trimEnd(), hasLines: false, blocks: parseBlocks(text, [], { isPlain: true }), pages };
}

async function recognisePage(config: Config, pdf: Uint8Array, page: number, signal?: AbortSignal): Promise<string> {
  const size = ["-scale-to", String(LONGEST_SIDE_PIXELS)];
  const image = await run(config, "pdftoppm", ["-f", `${page}`, "-l", `${page}`, ...size, "-gray", "-"], pdf, signal);
  return recognise(config, image, signal);
}

async function recognise(config: Config, image: Uint8Array, signal: AbortSignal | undefined): Promise<string> {
  const output = await run(config, "tesseract", ["-", "-", "-l", config.settings["ocr.languages"]], image, signal);
  const text = new TextDecoder().decode(output).replace(/(?<=\p{L})-\n(?=\p{Ll})/gu, "");
  return text.replace(/(?<=\S)\n(?=\p{Ll})/gu, " ").trim();
}

async function run(
  { env, settings }: Config,
  name: string,
  args: string[],
  input: Uint8Array,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const program = Bun.which(name, { PATH: env.PATH ?? "" });
  if (!program) throw new OcrFailure(`${name} is not installed (install tesseract and poppler)`);
  const child = Bun.spawn([program, ...args], {
    // Tesseract's threads slow it down many times over on a busy machine.
    env: { ...env, OMP_THREAD_LIMIT: "1" },
    stdin: input,
    stderr: "pipe",
    timeout: settings["limits.parse_seconds"] * 1000,
    killSignal: "SIGKILL",
    signal,
  });
  const [output, errors, code] = await Promise.all([child.stdout.bytes(), child.stderr.text(), child.exited]);
  signal?.throwIfAborted();
  if (code === 0) return output;
  const cause =
    child.signalCode === "SIGKILL"
      ? "it took longer than the setting limits.parse_seconds allows"
      : errors.trim().split("\n")[0];
  throw new OcrFailure(`${name} failed (${cause})`);
}
