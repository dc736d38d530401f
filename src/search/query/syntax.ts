/** Reads a query's operators. Nothing is ever a syntax error: what does not parse is plain text. */

export type Clause =
  | { type: "words"; text: string; quoted?: boolean; prefix?: boolean; field?: string }
  | { type: "any" | "all" | "brackets"; of: Clause[] }
  | { type: "not"; clause: Clause };

const PIECE = /\s*(?:(-)?(?:([A-Za-z][\w-]*):(?=[^\s/]))?(?:["“„]([^"“”]*)["”“]|(\()|([^\s()"“”„]+))|(\))|\S)/gy;
/** "Do NOT delete" and "NOT NULL" are said, not meant as an operator. */
const SPOKEN_NOT =
  /(?<=\b(?:do|does|did|is|are|was|were|should|must|can|could|will|why|to|if|i|we|you) )not\b|\bnot(?= (?:null|found|exists|in)\b)/gi;
const MAX_DEPTH = 16;

type Piece = Clause | "AND" | "OR" | "NOT" | { type: "open"; field?: string } | ")";

function pieces(query: string): Piece[] {
  const text = query.includes("NOT") ? query.replace(SPOKEN_NOT, "not") : query;
  return [...text.trimEnd().matchAll(PIECE)].flatMap(
    ([whole, minus, field, phrase, open, word, close], at): Piece[] => {
      if (close) return [")"];
      // A minus inside a word, or before a number, a second minus or one letter (a command's flag), is no operator.
      const negated = minus && (at === 0 || /^\s/.test(whole)) && !/^[\d-]|^[a-z]$/i.test(word ?? "");
      const sign: Piece[] = negated ? ["NOT"] : [];
      if (open) return [...sign, { type: "open", field }];
      if (phrase !== undefined) return [...sign, { type: "words", text: phrase, quoted: true, field }];
      if (word === undefined) return [];
      if (!minus && !field && (word === "AND" || word === "OR" || word === "NOT")) return [word];
      const prefix = /^[^*]{2,}\*$/.test(word);
      return [...sign, { type: "words", text: prefix ? word.slice(0, -1) : word, prefix, field }];
    },
  );
}

/** The query's clauses, in order. `AND` binds tighter than `OR`, and both tighter than a space. */
export function parseQuery(query: string): Clause[] {
  const rest = pieces(query).reverse();

  const atom = (depth: number): Clause | null => {
    const piece = rest.at(-1);
    if (piece === undefined || piece === ")") return null;
    rest.pop();
    if (typeof piece === "object" && piece.type !== "open") return piece;
    if (depth > MAX_DEPTH || piece === "AND" || piece === "OR") return null;
    if (piece !== "NOT") {
      const of = sequence(depth + 1);
      if (!piece.field) return { type: "brackets", of };
      for (const words of wantedWords(of)) words.field ??= piece.field;
      return { type: "any", of };
    }
    const clause = atom(depth + 1);
    return clause && { type: "not", clause };
  };

  const chain = (operator: "AND" | "OR", operand: () => Clause | null): Clause | null => {
    const of = [operand()];
    while (of[0] && rest.at(-1) === operator) {
      rest.pop();
      of.push(operand());
    }
    const present = of.filter((clause) => clause !== null);
    return present.length > 1 ? { type: operator === "AND" ? "all" : "any", of: present } : (present[0] ?? null);
  };

  const sequence = (depth: number): Clause[] => {
    const clauses: Clause[] = [];
    while (rest.length > 0) {
      if (rest.at(-1) === ")") {
        rest.pop();
        if (depth > 0) break;
      }
      const clause = chain("OR", () => chain("AND", () => atom(depth)));
      // Brackets with no operator beside them are an aside in a sentence.
      if (clause?.type === "brackets") clauses.push(...clause.of);
      else if (clause) clauses.push(clause);
    }
    return clauses;
  };

  return sequence(0);
}

/** The words that a query is looking for, leaving out those that it excludes. */
export function wantedWords(clauses: Clause[]): Extract<Clause, { type: "words" }>[] {
  return clauses.flatMap((clause) => {
    if (clause.type === "words") return [clause];
    return clause.type === "not" ? [] : wantedWords(clause.of);
  });
}
