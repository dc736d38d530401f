/** Makes one score of a candidate's keyword and vector evidence. */

import type { Settings } from "../../settings/all.ts";
import { largest } from "../../vectors/numbers.ts";
import { WEIGHTS } from "../query/weights.ts";
import type { Candidate } from "../retrieve/candidates.ts";
import { rescored } from "../retrieve/candidates.ts";

/** The usual constant of reciprocal rank fusion. */
const RANK_OFFSET = 60;

function byRank(values: number[]): number[] {
  const ranks = new Map(values.toSorted((a, b) => a - b).map((value, at) => [value, values.length - 1 - at]));
  return values.map((value) => (value > 0 ? RANK_OFFSET / (RANK_OFFSET + ranks.get(value)!) : 0));
}

function toBest(values: number[]): number[] {
  const best = largest(values) || 1;
  return values.map((value) => value / best);
}

function keywordEvidence(candidates: Candidate[]): number[] {
  const passage = toBest(candidates.map((candidate) => candidate.passageScore));
  const note = toBest(candidates.map((candidate) => candidate.noteScore));
  const noteBest = new Map<number, number>();
  for (const [at, { document }] of candidates.entries()) {
    noteBest.set(document.id, Math.max(noteBest.get(document.id) ?? 0, passage[at]!));
  }
  // A note lifts each of its passages in proportion, so that one that matches nothing gains nothing.
  return candidates.map(({ document }, at) => {
    const share = passage[at]! / (noteBest.get(document.id) || 1);
    return (1 - WEIGHTS.note) * passage[at]! + WEIGHTS.note * note[at]! * share;
  });
}

/**
 * BM25 and cosine share no scale, so each is scaled to its best before they are added. Fusing by rank needs no
 * scaling, but lets a weak list outvote a sure one.
 */
export function fuse(candidates: Candidate[], method: Settings["search.fusion"], keywordWeight: number): Candidate[] {
  const scale = method === "rank" ? byRank : toBest;
  const keyword = scale(keywordEvidence(candidates));
  const meaning = scale(candidates.map(({ vectorScore }) => vectorScore));
  return candidates.map((candidate, at) => {
    // A passage that is still to be embedded stands on its keywords alone, and is not the worse for it.
    const weight = candidate.cosine === null && keywordWeight > 0 ? 1 : keywordWeight;
    return rescored(candidate, weight * keyword[at]! + (1 - weight) * meaning[at]!, {
      keyword: keyword[at]!,
      ...(candidate.cosine === null ? {} : { meaning: meaning[at]!, cosine: candidate.cosine }),
    });
  });
}

/** Equal scores are ordered by place, so that a rebuilt index gives the same list. */
export function byScore(a: Candidate, b: Candidate): number {
  if (a.score !== b.score || a.document === b.document) return b.score - a.score || a.id - b.id;
  const [left, right] = [a.document, b.document];
  return (left.collection === right.collection ? left.path < right.path : left.collection < right.collection) ? -1 : 1;
}
