/** LaTeX as it would print, line for line, so that a passage is cited by the lines of its source. */

import { parseBlocks } from "../../document/markdown.ts";
import { linesOf } from "../../document/ranges.ts";
import { findDate } from "../../language/dates.ts";
import { decodeText } from "../decode.ts";
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { type Cell, layOut } from "../model/grid.ts";
import { findHeader } from "../model/header.ts";
import { collapse, markedText, operand, strike } from "../model/marks.ts";
import { fraction, root } from "../model/math.ts";
import { bounded, Counter, type Level, type NumberStyle } from "../model/numbering.ts";
import type { DescribedRow } from "../model/rows.ts";
import { describeTable, rowBlock } from "../model/rows.ts";
import { checkTextSize, type Limits, pastLimit } from "../unreadable.ts";
import { Scanner } from "./scanner.ts";
import { ACCENTS, MATH_LOOKS, SILENT_ARGUMENTS, SYMBOLS } from "./symbols.ts";

type Macro = { arguments: number; fallback?: string; body: string };

const SECTIONS = ["chapter", "section", "subsection", "subsubsection", "paragraph"];
const VERBATIM = /^(?:[vV]erbatim|lstlisting|minted)\*?$/;
const EQUATION = /^(?:equation|align|gather|multline|eqnarray|displaymath|math)\*?$/;
const TABLE = /^(?:tabular[x*y]?|longtable)$/;
const PERSONAL =
  /^(?!set|new|renew|use|def|declare).*(?:name|title|author|address|phone|mobile|mail|page|social|info|quote|signature|affil|institut|subject|keyword|abstract|position|location|supervisor)/i;
const COMMENT =
  /\\begin\{([vV]erbatim|lstlisting|minted)\}[\s\S]*?(?:\\end\{\1\}|$)|\\(?:url|href)\{[^{}\n]*\}|\\.|(%.*)/g;
const ITEM_LEVELS = ["%1.", "(%2)", "%3.", "%4."].map(
  (template, at): Level => ({ start: 1, style: "1aiA"[at] as NumberStyle, template }),
);
const SECTION_LEVELS = ["%1", "%1.%2", "%1.%2.%3"].map((template): Level => ({ start: 1, style: "1", template }));

const lineEnds = (text: string): number => (text.includes("\n") ? text.split("\n").length - 1 : 0);

