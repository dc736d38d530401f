import { integer, text } from "./setting.ts";

export const noteSettings = {
  "brief.budget": integer(4000, 200, 1_000_000, "The most tokens in a briefing."),
  "ingest.collection": text("", "The collection that `ingest` files in. Empty: the one with the most similar notes."),
  "ingest.backups": integer(50, 1, 10_000, "How many of the latest filings can be undone."),
  "memory.folder": text(
    "",
    "Where `remember` keeps memories; they move there. Empty: where they are, at first `memory` in brain's home.",
  ),
};
