/** A web page: its article, without the navigation around it. When in doubt, text is kept. */
import { findDate } from "../language/dates.ts";
import { decodeText } from "./decode.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import { collapse } from "./model/marks.ts";
import { Writer } from "./model/writer.ts";
import { applyStyleSheets } from "./support/css.ts";
import { isUnseen, wordsOf, writeHtml } from "./support/html-writer.ts";
import { type Element, findAll, type Node, parseHtml, textOf } from "./support/tree.ts";

/** Characters of text, and how many of them are in links. */
type Weight = { text: number; links: number };
type Weights = Map<Element, Weight>;

const CHROME_ROLES = /^(?:navigation|banner|contentinfo|search|menu|menubar|toolbar|dialog|alertdialog)$/;
const CHROME_NAMES =
  /(?:^|[\s_-])(?:navbox|editsection|noprint|printfooter|catlinks|breadcrumbs?|skip-link|sr-only|headerlink|cookie-(?:banner|consent|notice|bar)|advert(?:isement)?|sharing)(?:$|[\s_-])/i;
/** These names are also given to real content, so they count only for something that is largely links. */
const DOUBTFUL_NAMES = /nav|menu|sidebar|footer|header|masthead|related|share|social|toc\b|pagination|jump/i;

export async function parse(bytes: Uint8Array, { limits, charset }: ExtractOptions): Promise<Extracted> {
  const source = await decodeMarkup(bytes, charset);
  const page = parseHtml(source, limits);
  const metas = findAll(page, "meta").map(({ attributes }) => attributes);
  const meta = (pattern: RegExp): string | undefined =>
    metas.find(({ property, name, itemprop }) => pattern.test(property ?? name ?? itemprop ?? ""))?.content;
  // A drawing may have a title of its own.
  const title = findAll(page, ({ name }) => name === "title" || name === "svg").find(({ name }) => name === "title");
  applyStyleSheets(page);
  const weights: Weights = new Map();
  weigh(page, weights);
  const asides = [
    `keywords: ${meta(/^keywords$/i) ?? ""}`,
    ...(source.match(/<!--[^<>]{1,200}-->/g) ?? []),
    // A note's tags often stand beside its article, or in a footer.
    ...findAll(page, ({ name }) => /^(?:title|header|footer|aside)$/.test(name)).map(
      (each) => wordsOf(each) || textOf(each),
    ),
  ];
  const article = findArticle(page, weights);
  dropChrome(article, weights, weights.get(article)!.text, article !== page);
  const writer = new Writer(limits);
  writeHtml(article, writer);
  const heading = collapse(wordsOf(findAll(article, "h1")[0] ?? ""));
  const named = collapse(meta(/^og:title$/) ?? textOf(title));
  return writer.finish({
    asides,
    // A page's title tends to be its heading with the site's name added.
    title: heading && (!named || named.startsWith(heading)) ? heading : named,
    date: findDate(meta(/^(?:article:published_time|datePublished|date|dc\.date)$/i) ?? ""),
  });
}

export function decodeMarkup(bytes: Uint8Array, charset?: string): Promise<string> {
  const opening = Buffer.from(bytes.subarray(0, 2048)).toString("latin1");
  return decodeText(bytes, charset ?? /(?:charset|encoding)\s*=\s*["']?([\w-]+)/i.exec(opening)?.[1]);
}

function weigh(node: Node, weights: Weights): Weight {
  if (typeof node === "string") return { text: node.trim().length, links: 0 };
  const weight: Weight = { text: 0, links: 0 };
  for (const each of isUnseen(node) ? [] : node.children) {
    const { text, links } = weigh(each, weights);
    weight.text += text;
    weight.links += links;
  }
  if (node.name === "a" && node.attributes.href !== undefined) weight.links = weight.text;
  weights.set(node, weight);
  return weight;
}

/** What the page itself marks as its content, provided that a fair share of its prose is there. */
function findArticle(page: Element, weights: Weights): Element {
  const prose = (element: Element): number => (weights.get(element)?.text ?? 0) - (weights.get(element)?.links ?? 0);
  const main = findAll(
    page,
    (each) => (each.name === "main" || each.attributes.role === "main") && prose(each) > prose(page) / 4,
  )[0];
  const articles = findAll(main ?? page, "article");
  return articles.length === 1 && prose(articles[0]!) > 0.7 * prose(main ?? page) ? articles[0]! : (main ?? page);
}

function dropChrome(parent: Element, weights: Weights, total: number, inArticle: boolean): void {
  parent.children = parent.children.filter((node) => {
    if (typeof node === "string") return true;
    const weight = weights.get(node);
    if (!weight || isChrome(node, weight, total, inArticle)) return false;
    if (node.name !== "pre")
      dropChrome(node, weights, total, inArticle || node.name === "article" || node.name === "section");
    return true;
  });
}

function isChrome({ name, attributes }: Element, { text, links }: Weight, total: number, inArticle: boolean): boolean {
  if (/footnote|endnote|doc-noteref/.test(`${attributes.class} ${attributes.role}`)) return false;
  if (name === "nav" || CHROME_ROLES.test(attributes.role ?? "")) return text < total;
  if (text > total / 2 && links < text / 2) return false;
  const names = `${attributes.class ?? ""} ${attributes.id ?? ""}`;
  if (CHROME_NAMES.test(names) || (!inArticle && (name === "footer" || name === "aside" || attributes.id === "footer")))
    return true;
  const isDoubtful = ["header", "footer", "aside"].includes(name) || DOUBTFUL_NAMES.test(names);
  return isDoubtful && text < total && links > 0.4 * text && !/^(?:h[1-6]|a|span)$/.test(name);
}
