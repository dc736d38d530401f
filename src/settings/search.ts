import { choice, decimal, integer, list, toggle } from "./setting.ts";

export const searchSettings = {
  "search.limit": integer(10, 1, 10_000, "How many passages `search` shows."),
  "search.floor": decimal(0.4, 0, 1, "Hits scoring under this share of the best one are hidden, unless -n is given."),
  "search.regex_ms": integer(10_000, 1, 3_600_000, "How long `search --regex` may take."),
  "search.fusion": choice(
    "score",
    ["score", "rank"],
    "How keywords and vectors are fused: by scaled score or by reciprocal rank.",
  ),
  "search.keyword_weight": decimal(0.6, 0.05, 1, "The keywords' share of a hybrid score."),
  "search.follow_links": toggle(true, "Raise the notes that the best hits link to or name."),
  "rerank.passages": integer(30, 2, 1000, "How many of the best passages --rerank reads."),
  "rerank.time_ms": integer(10_000, 0, 600_000, "How long --rerank may read; the passages left keep their order."),
  "search.in_host": toggle(true, "Let a host that is running search for `search` and `ask`, which is quicker."),
  "search.sqlite_vec": toggle(true, "Score vectors with sqlite-vec where it loads. Off: always with the WASM core."),
  "private.tags": list(["private"], "Notes with one of these tags are private."),
  "private.paths": list([], "Notes under these folders or globs, inside any collection, are private."),
  "private.collections": list([], "Every note of these collections is private."),
};
