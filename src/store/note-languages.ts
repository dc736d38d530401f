/** Whether so much of an index is in other languages that English models cannot serve it. */
import type { Statistics, Store } from "./store.ts";

/** A little under a fifth, since passages too short to show a language count as English. */
const LEAST_SHARE = 0.15;
const SAMPLED_NOTES = 60;
const META = "unlisted-languages";

/** As far as the analyser knows their languages. */
export function hasOtherLanguages({ languages, passages }: Statistics): boolean {
  return passages > 0 && 1 - (languages.en ?? 0) / passages >= LEAST_SHARE;
}

async function sampleIsForeign(store: Store): Promise<boolean> {
  const { isForeignProse } = await import("../language/identify.ts");
  const recent = await store.documents({}, { limit: SAMPLED_NOTES, newestFirst: true });
  const texts = [...(await store.texts(recent.map(({ id }) => id))).values()];
  return texts.filter(isForeignProse).length >= Math.max(1, LEAST_SHARE * texts.length);
}

/** The analyser takes a language that it does not know for English, so a sample is read too, again after a tenth's change. */
export async function isMultilingual(store: Store): Promise<boolean> {
  const statistics = await store.statistics();
  if (hasOtherLanguages(statistics)) return true;
  const { passages } = statistics;
  const known = await store.meta<{ passages: number; isForeign: boolean }>(META);
  if (known && Math.abs(passages - known.passages) <= known.passages / 10) return known.isForeign;
  const isForeign = await sampleIsForeign(store);
  await store.setMeta(META, { passages, isForeign });
  return isForeign;
}
