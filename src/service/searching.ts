/** Finding passages. It is all that a search loads, so it stays light. */
export { search } from "../search/search.ts";
export { listedEntry, rememberList } from "./last-list.ts";
export { previewsOf as previews } from "./previews.ts";
