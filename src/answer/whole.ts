import { hitOf } from "../search/search.ts";
import type { Scope, Store } from "../store/store.ts";
import { FRAME_TOKENS, labelsOf, type Shown, shownTokens } from "./widen.ts";

/** Every document in scope as a source, a page at a time where it has pages; null when they exceed the budget. */
export async function wholeInput(store: Store, scope: Scope, budget: number): Promise<Shown[] | null> {
  const shown: Shown[] = [];
  let left = budget;
  for (const document of await store.documents(scope)) {
    const text = (await store.texts([document.id])).get(document.id) ?? "";
    for (const passages of Map.groupBy(await store.passagesOf(document.id), ({ page }) => page).values()) {
      const { end, endLine } = passages.at(-1)!;
      const source = {
        ...hitOf(document, { ...passages[0]!, end, endLine }, text, 1),
        ...labelsOf(passages),
        cited: false,
      };
      left -= shownTokens(source.text) + FRAME_TOKENS;
      if (left < 0) return null;
      shown.push({ source, passageIds: passages.map(({ id }) => id) });
    }
  }
  return shown;
}
