/** What `answer/` may use to look inside a passage. It is apart from `search.ts`, so that a keyword search does not load it. */

export { byDate, type MatchedNote, matchingNotes, passageAt } from "./matches.ts";
export { contains, coverageIn, matchParts } from "./rank/parts.ts";
export { sendersOf } from "./senders.ts";
