/** Checks the claims of an answer, starting while it is still being written. */

import { detectLanguage } from "../../language/analyse.ts";
import type { Outbound } from "../../privacy/outbound.ts";
import type { Provider } from "../../providers/provider.ts";
import type { Store } from "../../store/store.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { AskResult, Citation, Source } from "../../types.ts";
import { startChecker } from "./judge.ts";
import type { Located } from "./outline.ts";
import { type Outline, outlineOf } from "./outline.ts";
import { type Claim, claimsOf } from "./split.ts";
import { verdictsOn } from "./verdicts.ts";

export type CheckOptions = { judge?: Provider | null; outbound: Outbound; signal?: AbortSignal };

/** Both read `answer` and `sources` from the result as they are then, so sources may be added while it streams. */
export type AnswerCheck = {
  /** Passes the events on, and starts on each sentence that is complete. */
  during<Event>(events: AsyncIterable<Event>): AsyncIterable<Event>;
  /** Sets the result's `citations` and `check`, and marks its cited sources. */
  finish(): Promise<void>;
};

/** A sentence is complete once white space follows its stop. */
const COMPLETE = /^.*(?:[.!?]\s|[。\n])/s;

/** Undefined when the index no longer has the source's text. */
async function locate(store: Store, source: Source): Promise<Located | undefined> {
  const [document] = await store.documents({ notes: [source] });
  if (!document) return undefined;
  const [texts, blocks] = [await store.texts([document.id]), await store.blocks([document.id])];
  const text = texts.get(document.id) ?? "";
  const near = (await store.passageByPublicId(source.id, {}))?.end ?? text.length;
  const start = [text.lastIndexOf(source.text, near), text.indexOf(source.text)].find((at) => at >= 0);
  return start === undefined
    ? undefined
    : { text, blocks: blocks.get(document.id) ?? [], range: { start, end: start + source.text.length } };
}

/** Text with no small words passes for English, so the script counts too. */
function isMostlyEnglish(sources: Source[]): boolean {
  const isLatin = (text: string): boolean =>
    text.replace(/\P{sc=Latin}/gu, "").length > text.replace(/\P{L}/gu, "").length / 2;
  const english = sources.filter(({ text }) => isLatin(text.slice(0, 2000)) && detectLanguage(text) === "en");
  return english.length >= sources.length / 2;
}

export function startCheck(
  workspace: Workspace,
  result: AskResult,
  { judge, outbound, signal }: CheckOptions,
): AnswerCheck {
  const outlines = new Map<Source, Promise<Outline>>();
  const outlineAt = (at: number): Promise<Outline> =>
    outlines.getOrInsertComputed(result.sources[at]!, async (source) =>
      outlineOf(source, await locate(workspace.store, source)),
    );
  // The provider's verdicts would replace the checker's.
  const checker = judge ? undefined : startChecker(workspace, signal);
  const { owner } = workspace.config.settings;
  const started = new Map<string, Promise<Citation[]>>();
  const wrongFigures = new Set<Citation>();
  const verdicts = (claim: Claim): Promise<Citation[]> => {
    const key = JSON.stringify(claim);
    const checking = { sources: result.sources, outlineAt, judge: checker?.judge, owner, answer: result.answer };
    if (!started.has(key)) started.set(key, verdictsOn(claim, { ...checking, wrongFigures }));
    return started.get(key)!;
  };
  return {
    async *during(events) {
      checker?.load();
      let read = 0;
      for await (const event of events) {
        yield event;
        const { answer, sources } = result;
        const end = read + (COMPLETE.exec(answer.slice(read))?.[0].length ?? 0);
        // The whole answer is cut again each time, so a very long one is cut less often.
        if (end - read <= answer.length / 200) continue;
        read = end;
        // A failure is met again by `finish`, if the claim is still there.
        for (const claim of claimsOf(answer.slice(0, end), sources).claims) verdicts(claim).catch(() => {});
      }
    },
    async finish() {
      const { claims, cited } = claimsOf(result.answer, result.sources);
      // The last sentence of an answer that was cut off has not had its chance to cite.
      if (result.status === "incomplete" && claims.at(-1)?.cited.length === 0) claims.pop();
      result.citations = (await Promise.all(claims.map(verdicts))).flat();
      result.check = checker?.hasJudged() ? "checker" : "words";
      if (judge && result.status === "answered") {
        const { verify } = await import("./verify.ts");
        const { citations, complete } = await verify(
          workspace,
          judge,
          result.citations,
          result.sources,
          outbound,
          signal,
        );
        // A model that wrote a wrong figure is apt to pass it too.
        result.citations = result.citations.map((own, at) =>
          wrongFigures.has(own) && citations[at]!.verdict === "supported" ? own : citations[at]!,
        );
        if (complete) result.check = "verify";
      }
      if (!checker && result.status === "answered" && isMostlyEnglish(result.sources))
        await (await import("../../models/checker-fetch.ts")).requestChecker(workspace, signal);
      for (const { source } of result.citations) if (source !== null) result.sources[source]!.cited = true;
      for (const { sources } of cited) {
        if (sources.length > 0 && !sources.some((source) => result.sources[source]!.cited))
          result.sources[sources[0]!]!.cited = true;
      }
    },
  };
}
