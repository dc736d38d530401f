/** A question whose right notes are known. */
export type EvalQuestion = {
  id: string;
  question: string;
  /** The right notes, as the end of `collection/path`, each with its grade (above 0). Empty: it has no answer. */
  expected: Record<string, number>;
};
