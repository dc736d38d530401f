/** A view of the index in which secrets are placeholders. Offsets, lines, blocks and passages all agree with its texts. */

import { citationName } from "../document/citations.ts";
import { mapStrings, redactBlocks } from "../document/secrets/blocks.ts";
import { findSecrets } from "../document/secrets/find.ts";
import { concealField, concealPart, type Redaction, redact } from "../document/secrets/redact.ts";
import { nameKey } from "../language/fold.ts";
import type { StoredDocument, StoredPassage } from "../store/documents.ts";
import { tagKey } from "../store/keys.ts";
import { exactly } from "../store/labels.ts";
import type { Store } from "../store/store.ts";
import { tasksOf } from "../store/tasks.ts";
import { redactedKeywords } from "./redacted-keywords.ts";

type Redacted = Redaction & { written: string; document: StoredDocument };

/** Kept for as long as the index is open, and replaced when the document is. */
const known = new WeakMap<Store, Map<number, Redacted>>();

/** The hash of each document's text when it was last searched and had no secret. */
const clean = new WeakMap<Store, Map<number, string>>();

function hasSecrets(store: Store, id: number, text: string): boolean {
  const [hashes, hash] = [clean.getOrInsertComputed(store, () => new Map()), Bun.SHA256.hash(text, "base64")];
  if (hashes.get(id) === hash) return false;
  if (findSecrets(text).length > 0) return true;
  hashes.set(id, hash);
  return false;
}

/** Those of these documents, or of all, that have secrets. */
export async function redactions(store: Store, ids?: number[]): Promise<Map<number, Redacted>> {
  const flagged = new Set((await store.labels(exactly("has", "secrets"), {})).map(({ documentId }) => documentId));
  const kept = known.getOrInsertComputed(store, () => new Map());
  for (const id of kept.keys()) if (!flagged.has(id)) kept.delete(id);
  const wanted = ids?.filter((id) => flagged.has(id)) ?? [...flagged];
  const documents = wanted.length > 0 ? await store.documentsById(wanted, {}) : [];
  const changed = documents.filter((document) => !Bun.deepEquals(kept.get(document.id)?.document, document));
  const texts = await store.texts(changed.map(({ id }) => id));
  for (const document of changed) {
    const written = texts.get(document.id) ?? "";
    kept.set(document.id, { ...redact(written, citationName(document)), written, document });
  }
  return new Map(documents.flatMap(({ id }) => (kept.has(id) ? [[id, kept.get(id)!]] : [])));
}

export function redactPassage(passage: StoredPassage, redaction: Redaction, written: string): StoredPassage {
  const { offsetOf, hide } = redaction;
  const { start, end, heading, searchText } = passage;
  return {
    ...passage,
    start: offsetOf(start),
    end: offsetOf(end),
    heading: hide(heading),
    ...(searchText !== undefined && { searchText: concealPart(searchText, written, passage) }),
  };
}

