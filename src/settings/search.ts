import { decimal, integer, list, toggle } from "./setting.ts";

export const searchSettings = {
  "search.limit": integer(10, 1, 10_000, "How many passages `search` shows."),
  "search.floor": decimal(0.4, 0, 1, "Hits scoring under this share of the best one are hidden, unless -n is given."),
  "search.sqlite_vec": toggle(true, "Score vectors with sqlite-vec where it loads. Off: always with the WASM core."),
  "private.tags": list(["private"], "Notes with one of these tags are private."),
  "private.paths": list([], "Notes under these folders or globs, inside any collection, are private."),
  "private.collections": list([], "Every note of these collections is private."),
};
