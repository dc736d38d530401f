/** What is said of a PDF's pages that were not read. It follows the file's name. */

const MOST_RANGES = 12;
const OCR_GAP = "is missing what OCR could not read on ";

function named(pages: number[]): string {
  const starts = pages.filter((page, at) => pages[at - 1] !== page - 1);
  const ends = pages.filter((page, at) => pages[at + 1] !== page + 1);
  const ranges = starts.map((start, at) => (ends[at] === start ? start : `${start}-${ends[at]}`));
  const shown = ranges.slice(0, MOST_RANGES).join(", ") + (ranges.length > MOST_RANGES ? " and more" : "");
  return `${pages.length > 1 ? "pages" : "page"} ${shown}`;
}

export function scansLeft(pages: number[]): string {
  return `has ${pages.length > 1 ? "pictures" : "a picture"} and no text on ${named(pages)}; add it with --ocr`;
}

export function ocrGap(pages: number[], why: string): string {
  return `${OCR_GAP}${named(pages)}: ${why}`;
}

/** Such a file is read again though it has not changed, since the cause may have passed. */
export function isOcrGap(unread = ""): boolean {
  return unread.startsWith(OCR_GAP);
}
