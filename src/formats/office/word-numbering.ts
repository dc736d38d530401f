/** The numbers that Word shows before clauses, headings and list items. */
import { inFont, markedText } from "../model/marks.ts";
import { bounded, Counter, DEEPEST_LEVEL, integerOr, type Level, type NumberStyle } from "../model/numbering.ts";
import { child, type Element, elementsOf, findAll } from "../support/tree.ts";

type List = {
  levels: Level[];
  /** The paragraph style that each level is tied to. */
  styles: (string | undefined)[];
  /** Lists of one definition count on from each other, unless one says to start again. */
  counter: Counter;
  restarts: Map<number, number>;
};

const STYLES = new Map<string | undefined, NumberStyle>([
  ["lowerLetter", "a"],
  ["upperLetter", "A"],
  ["lowerRoman", "i"],
  ["upperRoman", "I"],
  ["decimalZero", "01"],
  ["none", ""],
]);

export const value = (element: Element | undefined, ...path: string[]): string | undefined =>
  child(element, ...path)?.attributes[":val"];

export class WordNumbering {
  private readonly lists = new Map<string | undefined, List>();

  constructor(numbering: Element | undefined) {
    const all = findAll(numbering, "abstractNum");
    const byId = new Map(all.map((each) => [each.attributes[":abstractNumId"], each]));
    const byStyle = new Map(all.map((each) => [value(each, "styleLink") ?? "", each]));
    const counters = new Map(all.map((each) => [each, new Counter()]));
    for (const num of findAll(numbering, "num")) {
      const own = byId.get(value(num, "abstractNumId"));
      const link = value(own, "numStyleLink");
      const definition = (link && byStyle.get(link)) || own;
      const counter = (definition && counters.get(definition)) ?? new Counter();
      const list: List = { levels: [], styles: [], counter, restarts: new Map() };
      const depthOf = ({ attributes }: Element): number => bounded(attributes[":ilvl"], 0, DEEPEST_LEVEL);
      for (const level of [...elementsOf(definition, "lvl"), ...findAll(num, "lvl")]) {
        list.levels[depthOf(level)] = levelOf(level, depthOf(level));
        list.styles[depthOf(level)] = value(level, "pStyle");
      }
      for (const override of elementsOf(num, "lvlOverride")) {
        const [start, level] = [integerOr(value(override, "startOverride"), undefined), list.levels[depthOf(override)]];
        if (start === undefined || !level) continue;
        level.start = start;
        list.restarts.set(depthOf(override), start);
      }
      this.lists.set(num.attributes[":numId"], list);
    }
  }

  /** Counts a paragraph. Where it names no level, its style does. */
  next(id: string, level: string | undefined, style: string | undefined): { depth: number; marker: string } {
    const list = this.lists.get(id);
    const depth = bounded(level ?? (style && list?.styles.indexOf(style)), 0, DEEPEST_LEVEL);
    const marker = list?.counter.next(list.levels, depth, list.restarts.get(depth)) ?? "-";
    list?.restarts.delete(depth);
    return { depth, marker };
  }
}

function levelOf(level: Element, depth: number): Level {
  const format = findAll(level, "numFmt").at(-1)?.attributes[":val"] ?? "decimal";
  const [start, template] = [integerOr(value(level, "start"), 1), value(level, "lvlText") ?? `%${depth + 1}.`];
  if (format !== "bullet")
    return { start, style: STYLES.get(format) ?? "1", template, isLegal: !!child(level, "isLgl") };
  const box = markedText([{ text: inFont(template, child(level, "rPr", "rFonts")?.attributes[":ascii"]) }]);
  return { start, style: "", template: box.startsWith("[") ? `- ${box.trim()}` : undefined };
}
