/** The measures of one ranked list of notes, as trec_eval defines them. */

export const CUT = 10;

export type Measures = { ndcg: number; recall: number; mrr: number };

function discounted(grades: number[]): number {
  return grades.slice(0, CUT).reduce((sum, grade, at) => sum + grade / Math.log2(at + 2), 0);
}

/** `found` contains the grade of each returned note in order, 0 for a wrong one; `all` contains every right note's. */
export function measure(found: number[], all: number[]): Measures {
  const top = found.slice(0, CUT);
  const first = top.findIndex((grade) => grade > 0);
  return {
    ndcg: discounted(top) / discounted(all.toSorted((a, b) => b - a)),
    recall: top.filter((grade) => grade > 0).length / all.length,
    mrr: first < 0 ? 0 : 1 / (first + 1),
  };
}

export function mean(values: number[]): number | null {
  return values.length === 0 ? null : values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The smallest value that this share of them do not exceed. */
export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)] ?? 0;
}
