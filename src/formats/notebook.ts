/** Jupyter notebooks: prose, code, and the start of what the code printed. */
import { parseNote } from "../document/note.ts";
import { decodeText, dropBase64 } from "./decode.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import { Writer } from "./model/writer.ts";

type Lines = string | string[] | undefined;
type Output = { text?: Lines; data?: Record<string, Lines>; ename?: string; evalue?: string };
type Cell = { cell_type?: string; source?: Lines; input?: Lines; outputs?: Output[] };
type Notebook = { cells?: Cell[]; worksheets?: { cells: Cell[] }[]; metadata?: { language_info?: { name?: string } } };

/** Training logs and dumped tables would drown the notebook's own words. */
const LONGEST_OUTPUT = 2000;

const joined = (lines: Lines): string => dropBase64([lines ?? []].flat().join(""));

export async function parse(bytes: Uint8Array, { limits }: ExtractOptions): Promise<Extracted> {
  const notebook: Notebook = JSON.parse(await decodeText(bytes));
  const cells = notebook.cells ?? notebook.worksheets?.flatMap((sheet) => sheet.cells);
  if (!Array.isArray(cells)) throw new Error("it has no cells");
  const writer = new Writer(limits);
  for (const { cell_type: type, source, input, outputs = [] } of cells) {
    if (type === "code") writer.code(joined(source ?? input), notebook.metadata?.language_info?.name);
    else writer.markdown(joined(source));
    for (const { text, data, ename, evalue } of outputs) {
      const shown = ename ? `${ename}: ${evalue}` : joined(text ?? data?.["text/plain"]);
      if (!/^<[^\n]*>$/.test(shown)) writer.code(Bun.stripANSI(shown.slice(0, LONGEST_OUTPUT)), "output");
    }
  }
  // Quarto and Jupyter Book keep front matter in the first cell.
  const {
    title,
    date,
    tags,
    private: isPrivate,
  } = parseNote(cells[0]?.cell_type === "code" ? "" : joined(cells[0]?.source));
  return writer.finish({ title, date, tags, private: isPrivate });
}
