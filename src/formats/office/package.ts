/** What Word, PowerPoint and Excel files have in common: parts that name each other. */
import { posix } from "node:path";
import { type Archive, resolvePart } from "../support/archive.ts";
import { type Element, elementsOf, findAll, textOf } from "../support/tree.ts";

export type Relations = {
  byId(id: string | undefined): string | undefined;
  /** By the last word of the relation's type, such as `styles`. */
  byType(type: string): string[];
};

/** The parts that a part refers to. The package's own are those of `""`. */
export async function relationsOf(archive: Archive, part: string): Promise<Relations> {
  const tree = await archive.xml(posix.join(posix.dirname(part), "_rels", `${posix.basename(part)}.rels`));
  const all = findAll(tree, "Relationship").map(({ attributes }) => attributes);
  const targets = new Map(all.map(({ Id, Target }) => [Id, resolvePart(part, Target ?? "")]));
  return {
    byId: (id) => targets.get(id),
    byType: (type) => all.filter(({ Type }) => Type?.endsWith(`/${type}`)).map(({ Id }) => targets.get(Id)!),
  };
}

export async function mainPart(archive: Archive, usualName: string): Promise<{ tree: Element; relations: Relations }> {
  const name = (await relationsOf(archive, "")).byType("officeDocument")[0] ?? usualName;
  const tree = await archive.xml(name);
  if (!tree) throw new Error(`${name} is missing`);
  return { tree, relations: await relationsOf(archive, name) };
}

/** The file's properties, among them what Office calls its tags, and a Word file's page headers and footers. */
export async function asidesOf(archive: Archive, relations: Relations): Promise<string[]> {
  const properties = findAll(await archive.xml("docProps/core.xml"), ({ name }) =>
    /^(?:keywords|category|title|subject|description)$/.test(name),
  );
  const asides = properties.map((each) => `${each.name}: ${textOf(each)}`);
  for (const part of [...relations.byType("header"), ...relations.byType("footer")])
    asides.push(
      findAll(await archive.xml(part), "p")
        .map((each) =>
          findAll(each, "t")
            .map((run) => textOf(run))
            .join(""),
        )
        .join("\n"),
    );
  return asides;
}

/** An element's children. Of content that is stored twice, once for older programs, only one copy is given. */
export function contentOf(element: Element): Element[] {
  const children = elementsOf(element);
  return element.name === "AlternateContent" ? children.slice(0, 1) : children;
}

export function isOn(value: string | undefined): boolean {
  return value === "1" || value === "true" || value === "on";
}

/** A property such as `<w:strike/>` is on unless its value says otherwise. */
export function isSet(property: Element | undefined): boolean {
  return property !== undefined && isOn(property.attributes[":val"] ?? property.attributes.val ?? "1");
}