/** `guardsKeywords`: a query cannot find a secret either. That takes every note that has one, so only a client pays for it. */
export function redactedStore(given: Store, guardsKeywords: boolean): Store {
  const store = given.unredacted ?? given;
  const documents = async (found: Promise<StoredDocument[]>): Promise<StoredDocument[]> => {
    const all = await found;
    const own = await redactions(
      store,
      all.map(({ id }) => id),
    );
    return all.map((each) => ({ ...each, title: own.get(each.id)?.hide(each.title) ?? each.title }));
  };
  const passages = async (all: StoredPassage[]): Promise<StoredPassage[]> => {
    const own = await redactions(
      store,
      all.map(({ documentId }) => documentId),
    );
    return all.map((each) => {
      const redaction = own.get(each.documentId);
      return redaction ? redactPassage(each, redaction, redaction.written) : each;
    });
  };
  const byDocument = async <Value>(
    found: Promise<Map<number, Value>>,
    change: (value: Value, redaction: Redaction) => Value,
  ): Promise<Map<number, Value>> => {
    const all = await found;
    for (const [id, redaction] of await redactions(store, [...all.keys()]))
      all.set(id, change(all.get(id)!, redaction));
    return all;
  };
  const view: Partial<Store> = {
    unredacted: store,
    documents: (...args) => documents(store.documents(...args)),
    documentsById: (...args) => documents(store.documentsById(...args)),
    documentsByPath: (...args) => documents(store.documentsByPath(...args)),
    async documentsByName(...args) {
      const found = await store.documentsByName(...args);
      const own = await redactions(
        store,
        found.map(({ documentId }) => documentId),
      );
      const isSecret = (redaction?: Redacted): boolean =>
        redaction !== undefined && redaction.hide(redaction.document.title) !== redaction.document.title;
      return found.filter(({ name, documentId }) => {
        const redaction = own.get(documentId);
        return !isSecret(redaction) || name !== nameKey(redaction!.document.title);
      });
    },
    async labels(...args) {
      const found = await store.labels(...args);
      const own = await redactions(
        store,
        found.map(({ documentId }) => documentId),
      );
      return found.filter(
        ({ value, documentId }) =>
          ![...(own.get(documentId)?.values.values() ?? [])].some((each) => value === tagKey(each)),
      );
    },
    // Each text is searched itself, so that no secret depends on a label.
    async texts(ids) {
      const texts = await store.texts(ids);
      const secret = [...texts.keys()].filter((id) => hasSecrets(store, id, texts.get(id)!));
      const names = new Map(
        (secret.length > 0 ? await store.documentsById(secret, {}) : []).map((each) => [each.id, citationName(each)]),
      );
      for (const id of secret) texts.set(id, redact(texts.get(id)!, names.get(id) ?? "").text);
      return texts;
    },
    blocks: (ids) => byDocument(store.blocks(ids), redactBlocks),
    // Made again from the redacted note, since a stored heading may have been shortened in the middle of a secret.
    async tasks(...args) {
      const found = await store.tasks(...args);
      const own = await redactions(store, [...new Set(found.map(({ documentId }) => documentId))]);
      const blocks = await store.blocks([...own.keys()]);
      const redacted = new Map(
        Array.from(own, ([id, redaction]) => {
          const note = { text: redaction.text, blocks: redactBlocks(blocks.get(id) ?? [], redaction) };
          return [id, tasksOf({ ...redaction.document, ...note })];
        }),
      );
      return found.flatMap((task) => {
        const again = redacted.has(task.documentId) ? redacted.get(task.documentId)![task.position] : task;
        return again ? { ...task, ...again } : [];
      });
    },
    facts: (ids) =>
      byDocument(store.facts(ids), ({ scan: _, ...facts }, { hide, offsetOf }) => {
        const hidden = mapStrings(facts, hide);
        for (const [name, values] of Object.entries(hidden.fields))
          for (const [at, value] of values.entries()) values[at] = concealField(name, value, String);
        return { ...hidden, links: hidden.links.map((link) => ({ ...link, offset: offsetOf(link.offset) })) };
      }),
    passages: async (ids) => passages(await store.passages(ids)),
    passagesOf: async (id) => passages(await store.passagesOf(id)),
    async passageByPublicId(...args) {
      const found = await store.passageByPublicId(...args);
      return found && (await passages([found]))[0]!;
    },
  };
  const whole = { ...store, ...view };
  const flagged = async (): Promise<StoredDocument[]> =>
    Array.from((await redactions(store)).values(), ({ document }) => document);
  return guardsKeywords ? { ...whole, ...redactedKeywords(store, whole, flagged) } : whole;
}

/** Every secret of the index, by its placeholder. */
export async function secretValues(store: Store): Promise<Map<string, string>> {
  return new Map([...(await redactions(store.unredacted ?? store)).values()].flatMap(({ values }) => [...values]));
}
