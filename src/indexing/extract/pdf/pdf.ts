/** PDF, through PDF.js. */
import { getDocumentProxy } from "unpdf";
import { pastLimit, Unreadable } from "../../unreadable.ts";
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { collapse, Writer } from "../support/writer.ts";
import { CmapSource } from "./cmaps.ts";
import { dropFurniture, type Page } from "./furniture.ts";
import { type Fragment, joinScraps, readingOrder } from "./layout.ts";
import { writePages } from "./prose.ts";

type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;

/** Programs fill in the title with whatever they have. */
const NO_TITLE =
  /^(?:untitled|unbenannt|sans titre|title$|document\d*$|slide \d|powerpoint presentation|microsoft \w+ - )|\.\w{2,4}$|^\S*$/i;

export async function read(bytes: Uint8Array, { limits }: ExtractOptions): Promise<Extracted> {
  const pdf = await open(bytes);
  try {
    if (pdf.numPages > limits["limits.pages"]) throw pastLimit("has more pages", "limits.pages", limits);
    const pages: Page[] = [];
    for (let number = 1; number <= pdf.numPages; number++) pages.push(await readPage(pdf, number));
    const writer = new Writer(limits);
    writePages(dropFurniture(pages).map(linesOf), writer);
    const title = collapse(String(Object((await pdf.getMetadata()).info).Title ?? ""));
    return writer.finish({ title: NO_TITLE.test(title) ? "" : title });
  } finally {
    await pdf.loadingTask.destroy();
  }
}

async function open(bytes: Uint8Array): Promise<Pdf> {
  try {
    return await getDocumentProxy(bytes, {
      verbosity: 0,
      BinaryDataFactory: CmapSource,
      cMapPacked: true,
      useWorkerFetch: false,
    });
  } catch (error) {
    if (error instanceof Error && error.name === "PasswordException")
      throw new Unreadable("locked", "needs a password");
    throw error;
  }
}

async function readPage(pdf: Pdf, number: number): Promise<Page> {
  const page = await pdf.getPage(number);
  const [left, bottom, right, top] = page.view as [number, number, number, number];
  const directions: Fragment[][] = [[], [], [], []];
  for (const item of (await page.getTextContent()).items) {
    if (!("str" in item) || item.str === "") continue;
    const [a, b, c, d, x, y] = item.transform as [number, number, number, number, number, number];
    // Each piece is measured as if the page were turned so that it reads from left to right.
    const turns = (Math.round(Math.atan2(b, a) / (Math.PI / 2)) + 4) % 4;
    const along = [x - left, y - bottom, right - x, top - y][turns]!;
    const down = [top - y, x - left, y - bottom, right - x][turns]!;
    directions[turns]!.push({
      text: item.str,
      left: along,
      right: along + item.width,
      y: down,
      size: Math.hypot(c, d) || 1,
    });
  }
  page.cleanup();
  const amounts = directions.map((scraps) => scraps.reduce((sum, { text }) => sum + text.length, 0));
  const main = amounts.indexOf(Math.max(...amounts));
  return {
    fragments: joinScraps(directions[main]!),
    sideways: directions.flatMap((scraps, turns) => (turns === main ? [] : joinScraps(scraps))),
    height: main % 2 === 0 ? top - bottom : right - left,
  };
}

function linesOf({ fragments, sideways }: Page): Fragment[] {
  return [...joinScraps(readingOrder(fragments), Infinity), ...sideways];
}
