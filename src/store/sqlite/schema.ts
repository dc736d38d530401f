import { listFormats } from "../formats-migration.ts";
import type { Migrations } from "./database.ts";

// Nothing here is newer than SQLite 3.39, which macOS 13 ships.
export const INDEX_MIGRATIONS: Migrations = [
  `
  CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

  -- Documents with the same text share one row.
  CREATE TABLE texts (id INTEGER PRIMARY KEY, hash TEXT NOT NULL UNIQUE, body BLOB NOT NULL);

  CREATE TABLE documents (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    collection TEXT NOT NULL,
    path TEXT NOT NULL,
    normal_path TEXT NOT NULL, -- in NFC
    origin TEXT NOT NULL,
    stamp TEXT NOT NULL,
    hash TEXT NOT NULL,
    recipe TEXT NOT NULL,
    modified REAL NOT NULL,
    title TEXT NOT NULL,
    date TEXT,
    day TEXT NOT NULL,
    private INTEGER NOT NULL,
    passages INTEGER NOT NULL,
    text_id INTEGER NOT NULL,
    UNIQUE (collection, path)
  );
  CREATE INDEX documents_by_text ON documents (text_id);
  CREATE INDEX documents_by_day ON documents (day);

  CREATE TABLE facts (document_id INTEGER PRIMARY KEY, json TEXT NOT NULL);

  CREATE TABLE labels (
    kind TEXT NOT NULL, value TEXT NOT NULL, document_id INTEGER NOT NULL,
    PRIMARY KEY (kind, value, document_id)
  ) WITHOUT ROWID;
  CREATE INDEX labels_by_document ON labels (document_id);

  CREATE TABLE passages (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    document_id INTEGER NOT NULL,
    collection TEXT NOT NULL,
    public_id TEXT NOT NULL,
    start_offset INTEGER NOT NULL,
    end_offset INTEGER NOT NULL,
    heading TEXT NOT NULL,
    start_line INTEGER,
    end_line INTEGER,
    page INTEGER,
    language TEXT NOT NULL,
    length INTEGER NOT NULL,
    vector_key TEXT NOT NULL,
    vector_id INTEGER, -- its vector from the embedder in use
    search_text TEXT
  );
  CREATE INDEX passages_by_document ON passages (document_id);
  CREATE INDEX passages_by_public_id ON passages (public_id);
  CREATE INDEX passages_by_vector_key ON passages (vector_key);
  CREATE INDEX passages_unembedded ON passages (collection) WHERE vector_id IS NULL;

  -- The terms are kept because scoring reads them, and because FTS5 must be told a row's exact terms to delete it.
  CREATE TABLE passage_terms (id INTEGER PRIMARY KEY, terms BLOB NOT NULL);
  CREATE VIRTUAL TABLE keywords USING fts5 (
    head, body, content = '', tokenize = "ascii tokenchars '.+#'"
  );
  INSERT INTO keywords (keywords, rank) VALUES ('hashsize', 8000000);
  CREATE VIRTUAL TABLE vocabulary USING fts5vocab (keywords, row);

  CREATE TABLE vectors (
    id INTEGER PRIMARY KEY, key TEXT NOT NULL, embedder TEXT NOT NULL, data BLOB NOT NULL, UNIQUE (key, embedder)
  );
  -- Keys of removed passages, whose vectors may have lost their last use.
  CREATE TABLE released_keys (key TEXT PRIMARY KEY) WITHOUT ROWID;
  CREATE TABLE sign_blocks (block INTEGER PRIMARY KEY, ids BLOB NOT NULL, bits BLOB NOT NULL);

  CREATE TABLE skipped (
    collection TEXT NOT NULL, path TEXT NOT NULL, stamp TEXT NOT NULL, code TEXT NOT NULL, reason TEXT NOT NULL,
    PRIMARY KEY (collection, path)
  ) WITHOUT ROWID;
  `,
  // Without the analyser's version every document is analysed again, which fills these in.
  `
  CREATE TABLE blocks (document_id INTEGER PRIMARY KEY, packed BLOB NOT NULL);
  ALTER TABLE passages ADD COLUMN date TEXT;
  -- The vectors of a passage's segments, end to end. Empty where it has one segment, and NULL while they are not made.
  ALTER TABLE vectors ADD COLUMN segments BLOB;
  ALTER TABLE passages ADD COLUMN embedded INTEGER NOT NULL DEFAULT 0; -- its segments too
  DROP INDEX passages_unembedded;
  CREATE INDEX passages_unembedded ON passages (collection) WHERE embedded = 0;
  DELETE FROM meta WHERE key = 'analyser';
  `,
  // SQLite cannot change a constraint in place. Ids are never used again, so the table's counter is carried over.
  `
  ALTER TABLE documents RENAME TO old_documents;
  CREATE TABLE documents (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    collection TEXT NOT NULL,
    path TEXT NOT NULL,
    normal_path TEXT NOT NULL, -- in NFC
    origin TEXT NOT NULL,
    stamp TEXT NOT NULL,
    hash TEXT NOT NULL,
    recipe TEXT NOT NULL,
    modified REAL NOT NULL,
    title TEXT NOT NULL,
    date TEXT,
    day TEXT NOT NULL,
    private INTEGER NOT NULL,
    passages INTEGER NOT NULL,
    text_id INTEGER NOT NULL,
    item TEXT NOT NULL, -- empty for a whole file
    UNIQUE (collection, path, item)
  );
  INSERT INTO sqlite_sequence SELECT 'documents', seq FROM sqlite_sequence WHERE name = 'old_documents';
  INSERT INTO documents SELECT *, '' FROM old_documents;
  DROP TABLE old_documents;
  CREATE INDEX documents_by_text ON documents (text_id);
  CREATE INDEX documents_by_day ON documents (day);
  CREATE INDEX whole_documents ON documents (collection, path) WHERE item = '';

  CREATE TABLE containers (
    collection TEXT NOT NULL, path TEXT NOT NULL, stamp TEXT NOT NULL, hash TEXT NOT NULL, recipe TEXT NOT NULL,
    modified REAL NOT NULL, PRIMARY KEY (collection, path)
  ) WITHOUT ROWID;

  ALTER TABLE passages ADD COLUMN position INTEGER NOT NULL DEFAULT 0; -- in its document, from 0
  UPDATE passages SET position = id - (SELECT min(id) FROM passages p WHERE p.document_id = passages.document_id);
  DROP INDEX passages_by_document;
  CREATE INDEX passages_by_document ON passages (document_id, position);

  ALTER TABLE passages ADD COLUMN recency INTEGER NOT NULL DEFAULT 0; -- the highest is embedded first
  DROP INDEX passages_unembedded;
  CREATE INDEX passages_unembedded ON passages (collection, recency) WHERE embedded = 0;

  CREATE TABLE tasks (
    document_id INTEGER NOT NULL, position INTEGER NOT NULL, status TEXT NOT NULL, due TEXT, scheduled TEXT,
    completed TEXT, date TEXT, line INTEGER NOT NULL, heading TEXT NOT NULL, text TEXT NOT NULL,
    PRIMARY KEY (document_id, position)
  ) WITHOUT ROWID;
  DELETE FROM meta WHERE key = 'analyser'; -- which fills the tasks in
  `,
];

export const DATA_MIGRATIONS: Migrations = [
  "CREATE TABLE shelves (kind TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (kind, key));",
  listFormats("shelves"),
];
