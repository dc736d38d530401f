/** What models write from the notes outside a conversation: briefings and comparisons. */

export { compare, findContenders } from "../answer/compare.ts";
export { brief } from "../curate/brief.ts";
