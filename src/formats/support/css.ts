/** The little of CSS that changes what text means. Exports and e-books strike and raise text by class. */
import type { Marks } from "../model/marks.ts";
import { type Element, elementsOf, findAll, textOf } from "./tree.ts";

const MEANINGFUL = /line-through|vertical-align\s*:\s*(?:super|sub)/i;

/** Copies the rules for plain classes, such as `span.c3`, into the `style` of the elements that have them. */
export function applyStyleSheets(page: Element, linked = ""): void {
  const css = [linked, ...findAll(page, "style").map(textOf)].join("\n");
  const rules = new Map<string, string>();
  for (const rule of MEANINGFUL.test(css) ? css.split("}") : []) {
    const [declarations = "", selectors = ""] = rule.split("{").reverse();
    if (!MEANINGFUL.test(declarations)) continue;
    for (const selector of selectors.split(/,|\*\/|<!--/)) rules.set(selector.trim(), declarations);
  }
  const apply = (element: Element): void => {
    const { name, attributes } = element;
    for (const each of attributes.class?.split(/\s+/) ?? []) {
      const declarations = rules.get(`${name}.${each}`) ?? rules.get(`.${each}`);
      if (declarations) attributes.style = `${declarations};${attributes.style ?? ""}`;
    }
    elementsOf(element).forEach(apply);
  };
  if (rules.size > 0) apply(page);
}

/** The marks of an element's text, given those around it. */
export function marksOf({ name, attributes: { style = "" } }: Element, outer: Marks): Marks {
  const struck = /^(?:s|del|strike)$/.test(name) || /line-through/i.test(style);
  // Cells are aligned by the same property.
  const aligned = /^t[dhr]$/.test(name) ? undefined : /vertical-align\s*:\s*(super|sub)/i.exec(style)?.[1];
  const shift = name === "sup" ? "super" : name === "sub" ? "sub" : (aligned?.toLowerCase() as Marks["shift"]);
  return { struck: struck || outer.struck, shift: shift ?? outer.shift };
}
