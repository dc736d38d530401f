/** What a question asks to be done with the notes, as opposed to what it is about. */
import { fold } from "../../language/fold.ts";
import { stem } from "../../language/stem.ts";

/** These ask for a look over the notes. All are written as `fold` leaves them. */
const OVERVIEW = `summarise summarize summary overview recap digest catch theme topic takeaway highlight notes recent recently
  lately focus priority ozetle ozet notlarim zusammenfassen zusammenfassung notizen resume resumen notas riassumi resumo`;
/** These only phrase a request. */
const REQUEST = "tell give show explain describe please remind say write main fasse zusammen";

const LATEST =
  /\b(?:latest|newest|most recent(?:ly)?|current(?:ly)?|these days|nowadays|end(?:ed|s)? up|last (?:time|status|state|word|news)|(?:the|our|my) last(?! (?:\d|few|day|week|month|quarter|year)))\b/;

let kinds: Map<string, "overview" | "request"> | undefined;

export function intentOf(folded: string): "overview" | "request" | undefined {
  const listed = (words: string, kind: "overview" | "request"): [string, typeof kind][] =>
    words.split(/\s+/).map((word) => [stem(word, "en"), kind]);
  kinds ??= new Map([...listed(OVERVIEW, "overview"), ...listed(REQUEST, "request")]);
  return kinds.get(stem(folded, "en"));
}

/** The words by which a question asks for the newest state of something; none when it does not. */
export function latestCue(text: string): string[] {
  return LATEST.exec(fold(text.slice(0, 300)))?.[0].split(" ") ?? [];
}
