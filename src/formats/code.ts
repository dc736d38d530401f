/** Source code, as written, cut at the functions and classes that tree-sitter finds. */

import { Language, type Node, Parser } from "web-tree-sitter";
import type { Block, NewBlock } from "../document/blocks.ts";
import { listOf } from "../document/blocks.ts";
import type { Range } from "../document/ranges.ts";
import { decodeText, dropBase64 } from "./decode.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import { packageFile } from "./support/package-file.ts";
import { checkTextSize } from "./unreadable.ts";

const GRAMMARS: Record<string, string> = {
  ...{ go: "go", py: "python", pyi: "python", java: "java", rs: "rust" },
  ...{ ts: "typescript", mts: "typescript", cts: "typescript", tsx: "tsx" },
  ...{ js: "javascript", mjs: "javascript", cjs: "javascript", jsx: "javascript" },
};

/** These grammars name their nodes alike, and no name means one thing in one and another in the next. */
const FUNCTIONS =
  /^(?:(?:generator_)?function|method|constructor)_(?:declaration|definition|item)$|^(?:struct|enum|macro)_(?:item|definition)$/;
const CLASSES =
  /^(?:(?:abstract_)?class|interface|enum|record)_(?:declaration|definition)$|^(?:impl|trait|mod)_item$|^internal_module$/;
const WRAPPERS =
  /^(?:export_statement|decorated_definition|expression_statement|lexical_declaration|variable_declaration|type_declaration)$/;
const FUNCTION_VALUES = /^(?:arrow_function|function_expression|generator_function|class|struct_type|interface_type)$/;
const PREAMBLE = /comment$|^(?:attribute_item|decorator)$/;

type Heading = Range & { level: number; name: string };

let ready: Promise<void> | undefined;
const languages = new Map<string, Language>();

export async function parse(bytes: Uint8Array, { extension, limits, charset }: ExtractOptions): Promise<Extracted> {
  checkTextSize(bytes.length, limits);
  const text = dropBase64(await decodeText(bytes, charset));
  const language = await languageOf(GRAMMARS[extension]!);
  const parser = new Parser().setLanguage(language);
  const tree = parser.parse(text);
  try {
    const headings: Heading[] = [];
    if (tree) collect(tree.rootNode, 1, headings);
    return { text, hasLines: true, blocks: withCode(tidy(headings, text), text) };
  } finally {
    tree?.delete();
    parser.delete();
  }
}

async function languageOf(grammar: string): Promise<Language> {
  ready ??= packageFile("tree-sitter.wasm")
    .arrayBuffer()
    .then((wasmBinary) => Parser.init({ wasmBinary }));
  await ready;
  if (!languages.has(grammar))
    languages.set(grammar, await Language.load(await packageFile(`tree-sitter-${grammar}.wasm`).bytes()));
  return languages.get(grammar)!;
}

/** A symbol's heading opens at its comments and decorators; one without a name closes it again. */
function collect(parent: Node, depth: number, headings: Heading[]): void {
  let preamble: Node | undefined;
  let previous: Node | undefined;
  for (const node of parent.namedChildren) {
    if (previous && node.startPosition.row > previous.endPosition.row + 1) preamble = undefined;
    const trailsCode = !preamble && previous?.endPosition.row === node.startPosition.row;
    previous = node;
    if (PREAMBLE.test(node.type)) {
      if (!trailsCode) preamble ??= node;
      continue;
    }
    const symbol = symbolIn(node);
    const start = (preamble ?? node).startIndex;
    preamble = undefined;
    if (!symbol) continue;
    headings.push({ start, end: start, level: depth, name: nameOf(symbol) });
    const body = CLASSES.test(symbol.type) ? symbol.childForFieldName("body") : null;
    if (body) collect(body, depth + 1, headings);
    headings.push({ start: node.endIndex, end: node.endIndex, level: depth, name: "" });
  }
}

function symbolIn(node: Node): Node | undefined {
  if (FUNCTIONS.test(node.type)) return node;
  if (CLASSES.test(node.type)) return node.childForFieldName("body") ? node : undefined;
  if (WRAPPERS.test(node.type)) return node.namedChildren.map(symbolIn).find(Boolean);
  const value = node.childForFieldName("value") ?? node.childForFieldName("right") ?? node.childForFieldName("type");
  return value && FUNCTION_VALUES.test(value.type) ? node : undefined;
}

function nameOf(symbol: Node): string {
  const field = (name: string): Node | null => symbol.childForFieldName(name);
  const name = (field("name") ?? field("left") ?? field("property") ?? field("type"))?.text ?? "";
  const receiver = field("receiver")?.descendantsOfType("type_identifier")[0]?.text;
  return (receiver ? `${receiver}.${name}` : name).replace(/\s+/g, " ");
}

/** A closing brace stays with the symbol before it, and a class's first line with its first method. */
function tidy(headings: Heading[], text: string): Heading[] {
  return headings.flatMap((heading, index) => {
    const next = headings[index + 1];
    const own = text.slice(heading.start, next?.start);
    if (heading.name === "") return /\w/.test(own) ? [heading] : [];
    const isBare = next?.name && next.level > heading.level && !own.trim().includes("\n");
    return [isBare ? { ...heading, end: next.start } : heading];
  });
}

/** A symbol's heading takes up no text, and all between two headings is code. */
function withCode(headings: Heading[], text: string): Block[] {
  const code = (start: number, end = text.length): NewBlock[] => (start < end ? [{ kind: "code", start, end }] : []);
  const sections = headings.flatMap((heading, at): NewBlock[] => [
    { kind: "heading", ...heading },
    ...code(heading.end, headings[at + 1]?.start),
  ]);
  return listOf([...code(0, headings[0]?.start), ...sections]);
}
