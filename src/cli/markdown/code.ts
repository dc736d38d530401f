/** Colours for a line of code, by the few shapes that most languages share. */
import type { Palette } from "../text.ts";

const KEYWORDS = new Set(
  `and as async await break case catch class const continue create def default defer delete do done elif else end enum
  esac except export extends false fi finally fn for from func function go group if impl import in insert interface
  into is join lambda let limit match mut new nil none not null or order package private pub public raise return select
  self set static struct switch table then this throw true try type update use values var void where while with yield`.split(
    /\s+/,
  ),
);

const PROSE = /^(|text|txt|plain|plaintext|md|markdown|output|log|csv)$/;
const HASH_COMMENTS = /^(sh|bash|zsh|fish|shell|console|py|python|rb|ruby|ya?ml|toml|ini|r|perl|make|dockerfile)$/;
const DASH_COMMENTS = /^(sql|psql|lua|haskell)$/;
const PIECE = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`|(?<=^|\s)(?:#|--|\/\/|\/\*)|\b\d[\w.]*|\w+/g;

function startsComment(piece: string, language: string): boolean {
  if (HASH_COMMENTS.test(language)) return piece === "#";
  return DASH_COMMENTS.test(language) ? piece === "--" : piece === "//" || piece === "/*";
}

function colourPiece(piece: string, colours: Palette): string {
  if (/^["'`]/.test(piece)) return colours.green(piece);
  if (/^\d/.test(piece)) return colours.cyan(piece);
  const word = piece === piece.toUpperCase() ? piece.toLowerCase() : piece;
  return KEYWORDS.has(word) ? colours.magenta(piece) : piece;
}

export function colourCode(line: string, language: string, colours: Palette): string {
  if (language === "diff") return /^[-+]/.test(line) ? colours[line.startsWith("+") ? "green" : "red"](line) : line;
  if (PROSE.test(language)) return line;
  const comment = line.matchAll(PIECE).find(([piece]) => startsComment(piece, language))?.index ?? line.length;
  const code = line.slice(0, comment).replace(PIECE, (piece) => colourPiece(piece, colours));
  return comment < line.length ? code + colours.dim(line.slice(comment)) : code;
}
