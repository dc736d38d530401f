/** Gives each claim of an answer a verdict, with the source's own words. */
import { closeness } from "../../models/calibration.ts";
import type { QueryEmbedding } from "../../search/search.ts";
import { isGeneral, languagesOf, termsOf, wordsOf } from "../../search/search.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { Cited } from "../../text/citations.ts";
import type { Citation } from "../../types.ts";
import { sum } from "../../vectors/numbers.ts";
import type { Shown } from "../widen.ts";
import { displacedNumber, missingName, missingNumber } from "./details.ts";
import { contradicts } from "./polarity.ts";
import type { Claim } from "./split.ts";
import { type Reading, read, type Support, supportOf } from "./support.ts";

export type Checking = {
  shown: Shown[];
  embedding: Pick<QueryEmbedding, "embedder" | "calibration"> | null;
  signal?: AbortSignal;
};

/** A claim's strength in a source: its words in one sentence and in the whole, and its closeness in embedding. */
const SENTENCE_SHARE = 0.5;
const MEANING_SHARE = 0.37;
/** A source is doubted when it is this weak, or this much weaker than another. */
const LEAST_STRENGTH = 0.25;
const RIVAL_LEAD = 0.175;

/** "4万" and "40 bin" are 40,000, in words that we do not read. */
const SCALED_FIGURE =
  /\d[\d.,]{0,12} ?(?:[万萬千亿億만]|k\b|bin\b|mil|thousand|billion|mio|mrd|tausend|тыс|млн|млрд)/gi;

type Measured = Support & { source: number; reading: Reading; strength: number };

/** For each source, how close it is in embedding, by its closest passage and by all of them. Null where that cannot be told. */
async function closenesses(
  workspace: Workspace,
  claim: string,
  { shown, embedding, signal }: Checking,
): Promise<(number | null)[]> {
  // A claim may repeat a private note, so a remote embedder is not asked.
  if (!embedding || embedding.embedder.remote) return shown.map(() => null);
  // The answer is already written, and an embedder that fails now must not lose it.
  const [vector] = await embedding.embedder.embed([claim], "query", signal).catch(() => []);
  const ids = shown.flatMap(({ passageIds }) => passageIds);
  const found = vector ? await workspace.store.similarities(embedding.embedder.id, vector, ids) : [];
  return shown.map(({ passageIds }) => {
    const own = found.filter(({ id }) => passageIds.includes(id)).map(({ similarity }) => similarity);
    if (own.length === 0) return null;
    const mean = sum(own) / own.length;
    return closeness((Math.max(...own) + mean) / 2, embedding.calibration);
  });
}

async function measure(
  workspace: Workspace,
  claim: string,
  readings: Reading[],
  checking: Checking,
): Promise<Measured[]> {
  const statistics = await workspace.store.statistics();
  const content = wordsOf(claim, languagesOf(statistics)).words.filter(({ stop }) => !stop);
  const terms = (await termsOf(workspace.store, content, statistics)).map((term) => {
    // A word that no note holds is the model's own phrasing, and says little of which note was meant.
    return { ...term, weight: term.weight * (term.frequency === 0 || isGeneral(term.word.folded) ? 0.5 : 1) };
  });
  const close = await closenesses(workspace, claim, checking);
  return readings.map((reading, source) => {
    const support = supportOf(terms, reading);
    const words = terms.length === 0 ? 1 : (1 - SENTENCE_SHARE) * support.whole + SENTENCE_SHARE * support.local;
    // Closeness runs past 1 for a text that says the very same.
    const strength =
      (1 - MEANING_SHARE) * words + MEANING_SHARE * (close[source] === null ? words : 0.7 * close[source]!);
    return { ...support, source, reading, strength };
  });
}

function strongest(measured: Measured[]): Measured {
  return measured.reduce((best, each) => (each.strength > best.strength ? each : best));
}

/** Why the claim is doubted, if it is. `together` is all that the sentence cites, since it may take a fact from each. */
function doubt(
  claim: string,
  best: Measured,
  together: Measured[],
  all: Measured[],
  files: number,
  owner: string,
): string | undefined {
  const readings = together.map(({ reading }) => reading);
  // Two notes may say the same thing, so one that holds nearly every word needs no comparing.
  const outdone = strongest(all).strength - strongest(together).strength > RIVAL_LEAD && best.local < 0.9;
  if (best.strength < LEAST_STRENGTH / files || outdone) {
    return "the cited text seems to be about something else";
  }
  const missing = missingNumber(claim, readings) ?? missingName(claim, readings, owner);
  if (missing) return `“${missing}” is not in the cited text`;
  if (files !== 1) return undefined;
  const displaced = best.local >= 0.5 && displacedNumber(claim, best.quotes, best.reading);
  if (displaced) return `the cited text has “${displaced}” elsewhere, and another figure here`;
  const sentences = best.reading.sentences.map(({ text }) => text);
  return contradicts(claim, best.quotes, sentences) ? "the cited text seems to say the opposite" : undefined;
}

function verdicts({ text: claim, cited }: Claim, all: Measured[], owner: string, language: string): Citation[] {
  if (cited.length === 0) return [{ claim, source: null, verdict: "uncited", quote: null, reason: "it cites no note" }];
  const files = [
    ...new Map(cited.map((each): [string | number, Cited] => [each.sources[0] ?? each.name, each])).values(),
  ];
  const together = files.flatMap(({ sources }) => sources.map((source) => all[source]!));
  return files.map(({ name, sources }): Citation => {
    if (sources.length === 0) {
      return {
        claim,
        source: null,
        verdict: "unknown-source",
        quote: null,
        reason: `${name} is not one of the sources`,
      };
    }
    const best = strongest(sources.map((source) => all[source]!));
    const found = { claim, source: best.source, quote: best.quotes[0] ?? null };
    if (language !== best.reading.language && best.whole < 0.6) {
      // Words cannot be compared across languages, though figures can.
      const number = missingNumber(
        claim.replace(SCALED_FIGURE, " ").replace(/[^\d\s.,]/g, "/"),
        together.map(({ reading }) => reading),
      );
      if (number) return { ...found, verdict: "unsupported", reason: `“${number}” is not in the cited text` };
      return { ...found, verdict: "unchecked", reason: "the cited text is in another language" };
    }
    const reason = doubt(claim, best, together, all, files.length, owner);
    return reason ? { ...found, verdict: "unsupported", reason } : { ...found, verdict: "supported" };
  });
}

export async function checkClaims(workspace: Workspace, claims: Claim[], checking: Checking): Promise<Citation[]> {
  const readings = checking.shown.map(({ source }) => read(source));
  const { owner } = workspace.config.settings;
  const answerLanguage = wordsOf(
    claims.map(({ text }) => text).join(" "),
    readings.map(({ language }) => language),
  ).language;
  const citations: Citation[] = [];
  for (const claim of claims) {
    const measured = claim.cited.length > 0 ? await measure(workspace, claim.text, readings, checking) : [];
    citations.push(...verdicts(claim, measured, owner, answerLanguage));
  }
  return citations;
}
