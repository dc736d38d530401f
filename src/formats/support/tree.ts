/** A plain tree of HTML or XML, with a limit on its depth. XML names lose their prefixes, which files choose freely. */
import { Parser } from "htmlparser2";
import { type Limits, pastLimit } from "../unreadable.ts";

export type Element = {
  name: string;
  /** In XML, `w:val` and `r:id` are kept as `:val` and `:id`. */
  attributes: Record<string, string | undefined>;
  children: Node[];
};
export type Node = Element | string;

/** Is handed each element as it closes. Returning true leaves it out of the tree, so that a huge file needs no huge tree. */
export type Consumer = (element: Element) => boolean;

export function parseXml(text: string, limits: Limits, consume?: Consumer): Element {
  const { parser, root } = treeParser(limits, true, consume);
  parser.end(text);
  return root;
}

export function parseHtml(text: string, limits: Limits): Element {
  const { parser, root } = treeParser(limits, false);
  parser.end(text);
  return root;
}

/** `root` grows as `parser` is given text. */
export function treeParser(limits: Limits, xmlMode: boolean, consume?: Consumer): { parser: Parser; root: Element } {
  const open: Element[] = [{ name: "", attributes: {}, children: [] }];
  const root = open[0]!;
  const handlers = {
    onopentag(name: string, attributes: Record<string, string>): void {
      if (open.length > limits["limits.nesting"]) throw pastLimit("is nested deeper", "limits.nesting", limits);
      const element: Element = xmlMode
        ? { name: name.slice(name.indexOf(":") + 1), attributes: withoutPrefixes(attributes), children: [] }
        : { name, attributes, children: [] };
      open.at(-1)!.children.push(element);
      open.push(element);
    },
    ontext(piece: string): void {
      open.at(-1)!.children.push(piece);
    },
    onclosetag(): void {
      const element = open.length > 1 ? open.pop()! : undefined;
      if (element && consume?.(element)) open.at(-1)!.children.pop();
    },
  };
  // E-books are XHTML, where `<title/>` is empty and does not swallow the page.
  return { parser: new Parser(handlers, { xmlMode, recognizeSelfClosing: true, recognizeCDATA: true }), root };
}

function withoutPrefixes(attributes: Record<string, string>): Record<string, string> {
  const plain: Record<string, string> = {};
  for (const name in attributes) plain[name.slice(Math.max(0, name.indexOf(":")))] = attributes[name]!;
  return plain;
}

export function elementsOf(parent: Element | undefined, name?: string): Element[] {
  return (parent?.children ?? []).filter(
    (node): node is Element => typeof node !== "string" && (!name || node.name === name),
  );
}

/** Follows a path of first children with these names. */
export function child(parent: Element | undefined, ...path: string[]): Element | undefined {
  return path.reduce((at: Element | undefined, name) => elementsOf(at, name)[0], parent);
}

/** The outermost elements below this one that have the name or pass the test, in order. */
export function findAll(
  parent: Element | undefined,
  test: string | ((element: Element) => boolean),
  found: Element[] = [],
): Element[] {
  for (const node of parent?.children ?? []) {
    if (typeof node === "string") continue;
    if (typeof test === "string" ? node.name === test : test(node)) found.push(node);
    else findAll(node, test, found);
  }
  return found;
}

export function textOf(node: Node | undefined): string {
  return typeof node === "object" ? node.children.map(textOf).join("") : (node ?? "");
}
