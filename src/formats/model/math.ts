/** Equations on one line, as people type them: `1/4`, `x^2`, `√50`. Word has its own markup; all others use MathML. */
import { child, type Element, elementsOf, textOf } from "../support/tree.ts";
import { collapse, operand } from "./marks.ts";

export const fraction = (above: string, below: string): string => `${term(above)}/${term(below)}`;
export const root = (base: string, degree = ""): string =>
  ["", "2"].includes(degree) ? `√${operand(base)}` : `${operand(base)}^(1/${operand(degree)})`;

function term(text: string): string {
  return /^√?[\p{L}\p{N}.]+(?:[_^][\p{L}\p{N}]+)?!?$/u.test(text) && !/^\d+\p{L}/u.test(text) ? text : operand(text);
}

function scripted(base: string, below = "", above = ""): string {
  return base + (below && `_${operand(below)}`) + (above && `^${operand(above)}`);
}

/** Keeps a fraction or a power from running into its neighbours: 3 and 1/2 are not 31/2. */
function sequence(parts: { text: string; isBuilt: boolean }[]): string {
  let line = "";
  for (const [at, { text, isBuilt }] of parts.entries()) {
    const touches = /[\p{L}\p{N}]/u.test(line.slice(-1)) && /^[\p{L}\p{N}]/u.test(text);
    line += touches && (parts[at - 1]?.isBuilt || (isBuilt && /^\d|\//.test(text))) ? ` ${text}` : text;
  }
  return collapse(line);
}

export function officeMath(element: Element | undefined): string {
  if (!element || /Pr$|^del$/.test(element.name)) return "";
  const part = (name: string): string => officeMath(child(element, name));
  const all = (name: string): string[] => elementsOf(element, name).map(officeMath);
  const setting = (name: string): string | undefined => child(element, `${element.name}Pr`, name)?.attributes[":val"];
  switch (element.name) {
    case "r":
      return elementsOf(element, "t").map(textOf).join("");
    case "f":
      return setting("type") === "noBar" ? `${part("num")} choose ${part("den")}` : fraction(part("num"), part("den"));
    case "sSub":
    case "sSup":
    case "sSubSup":
      return scripted(part("e"), part("sub"), part("sup"));
    case "sPre":
      return `${scripted("", part("sub"), part("sup"))} ${part("e")}`;
    case "limLow":
      return scripted(part("e"), part("lim"));
    case "limUpp":
      return scripted(part("e"), "", part("lim"));
    case "rad":
      return root(part("e"), part("deg"));
    case "nary":
      return `${scripted(setting("chr") ?? "∫", part("sub"), part("sup"))} ${part("e")}`;
    case "d":
      return (setting("begChr") ?? "(") + all("e").join(setting("sepChr") ?? "|") + (setting("endChr") ?? ")");
    case "func":
      return `${part("fName")} ${part("e")}`;
    case "acc":
      return part("e") + (setting("chr") ?? "\u0302");
    case "m":
      return all("mr").join("; ");
    case "mr":
      return all("e").join(", ");
    case "eqArr":
      return all("e").join("; ");
    default:
      return sequence(elementsOf(element).map((each) => ({ text: officeMath(each), isBuilt: each.name !== "r" })));
  }
}

export function mathMl(element: Element): string {
  const name = element.name.replace(/^\w+:/, "");
  if (/^(?:annotation|mphantom)/.test(name)) return "";
  const children = elementsOf(element);
  if (children.length === 0) return textOf(element).replace(/[\u2061-\u2064]/g, "");
  const parts = children.map(mathMl);
  const [first = "", second = "", third = ""] = parts;
  const line = (): string =>
    sequence(parts.map((text, at) => ({ text, isBuilt: !/\bm[ion]$/.test(children[at]!.name) })));
  if (name === "mfrac") return fraction(first, second);
  if (name === "msqrt") return root(line());
  if (name === "mroot") return root(first, second);
  if (name === "msup" || name === "mover") return scripted(first, "", second);
  if (/^m(?:sub|under|subsup|underover)$/.test(name)) return scripted(first, second, third);
  if (name === "mfenced")
    return `${element.attributes.open ?? "("}${parts.join(", ")}${element.attributes.close ?? ")"}`;
  return name === "mtable" ? parts.join("; ") : name === "mtr" ? parts.join(", ") : line();
}
