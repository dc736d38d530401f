import { integer, list, text, toggle } from "./setting.ts";

export const DEFAULT_CHUNKING = {
  size: 240,
  minSize: 40,
  overlap: 0,
  delimiters: [". ", "! ", "? ", "… ", "؟ ", "। ", "。", "！", "？"],
};

export const indexingSettings = {
  "fresh.budget_ms": integer(1000, 0, 600_000, "How long a search may spend indexing new and changed notes."),
  "fresh.watch": toggle(true, "Whether a running host watches the folders, so that searches need not walk them."),
  "fresh.max_watches": integer(20_000, 0, 10_000_000, "The most folders that are watched; the rest are polled."),
  "fresh.poll_ms": integer(2000, 100, 3_600_000, "How often a folder that cannot be watched is walked."),
  "lock.wait_seconds": integer(300, 1, 86_400, "How long a command waits for another that is writing to the index."),
  "sources.read_evicted": toggle(false, "Read files that take no space on the disk, though that may download them."),
  "chunk.size": integer(DEFAULT_CHUNKING.size, 16, 100_000, "The most tokens in a passage."),
  "chunk.min_size": integer(DEFAULT_CHUNKING.minSize, 0, 100_000, "The fewest tokens that are cut off a section."),
  "chunk.overlap": integer(DEFAULT_CHUNKING.overlap, 0, 50_000, "Tokens that a passage repeats from the one before."),
  "chunk.delimiters": list(DEFAULT_CHUNKING.delimiters, "What ends a sentence; a final space stands for any space."),
  "ocr.languages": text("eng", "The languages of scanned pages, as tesseract names them: eng+deu."),
  "limits.file_mb": integer(256, 1, 2000, "The largest file or download that is read, in megabytes."),
  "limits.text_mb": integer(32, 1, 500, "The most text in one document, in megabytes."),
  "limits.mailbox_mb": integer(
    8192,
    1,
    1_000_000,
    "The largest mailbox or Evernote export that is read, in megabytes.",
  ),
  "limits.mailbox_text_mb": integer(
    128,
    1,
    400,
    "The most text read of a mailbox, Evernote or chat export, in megabytes.",
  ),
  "limits.line_mb": integer(8, 1, 500, "The longest line of a text file, in megabytes."),
  "limits.unpacked_mb": integer(256, 1, 2000, "The most that a Word, Excel, PowerPoint or EPUB file may unpack to."),
  "limits.pages": integer(10_000, 1, 1_000_000, "The most pages, slides or sheets in one document."),
  "limits.nesting": integer(512, 8, 5000, "How deeply folders, and the elements of a document, may nest."),
  "limits.parse_seconds": integer(120, 1, 86_400, "How long reading one PDF, Office file, book or page may take."),
  "limits.parse_memory_mb": integer(2048, 16, 65_536, "How much memory reading one such file may take, in megabytes."),
  "limits.fetch_seconds": integer(60, 1, 3600, "How long fetching one address may take."),
  "limits.redirects": integer(10, 0, 50, "How many redirects are followed."),
};
