/** What OpenDocument's styles say of marks, boldness and the numbers of lists and headings. */
import type { Marks } from "../model/marks.ts";
import { bounded, DEEPEST_LEVEL, integerOr, type Level, numberStyle } from "../model/numbering.ts";
import { child, type Element, elementsOf, findAll } from "../support/tree.ts";

export type Look = Marks & { isBold?: boolean; isHidden?: boolean };

export class Styles {
  private readonly styles = new Map<string | undefined, Element>();
  private readonly lists = new Map<string | undefined, Level[]>();
  /** The numbering of headings. */
  outline: Level[] = [];

  constructor(...trees: (Element | undefined)[]) {
    const isStyle = ({ name }: Element): boolean => /^(?:list-|outline-)?style$/.test(name);
    for (const each of trees.flatMap((tree) => findAll(tree, isStyle))) {
      const name = each.attributes[":name"] ?? "";
      if (each.name === "style") this.styles.set(name, each);
      else if (each.name === "list-style") this.lists.set(name, levelsOf(each));
      else this.outline = levelsOf(each);
    }
  }

  levels(name: string | undefined): Level[] | undefined {
    return this.lists.get(name);
  }

  /** A style and those that it is based on. */
  lineage(name: string | undefined): Element[] {
    const lineage: Element[] = [];
    for (let style = this.styles.get(name); style && !lineage.includes(style); ) {
      lineage.push(style);
      style = this.styles.get(style.attributes[":parent-style-name"]);
    }
    return lineage;
  }

  /** How an element's text looks, given how that around it does. */
  lookOf({ attributes }: Element, outer: Look): Look {
    const look = { ...outer };
    for (const style of this.lineage(attributes[":style-name"]).reverse()) {
      const own = child(style, "text-properties")?.attributes ?? {};
      const [line, position, weight] = [
        own[":text-line-through-style"] ?? own[":text-line-through-type"],
        own[":text-position"],
        own[":font-weight"],
      ];
      if (line) look.struck = line !== "none";
      if (position)
        look.shift = /^(?:super|[1-9])/.test(position) ? "super" : /^(?:sub|-)/.test(position) ? "sub" : undefined;
      if (weight) look.isBold = weight === "bold";
      if (own[":display"]) look.isHidden = own[":display"] === "none";
    }
    return look;
  }
}

function levelsOf(style: Element): Level[] {
  const levels: Level[] = [];
  for (const { name, attributes } of elementsOf(style)) {
    const level = bounded(attributes[":level"], 1, DEEPEST_LEVEL + 1);
    const shown = Array.from({ length: bounded(attributes[":display-levels"], 1, level) }, (_, at) => `%${level - at}`);
    const framed = (attributes[":num-prefix"] ?? "") + shown.reverse().join(".") + (attributes[":num-suffix"] ?? "");
    levels[level - 1] = {
      start: integerOr(attributes[":start-value"], 1),
      style: numberStyle(attributes[":num-format"] ?? ""),
      template: /bullet|image/.test(name) || !attributes[":num-format"] ? undefined : framed,
    };
  }
  return levels;
}
