/**
 * The keyword index as if it had been made from redacted notes, so that no match, count, score or spelling correction
 * confirms a guess. The few passages with secrets are analysed again, and answered for here.
 */
import type { StoredDocument } from "../store/documents.ts";
import { preparePassages } from "../store/prepare.ts";
import type { KeywordStore, Match, PassageTerms, Store } from "../store/store.ts";

/** `lost` are the terms that only its secrets gave it. */
type Reanalysed = PassageTerms & { lost: Set<string> };

/** By the document as `redactions` keeps it, which is replaced when it changes. */
const known = new WeakMap<StoredDocument, Reanalysed[]>();

const termsOf = ({ head, body }: PassageTerms): Set<string> => new Set(`${head} ${body}`.split(" "));

async function reanalyse(store: Store, view: Store, { id }: StoredDocument): Promise<Reanalysed[]> {
  const [document] = await view.documentsById([id], {});
  const [text, facts] = [(await view.texts([id])).get(id), (await view.facts([id])).get(id)];
  if (!document || text === undefined || !facts) return [];
  const passages = await view.passagesOf(id);
  // The first two also carry the terms of the fields, and a passage inside a long key is empty now.
  const isTouched = ({ start, end, heading }: (typeof passages)[number], at: number): boolean =>
    at < 2 ||
    `${document.title}${heading}${text.slice(start, end)}`.includes("REDACTED") ||
    text.slice(start, end).trim() === "" ||
    text
      .slice(Math.max(0, start - 200), start)
      .trimEnd()
      .slice(-15)
      .includes("REDACTED");
  const touched = passages.filter(isTouched);
  const prepared = preparePassages({ ...document, ...facts, text, private: false, blocks: [], passages: touched });
  const stored = new Map(
    (
      await store.passageTerms(
        touched.map((each) => each.id),
        0,
      )
    ).map((each) => [each.id, each]),
  );
  return touched.flatMap((passage, at) => {
    const before = stored.get(passage.id);
    if (!before) return [];
    const { head, body, length } = prepared[at]!;
    const after = { ...before, head, body, length };
    return { ...after, lost: termsOf(before).difference(termsOf(after)) };
  });
}

export function isMatch(match: Match, passage: Pick<PassageTerms, "head" | "body">): boolean {
  if (match.type === "without") return isMatch(match.keep, passage) && !isMatch(match.drop, passage);
  if (match.type !== "terms")
    return match.of[match.type === "any" ? "some" : "every"]((each) => isMatch(each, passage));
  const phrase = ` ${match.terms.join(" ")}${match.prefix ? "" : " "}`;
  return (
    (!match.bodyOnly && ` ${passage.head} `.includes(phrase)) ||
    (!match.titleOnly && ` ${passage.body} `.includes(phrase))
  );
}

/** `view` has the redacted documents, and `flagged` lists those with secrets. */
export function redactedKeywords(
  store: Store,
  view: Store,
  flagged: () => Promise<StoredDocument[]>,
): Omit<KeywordStore, "statistics"> {
  const load = async (): Promise<Map<number, Reanalysed>> => {
    const all = new Map<number, Reanalysed>();
    for (const document of await flagged()) {
      if (!known.has(document)) known.set(document, await reanalyse(store, view, document));
      for (const passage of known.get(document)!) all.set(passage.id, passage);
    }
    return all;
  };
  const lessened = async (counts: Map<string, number>): Promise<Map<string, number>> => {
    for (const { lost } of (await load()).values())
      for (const term of lost) if (counts.has(term)) counts.set(term, Math.max(0, counts.get(term)! - 1));
    return counts;
  };
  return {
    async match(match, scope, limit) {
      const own = await load();
      const matching = [...own.values()].filter((each) => isMatch(match, each));
      const inScope = await store.documentsById([...new Set(matching.map(({ documentId }) => documentId))], scope);
      const open = new Set(inScope.map(({ id }) => id));
      const others = (await store.match(match, scope, limit + own.size)).filter((id) => !own.has(id)).slice(0, limit);
      return [...others, ...matching.flatMap(({ id, documentId }) => (open.has(documentId) ? id : []))];
    },
    async matchAmong(match, ids) {
      const own = await load();
      const others = await store.matchAmong(
        match,
        ids.filter((id) => !own.has(id)),
      );
      return [...others, ...ids.filter((id) => own.has(id) && isMatch(match, own.get(id)!))];
    },
    async passageTerms(ids, reach) {
      const own = await load();
      return (await store.passageTerms(ids, reach)).map((each) => own.get(each.id) ?? each);
    },
    frequencies: async (terms) => lessened(await store.frequencies(terms)),
    vocabulary: async (...args) =>
      new Map([...(await lessened(await store.vocabulary(...args)))].filter(([, count]) => count > 0)),
  };
}
