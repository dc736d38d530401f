/** Keeps an index up to date as its folders change, for the host and for `brain watch`. */
export { IndexWatcher } from "../indexing/watch/index-watcher.ts";
