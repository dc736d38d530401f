/** All terms of an index as one text. Each word of a German query looks through them all for its compounds. */
import type { Database } from "bun:sqlite";

/** A line for each term, with its frequency after a space. */
export function readTermList(db: Database): string {
  const sql = "SELECT group_concat(term || ' ' || doc || char(10), '') AS list FROM vocabulary";
  return db.query<{ list: string | null }, []>(sql).get()!.list ?? "";
}

/** With their frequencies. `part` is not empty. */
export function termsContaining(list: string, part: string): [term: string, frequency: number][] {
  const found: [string, number][] = [];
  for (let at = list.indexOf(part); at >= 0; at = list.indexOf(part, at)) {
    const [start, end] = [list.lastIndexOf("\n", at - 1) + 1, list.indexOf("\n", at)];
    const [term, frequency] = list.slice(start, end).split(" ") as [string, string];
    if (term.includes(part)) found.push([term, Number(frequency)]);
    at = end + 1;
  }
  return found;
}
