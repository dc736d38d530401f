/** Documents as the rows that contain them. Ids count from 1, and are moved past the last ones used on insertion. */
import { serialiseBlocks } from "../../document/serialise.ts";
import { dayOf } from "../../language/days.ts";
import { type NewDocument, recencyOf } from "../documents.ts";
import { type Prepared, type PreparedPassage, prepare } from "../prepare.ts";
import { tasksOf } from "../tasks.ts";
import { LONGEST_TERM, lexeme } from "./keywords.ts";
import { placeKey } from "./values.ts";

type Row = Record<string, unknown>;

export type Rows = {
  documents: (Row & { place: string; container: string | null })[];
  labels: Row[];
  passages: (Row & Pick<PreparedPassage, "language" | "length">)[];
};

/** A tsvector contains a megabyte, and a character may take three bytes. */
const MOST_CHARACTERS = 250_000;

function wordsOf({ head, body }: PreparedPassage): string {
  let room = MOST_CHARACTERS;
  const words: string[] = [];
  for (const term of new Set(`${body}${head}`.split(" "))) {
    if (term === "" || term.length > LONGEST_TERM) continue;
    room -= term.length;
    if (room >= 0) words.push(lexeme(term));
  }
  return words.join(" ");
}

function documentRow({ document, facts }: Prepared, place: string, id: number): Rows["documents"][number] {
  const { aliases, tags, fields, links, marks, mail, unread, blocks, passages, item = "", ...plain } = document;
  return {
    ...{ ...plain, id, place, item, passages: passages.length },
    container: item ? placeKey(document.collection, document.path) : null,
    normalPath: document.path.normalize(),
    day: document.date ?? dayOf(document.modified),
    recency: recencyOf(document),
    tasks: tasksOf(document).map((task, position) => ({ ...task, position })),
    facts: JSON.stringify(facts),
    blocks: serialiseBlocks(blocks),
  };
}

function addRows(rows: Rows, prepared: Prepared): Rows {
  const { document, labels, passages } = prepared;
  const documentId = rows.documents.length + 1;
  rows.documents.push(documentRow(prepared, placeKey(document.collection, document.path, document.item), documentId));
  for (const label of labels) rows.labels.push({ ...label, documentId });
  for (const passage of passages) {
    const id = rows.passages.length + 1;
    rows.passages.push({ ...passage, id, documentId, collection: document.collection, words: wordsOf(passage) });
  }
  return rows;
}

/** With only its new passages. */
export function revisedRows(revision: Prepared): Rows {
  return addRows({ documents: [], labels: [], passages: [] }, revision);
}

/** Of two documents at one place, the later is kept. */
export function rowsOf(documents: NewDocument[]): Rows {
  const rows: Rows = { documents: [], labels: [], passages: [] };
  const latest = new Map(documents.map((each) => [placeKey(each.collection, each.path, each.item), each]));
  for (const document of latest.values()) addRows(rows, prepare(document));
  return rows;
}