export async function parse(bytes: Uint8Array, { limits, charset }: ExtractOptions): Promise<Extracted> {
  checkTextSize(bytes.length, limits);
  const written = await decodeText(bytes, charset);
  const source = written.replace(COMMENT, (whole, _, comment) => (comment ? "" : whole));
  // As in LaTeX itself, a first run finds the numbers that references print.
  const labels = new Map<string, string>();
  if (/\\\w*ref\{/.test(source)) new Typesetter(source, labels, limits).print(source);
  const typesetter = new Typesetter(source, labels, limits);
  const text = typesetter.print(source).toWellFormed();
  checkTextSize(text.length, limits);
  const { title, date = "" } = typesetter.facts;
  const rows = linesOf(text).flatMap((line) =>
    typesetter.rows.has(line.text.trim()) ? rowBlock(typesetter.rows.get(line.text.trim())!, line) : [],
  );
  return {
    text,
    hasLines: true,
    blocks: parseBlocks(text, rows),
    title,
    date: findDate(date),
    asides: written.match(/^ *%.*/gm) ?? [],
  };
}

class Typesetter {
  readonly facts: Record<string, string | undefined> = {};
  /** The rows of its tables, by their text. */
  readonly rows = new Map<string, DescribedRow>();
  private readonly macros = new Map<string, Macro>();
  private readonly expanding = new Set<string>();
  private readonly sections = new Counter();
  private readonly floats = new Map<string, number>();
  /** The open lists; null for one without numbers. */
  private readonly lists: (Counter | null)[] = [];
  private readonly topRank: number;
  private lastNumber = "";
  private inMath = false;
  private inPreamble: boolean;
  private depth = 0;

  constructor(
    source: string,
    private readonly labels: Map<string, string>,
    private readonly limits: Limits,
  ) {
    this.topRank = /\\chapter\b/.test(source) ? 0 : 1;
    this.inPreamble = source.includes("\\begin{document}");
  }

  /** The result has as many line ends as the source. */
  print(source: string): string {
    const { limits } = this;
    if (++this.depth > limits["limits.nesting"]) throw pastLimit("is nested deeper", "limits.nesting", limits);
    const scanner = new Scanner(source);
    let [text, before] = ["", ""];
    while (scanner.at < source.length) {
      const start = scanner.at;
      const printed = this.next(scanner, before);
      const missing = lineEnds(source.slice(start, scanner.at)) - lineEnds(printed);
      text +=
        missing < 0
          ? printed.replaceAll("\n", " ") + "\n".repeat(missing + lineEnds(printed))
          : printed + "\n".repeat(missing);
      before = (before + printed.slice(-24)).slice(-24);
      checkTextSize(text.length, limits);
    }
    this.depth--;
    return text;
  }

  private next(scanner: Scanner, before: string): string {
    const [token, name] = scanner.take(/\\(?:([a-z@]+)\*?|[\s\S]|$)|\$\$?|\n[ \t]*|[{}~^_&]|[^\\${}~^_&\n]+/iy)!;
    if (token === "\\(" || token === "\\[") return this.math(scanner.until(token === "\\(" ? "\\)" : "\\]"));
    if (token[0] === "\\") return this.command(name ?? token.slice(1), scanner, token.endsWith("*"), before);
    if (token[0] === "$") return this.math(scanner.until(token));
    if (token[0] === "\n") return "\n";
    if (token === "{" || token === "}") return "";
    if (token === "~" || token === "&") return " ";
    if (token === "^" || token === "_") {
      if (!this.inMath) return token;
      const script = this.line(scanner.argument());
      const runsOn = /[\p{L}\p{N}]/u.test(scanner.source[scanner.at] ?? "");
      return script === "°" ? script : token + operand(script) + (runsOn ? " " : "");
    }
    return this.inMath
      ? token
      : token.replace(/---?|``|''/g, (mark) => ({ "--": "–", "---": "—", "``": "“" })[mark] ?? "”");
  }

  private line(source: string): string {
    return collapse(this.print(source));
  }

  private math(source: string): string {
    const { inMath } = this;
    this.inMath = true;
    const text = this.print(source);
    this.inMath = inMath;
    return markedText([{ text }]);
  }

  private command(name: string, scanner: Scanner, isStarred: boolean, before: string): string {
    const line = (): string => this.line(scanner.argument());
    const macro = this.macros.get(name);
    if (macro && !this.expanding.has(name)) return this.expand(name, macro, scanner);
    if (name === "\\") scanner.take(/\[[\d.-]+\w\w\]/y);
    if (SYMBOLS.has(name)) return markedText([{ text: SYMBOLS.get(name)! }]);
    if (ACCENTS.has(name)) return (line() + ACCENTS.get(name)).normalize();
    if (name === "verb") return scanner.take(/(\S)(.*?)\1/y)?.[2] ?? "";
    if (name === "iffalse") scanner.take(/[\s\S]*?(?:\\(?:fi|else)\b|$)/y);
    if (name === "begin") return this.environment(scanner.argument(), scanner);
    if (name === "end") return this.end(scanner.argument());
    if (/^(?:(?:re)?new|provide)command$|^def$/.test(name)) return this.define(scanner);
    const option = this.inMath && name !== "sqrt" ? undefined : scanner.optional();
    if (name === "item") return this.item(option);
    if (SECTIONS.includes(name)) return this.section(SECTIONS.indexOf(name) - this.topRank, line(), isStarred);
    if (name === "frametitle") return `## ${line()}`;
    if (/^[dtc]?frac$|^nicefrac$/.test(name)) return (/\w$/.test(before) ? " " : "") + fraction(line(), line());
    if (name === "sqrt") return root(line(), option);
    if (/^(?:sout|xout|st|cancel|deleted)$/.test(name))
      return strike(this.print(scanner.argument())) + (/\w/.test(scanner.source[scanner.at] ?? "") ? " " : "");
    if (/^text(?:super|sub)script$/.test(name)) {
      const lead = markedText([{ text: before }]);
      return markedText([{ text: lead }, { text: line(), shift: name.includes("super") ? "super" : "sub" }]).slice(
        lead.length,
      );
    }
    if (/^(?:footnote|thanks|todo|marginpar)$/.test(name)) return ` (${this.print(scanner.argument())})`;
    if (/^(?:title|author|date)$/.test(name)) {
      this.facts[name] = line();
      return name === "title" ? `# ${this.facts[name]}` : this.facts[name];
    }
    if (name === "label") this.labels.set(scanner.argument(), this.lastNumber);
    else if (/^(?:eq|auto|page|[cC])?ref$/.test(name)) {
      const label = scanner.argument();
      return this.labels.get(label) || label;
    } else if (/^(?:paren|text|auto|foot)?cite[a-z]*$/.test(name)) return `[${scanner.argument()}]`;
    else if (name === "url") return scanner.argument();
    else if (name === "href") return [scanner.argument(), line()].reverse().join(" ");
    else if (name === "SI" || name === "qty") return `${line()} ${scanner.argument().replaceAll("\\", " ").trim()}`;
    else if (name === "setcounter") scanner.take(/\{\w*\}\{\w*\}/y);
    else if (SILENT_ARGUMENTS.has(name))
      for (let left = SILENT_ARGUMENTS.get(name)!; left > 0; left--) scanner.argument();
    else if (this.inMath && !MATH_LOOKS.test(name)) return ` ${name} `;
    else if (scanner.source[scanner.at] === "{") {
      // The arguments of a command that we do not know are text, and must not run together.
      const texts = [this.print(scanner.argument())];
      while (scanner.source[scanner.at] === "{") texts.push(this.print(scanner.argument()));
      // The preamble prints nothing, but a letter or a CV names its author there.
      return this.inPreamble && this.depth === 1 && !PERSONAL.test(name) ? "" : texts.join(" ");
    }
    return "";
  }

  private define(scanner: Scanner): string {
    const name = scanner.argument().trim().slice(1);
    const count = scanner.optional() ?? (scanner.take(/(?:#\d)*/y)?.[0].length ?? 0) / 2;
    this.macros.set(name, { arguments: bounded(count, 0, 9), fallback: scanner.optional(), body: scanner.argument() });
    return "";
  }

  private expand(name: string, { arguments: count, fallback, body }: Macro, scanner: Scanner): string {
    const values = Array.from({ length: count }, (_, at) =>
      at === 0 && fallback !== undefined ? (scanner.optional() ?? fallback) : scanner.argument(),
    );
    this.expanding.add(name);
    const text = this.print(body.replaceAll("\n", " ").replace(/#(\d)/g, (_, at) => values[at - 1] ?? ""));
    this.expanding.delete(name);
    return text;
  }

  private section(depth: number, title: string, isStarred: boolean): string {
    if (depth > 2) return `${title} `;
    if (!isStarred) this.lastNumber = this.sections.next(SECTION_LEVELS, Math.max(0, depth));
    return `${"#".repeat(depth + 2)} ${isStarred ? "" : `${this.lastNumber} `}${title}`;
  }

  private item(label: string | undefined): string {
    const counter = this.lists.at(-1);
    const depth = Math.min(3, this.lists.filter(Boolean).length - 1);
    const marker = label === undefined ? (counter?.next(ITEM_LEVELS, depth) ?? "-") : `- ${this.line(label)}`;
    return "  ".repeat(Math.max(0, Math.min(8, this.lists.length - 1))) + marker;
  }

  private environment(name: string, scanner: Scanner): string {
    if (name === "document") this.inPreamble = false;
    if (VERBATIM.test(name)) return `\`\`\`${scanner.body(name).replace(/^[[{].*/, "")}\`\`\``;
    if (/^(?:comment|tikzpicture|filecontents\*?)$/.test(name)) return scanner.body(name).replace(/[^\n]+/g, "");
    if (/^(?:equation|figure|table)\*?$/.test(name)) {
      this.floats.set(name[0]!, (this.floats.get(name[0]!) ?? 0) + 1);
      this.lastNumber = String(this.floats.get(name[0]!));
    }
    if (EQUATION.test(name)) return this.math(scanner.body(name));
    const option = scanner.optional();
    if (TABLE.test(name)) {
      if (/[x*y]$/.test(name)) scanner.argument();
      scanner.argument();
      return this.table(scanner.body(name));
    }
    if (/^(?:itemize|enumerate|description)$/.test(name)) this.lists.push(name === "enumerate" ? new Counter() : null);
    else if (/^(?:minipage|multicols|thebibliography|array|subfigure|column)$/.test(name)) scanner.argument();
    else if (name === "frame" && scanner.source[scanner.at] === "{") return `## ${this.line(scanner.argument())}`;
    else if (/^(?:abstract|theorem|lemma|definition|proof)$/.test(name))
      return `${name[0]!.toUpperCase()}${name.slice(1)}${option ? ` (${this.line(option)})` : ""}: `;
    return "";
  }

  private end(name: string): string {
    if (/^(?:itemize|enumerate|description)$/.test(name)) this.lists.pop();
    return "";
  }

  private table(body: string): string {
    const sources = new Scanner(body).split("\\\\");
    const table = sources.map((row) =>
      new Scanner(row.replace(/^\[[\d.-]+\w\w\]/, "")).split("&").map((cell) => this.cell(cell)),
    );
    // The rows under a \multirow leave its place empty.
    const rows = layOut(table.map((cells) => cells.map((cell) => ({ ...cell, rows: 1 }))));
    for (const [top, cells] of table.entries()) {
      let column = 0;
      for (const cell of cells) {
        for (const row of rows.slice(top + 1, top + bounded(cell.rows, 1, 100))) row.cells[column] ||= cell.text;
        column += bounded(cell.columns, 1, 100);
      }
    }
    const filled = rows.filter(({ cells }) => cells.some(Boolean));
    const described = [...describeTable(filled, findHeader(filled))];
    for (const row of described) if (row.text) this.rows.set(row.text, row);
    const texts = new Map(described.map(({ text, at }) => [filled[at], text]));
    const lines = sources.map((source, at) => {
      const lead = lineEnds(/^(?:\s|\\(?:hline|[a-z]+rule)\b)*/.exec(source)![0]);
      return `${lead > 0 ? "\n".repeat(lead) : " "}${texts.get(rows[at]) ?? ""}${"\n".repeat(lineEnds(source) - lead)}`;
    });
    return lines.join("");
  }

  private cell(source: string): Cell {
    const [columns, rows] = [/\\multicolumn\{(\d+)\}/, /\\multirow\{(\d+)\}/].map(
      (pattern) => pattern.exec(source)?.[1],
    );
    const own = source.replace(
      /\\multi(?:column|row)\{-?\d+\}(?:\{(?:[^{}]|\{[^{}]*\})*\}|\*)|\\cmidrule(?:\(\w*\))?\{[\d-]*\}/g,
      "",
    );
    return {
      text: this.line(own),
      columns,
      rows,
      emphasis: /\\(?:textbf|bfseries|bf)\b/.test(own) ? "bold" : undefined,
    };
  }
}
