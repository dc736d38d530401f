/**
 * The one reading of a glob, for masks, exclusions, path filters and private rules. A glob becomes a few plain
 * patterns, which SQLite, Postgres and JavaScript can each match.
 */
import { usageError } from "../errors.ts";

/** A run of any characters (`name`: but for a slash), one character as written, or one of a set. */
type Token = "any" | "name" | { char: string } | { set: string; negated: boolean };
export type Pattern = Token[];

/**
 * In a `mask`, `*` stops at a slash and case does not matter. In a `filter`, `*` crosses slashes and case matters. A
 * private `rule` has the widest reach: `*` crosses slashes, case does not matter, and `**` may end inside a name.
 */
export type Use = "mask" | "filter" | "rule";

const MOST_PATTERNS = 256;
const INNERMOST_BRACES = /(?<!\\)\{([^{}]*,[^{}]*)\}/;
const PIECE = /(?<![^/])\*\*\/|\*+|\\.|\[[!^]?[\p{L}\p{N}_. -]+\]|./gsu;
const PLAIN_PIECE = /(?<![^/])\*\*\/|\*+|./gsu;

/** Splits `*.md,*.txt` at its commas, but not `*.{md,txt}`. */
export function splitGlobs(values: string[]): string[] {
  const globs = values.flatMap((value) => value.match(/(?:\{[^{}]*\}|[^,])+/g) ?? []);
  return globs.map((glob) => glob.trim().replace(/^\.\//, "")).filter((glob) => glob !== "");
}

/** The glob that matches this path and nothing else. */
export function toLiteral(path: string): string {
  return path.replace(/[\\*?[\]{}]/g, "\\$&");
}

function limited<T>(all: T[], glob: string): T[] {
  if (all.length <= MOST_PATTERNS) return all;
  throw usageError(`The glob "${glob.slice(0, 60)}" stands for more than ${MOST_PATTERNS} patterns.`);
}

/** `a.{md,txt}` is `a.md` and `a.txt`. */
export function expandBraces(glob: string): string[] {
  let all = [glob];
  while (all.some((each) => INNERMOST_BRACES.test(each))) {
    const next = all.flatMap((each) => {
      const choices = INNERMOST_BRACES.exec(each)?.[1]?.split(",") ?? [""];
      return choices.map((choice) => each.replace(INNERMOST_BRACES, () => choice.trim()));
    });
    all = limited([...new Set(next)], glob);
  }
  return all;
}

/** A dash that is no part of a range goes last, where every engine takes it for itself. */
function setOf(body: string, ignoresCase: boolean): string {
  const forms = ignoresCase ? [body, body.toLowerCase(), body.toUpperCase()] : [body];
  const parts = forms.flatMap((form) => form.match(/[^-]-[^-]|./gu) ?? []);
  const kept = parts.filter((part) => part !== "-" && part.codePointAt(0)! <= [...part].at(-1)!.codePointAt(0)!);
  return [...new Set(kept)].join("") + (parts.includes("-") || kept.length === 0 ? "-" : "");
}

/** The ways in which one piece of a glob can match. */
function readPiece(piece: string, use: Use): Pattern[] {
  if (piece === "**/") return use === "rule" ? [["any"]] : [[], ["any", { char: "/" }]];
  if (piece[0] === "*") return [[use === "mask" && piece === "*" ? "name" : "any"]];
  if (piece === "?") return [[{ set: use === "mask" ? "/" : "", negated: true }]];
  if (piece[0] === "[" && piece.length > 1) {
    const negated = /^\[[!^]/.test(piece);
    return [[{ set: setOf(piece.slice(negated ? 2 : 1, -1), use !== "filter"), negated }]];
  }
  const char = [...piece].at(-1)!;
  const cases = new Set([char, ...[char.toLowerCase(), char.toUpperCase()].map((form) => [...form][0]!)]);
  return [[use === "filter" || cases.size === 1 ? { char } : { set: [...cases].join(""), negated: false }]];
}

/** A name may itself contain brackets, braces or a backslash, so those also match as they are written. */
function compile(glob: string, use: Use): Pattern[] {
  const readings = expandBraces(glob).map((each) => each.match(PIECE) ?? []);
  if (/[[{\\]/.test(glob)) readings.push(glob.match(PLAIN_PIECE) ?? []);
  const patterns = readings.flatMap((pieces) => {
    let starts: Pattern[] = [[]];
    for (const piece of pieces) {
      const ways = readPiece(piece, use);
      if (ways.length === 1) for (const start of starts) start.push(...ways[0]!);
      else
        starts = limited(
          starts.flatMap((start) => ways.map((way) => [...start, ...way])),
          glob,
        );
    }
    return starts;
  });
  return limited(patterns, glob);
}

/** Patterns for a path with a slash after it, so that a glob matches a file, and everything under a folder. */
export function pathPatterns(glob: string, use: Use): Pattern[] {
  const bare = glob.normalize().replace(/^\.?\/+|\/+$/g, "");
  const inBraces = use === "rule" ? bare.replace(/\/(?=[,}])/g, "") : bare;
  return [...new Set([bare, inBraces])]
    .flatMap((each) => compile(use === "mask" ? each : each.replace(/(?<=[^/*])\*\*\//g, "*"), use))
    .map((pattern) => [...pattern, { char: "/" }, "any"]);
}

function regexOfToken(token: Token): string {
  if (typeof token === "string") return token === "any" ? ".*" : "[^/]*";
  if ("char" in token) return token.char.replace(/[\\^$.*+?()[\]{}|]/, "\\$&");
  return token.set === "" ? "." : `[${token.negated ? "^" : ""}${token.set}]`;
}

/** A regular expression that JavaScript, with the flags `su`, and Postgres read alike. */
export function toRegex(patterns: Pattern[]): string {
  return `^(?:${patterns.map((pattern) => pattern.map(regexOfToken).join("")).join("|")})$`;
}

/** For SQLite's `GLOB`, which has no run that stops at a slash. With `quote` it writes a glob of our own. */
export function toGlob(pattern: Pattern, quote = (char: string): string => char.replace(/[*?[]/, "[$&]")): string {
  const written = pattern.map((token) => {
    if (typeof token === "string") return "*";
    if ("char" in token) return quote(token.char);
    return token.set === "" ? "?" : `[${token.negated ? "^" : ""}${token.set}]`;
  });
  return written.join("");
}

/** The path rules that say what may follow `start` in a path that this rule covers. "*" is anything. */
export function remainders(rule: string, start: string): string[] {
  const rests = pathPatterns(rule, "rule").flatMap((pattern) => {
    const reach = (at: number): number[] => (pattern[at] === "any" ? [at, ...reach(at + 1)] : [at]);
    let states = [0];
    for (const char of start.normalize().replace(/^\/+/, "")) {
      const step = (at: number): number | [] => {
        const token = pattern[at];
        if (token === "any") return at;
        return token && new RegExp(regexOfToken(token), "su").test(char) ? at + 1 : [];
      };
      states = [...new Set(states.flatMap(reach).flatMap(step))];
    }
    // The last two tokens are the "/*" that every path pattern ends in.
    const quote = (char: string): string => char.replace(/[*?[{\\]/, "\\$&");
    return states.map((at) => (at === pattern.length - 1 ? "*" : toGlob(pattern.slice(at, -2), quote)));
  });
  return [...new Set(rests)].filter((rest) => rest !== "");
}

/** Tests a file's or a folder's path against private rules, as the stores do. */
export function ruleMatcher(rules: string[]): (path: string) => boolean {
  const regex = new RegExp(toRegex(rules.flatMap((rule) => pathPatterns(rule, "rule"))), "su");
  return (path) => regex.test(`${path.normalize().replace(/\/$/, "")}/`);
}

/** Tests a path inside a collection. A glob without a slash matches names at any depth. */
export function maskMatcher(mask: string[]): (path: string) => boolean {
  const tests = mask.map((glob) => {
    const isNegated = glob.startsWith("!") && glob.includes("/");
    const whole = glob.includes("/") ? glob.slice(Number(isNegated)) : `**/${glob}`;
    return { isNegated, regex: new RegExp(toRegex(compile(whole.normalize(), "mask")), "su") };
  });
  return (path) => {
    const normal = path.normalize();
    return tests.some(({ isNegated, regex }) => regex.test(normal) !== isNegated);
  };
}
