/** All text compares by its bytes, whatever the database's locale. */
import { listFormats } from "../formats-migration.ts";

const TEXT = 'text COLLATE "C"';
/** Rows that searches read by the thousand are kept whole and uncompressed. */
const INLINE = "WITH (toast_tuple_target = 8160)";

/** The planner keeps samples of a column's values, where a forgotten note would outlive its rows. */
function unsampled(table: string, ...columns: string[]): string {
  return `ALTER TABLE brain.${table} ${columns.map((column) => `ALTER ${column} SET STATISTICS 0`).join(", ")};`;
}

/** The SQL that takes format N to N + 1 stands at position N. A released one is never edited. */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE brain.format (version integer NOT NULL);
  INSERT INTO brain.format VALUES (0);

  -- JSON is kept as text, since jsonb reorders keys and refuses NUL.
  CREATE TABLE brain.meta (key ${TEXT} PRIMARY KEY, value text NOT NULL);

  -- A sequence cannot hand out a run of numbers in one step. Only the holder of the write lock changes this row.
  CREATE TABLE brain.last_ids (document bigint NOT NULL, passage bigint NOT NULL);
  INSERT INTO brain.last_ids VALUES (0, 0);

  CREATE TABLE brain.documents (
    id bigint PRIMARY KEY,
    place ${TEXT} NOT NULL UNIQUE,
    collection ${TEXT} NOT NULL,
    path ${TEXT} NOT NULL,
    normal_path ${TEXT} NOT NULL, -- in NFC
    origin text NOT NULL,
    stamp text NOT NULL,
    hash text NOT NULL,
    recipe text NOT NULL,
    modified float8 NOT NULL,
    title text NOT NULL,
    date text,
    day ${TEXT} NOT NULL,
    private boolean NOT NULL,
    passages integer NOT NULL
  );
  CREATE INDEX ON brain.documents (collection);
  CREATE INDEX ON brain.documents (day);

  CREATE TABLE brain.texts (document_id bigint PRIMARY KEY, body text NOT NULL, facts text NOT NULL);

  CREATE TABLE brain.labels (
    kind ${TEXT}, value ${TEXT}, document_id bigint, PRIMARY KEY (kind, value, document_id)
  );
  CREATE INDEX ON brain.labels (document_id);

  CREATE TABLE brain.passages (
    id bigint PRIMARY KEY,
    document_id bigint NOT NULL,
    public_id ${TEXT} NOT NULL,
    vector_key ${TEXT} NOT NULL,
    start_offset integer NOT NULL,
    end_offset integer NOT NULL,
    start_line integer,
    end_line integer,
    page integer,
    heading text NOT NULL,
    search_text text
  );
  CREATE INDEX ON brain.passages (document_id);
  CREATE INDEX ON brain.passages (public_id);
  CREATE INDEX ON brain.passages (vector_key);

  -- "words" is the set of our own terms in head and body. Postgres indexes it and never parses or ranks text.
  CREATE TABLE brain.terms (
    id bigint PRIMARY KEY,
    document_id bigint NOT NULL,
    length integer NOT NULL,
    language text NOT NULL,
    head ${TEXT} NOT NULL,
    body ${TEXT} NOT NULL,
    words tsvector NOT NULL
  ) ${INLINE};
  -- Every search reads the whole pending list, so it is kept short.
  CREATE INDEX ON brain.terms USING gin (words) WITH (gin_pending_list_limit = 512);

  CREATE TABLE brain.vocabulary (term ${TEXT} PRIMARY KEY, passages bigint NOT NULL) WITH (fillfactor = 70);

  -- Its HNSW index is made once the embedder, and so the number of dimensions, is known.
  CREATE TABLE brain.vectors (
    key ${TEXT}, embedder ${TEXT}, embedding halfvec NOT NULL, PRIMARY KEY (key, embedder)
  ) ${INLINE};
  -- Keys of removed passages, whose vectors may have lost their last use.
  CREATE TABLE brain.released_keys (key ${TEXT} PRIMARY KEY);
  -- Passages with no vector from the embedder in use, and the job that is to make it.
  CREATE TABLE brain.unembedded (
    id bigint PRIMARY KEY,
    document_id bigint NOT NULL,
    collection ${TEXT} NOT NULL,
    vector_key ${TEXT} NOT NULL,
    job_id bigint
  );
  CREATE INDEX ON brain.unembedded (vector_key);
  CREATE INDEX ON brain.unembedded (job_id, id);
  CREATE INDEX ON brain.unembedded (collection);

  CREATE TABLE brain.skipped (
    place ${TEXT} PRIMARY KEY,
    collection ${TEXT} NOT NULL,
    path ${TEXT} NOT NULL,
    stamp text NOT NULL,
    code text NOT NULL,
    reason text NOT NULL
  );

  CREATE TABLE brain.jobs (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    kind text NOT NULL,
    subject text NOT NULL,
    collection ${TEXT}, -- with place, of the document to extract
    place ${TEXT},
    request text,
    bytes bytea,
    state text NOT NULL DEFAULT 'open', -- then 'done' or 'failed'
    result text,
    reason text,
    attempts integer NOT NULL DEFAULT 0,
    worker text,
    -- The end of its lease, or of the pause before another attempt.
    free_at timestamptz NOT NULL DEFAULT now()
  );
  CREATE TABLE brain.workers (name text PRIMARY KEY, embedder text NOT NULL, alive_until timestamptz NOT NULL);

  -- What follows cannot be rebuilt from the notes.
  CREATE TABLE brain.shelves (kind ${TEXT}, key ${TEXT}, value text NOT NULL, PRIMARY KEY (kind, key));
  CREATE TABLE brain.history (name ${TEXT} PRIMARY KEY, value text NOT NULL, saved timestamptz NOT NULL);
  CREATE TABLE brain.sessions (name ${TEXT} PRIMARY KEY, value text NOT NULL, saved timestamptz NOT NULL);

  ${unsampled("documents", "title")}
  ${unsampled("texts", "body", "facts")}
  ${unsampled("passages", "heading", "search_text")}
  ${unsampled("terms", "head", "body")}
  ${unsampled("jobs", "bytes", "result")}
  ${unsampled("shelves", "value")}
  ${unsampled("history", "name", "value")}
  ${unsampled("sessions", "name", "value")}
  `,
  // Without the analyser's version every document is analysed again, which fills the new columns in.
  `
  ALTER TABLE brain.texts ADD blocks text;
  ALTER TABLE brain.passages ADD date text;
  -- Segment 0 is the whole passage. It is "complete" once its segments are there too, or if it has only one.
  ALTER TABLE brain.vectors ADD segment integer NOT NULL DEFAULT 0, ADD complete boolean NOT NULL DEFAULT false,
    DROP CONSTRAINT vectors_pkey, ADD PRIMARY KEY (key, embedder, segment);
  DELETE FROM brain.meta WHERE key = 'analyser';
  ${unsampled("texts", "blocks")}
  ${listFormats("brain.shelves")}
  `,
  // "item" is empty for a whole file. An item's "container" is the place of its file.
  `
  ALTER TABLE brain.documents ADD item ${TEXT} NOT NULL DEFAULT '', ADD container ${TEXT};
  CREATE INDEX ON brain.documents (container) WHERE container IS NOT NULL;
  CREATE TABLE brain.containers (
    place ${TEXT} PRIMARY KEY,
    collection ${TEXT} NOT NULL,
    path ${TEXT} NOT NULL,
    stamp text NOT NULL,
    hash text NOT NULL,
    recipe text NOT NULL,
    modified float8 NOT NULL
  );

  ALTER TABLE brain.passages ADD position integer NOT NULL DEFAULT 0; -- in its document, from 0
  UPDATE brain.passages p SET position = p.id - opening.id
  FROM (SELECT document_id, min(id) AS id FROM brain.passages GROUP BY 1) opening
  WHERE opening.document_id = p.document_id AND opening.id < p.id;
  DROP INDEX brain.passages_document_id_idx;
  CREATE INDEX ON brain.passages (document_id, position);
  -- A revised document gets a new id. Its terms keep the first, since changing their rows would index every word again.
  ALTER TABLE brain.terms RENAME document_id TO first_id;
  ALTER TABLE brain.documents ADD first_id bigint;
  UPDATE brain.documents SET first_id = id;
  CREATE UNIQUE INDEX ON brain.documents (first_id);

  -- The highest is embedded first. That of a pending passage rises when its note is opened.
  ALTER TABLE brain.documents ADD recency bigint NOT NULL DEFAULT 0;
  ALTER TABLE brain.unembedded ADD recency bigint NOT NULL DEFAULT 0;
  DROP INDEX brain.unembedded_job_id_id_idx;
  CREATE INDEX ON brain.unembedded (job_id, recency, id);
  CREATE INDEX ON brain.unembedded (recency, id);

  CREATE TABLE brain.tasks (
    document_id bigint, position integer, status text NOT NULL, due ${TEXT}, scheduled ${TEXT}, completed text, date text,
    line integer NOT NULL, heading text NOT NULL, text text NOT NULL, PRIMARY KEY (document_id, position)
  );
  ${unsampled("tasks", "heading", "text")}
  DELETE FROM brain.meta WHERE key = 'analyser'; -- which fills the tasks in
  `,
];

function tables(names: string): string {
  return names.replace(/\w+/g, "brain.$&");
}

/** What can be rebuilt, apart from the vectors. */
export const INDEX_TABLES = tables(
  "meta, documents, containers, texts, labels, tasks, passages, terms, vocabulary, released_keys, unembedded, skipped, jobs",
);
export const DATA_TABLES = tables("shelves, history, sessions");
