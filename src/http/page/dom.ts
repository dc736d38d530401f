/** Elements are built from nodes and text. No string is ever read as HTML, and the page's policy would refuse it. */

export type Child = Node | string | false | null | undefined | Child[];

type Handlers = { [Name in keyof HTMLElementEventMap as `on${Name}`]?: (event: HTMLElementEventMap[Name]) => unknown };
type Attributes = Handlers & Record<string, unknown>;

export function nodesOf(child: Child): (Node | string)[] {
  return Array.isArray(child) ? child.flatMap(nodesOf) : child ? [child] : [];
}

function fill<Made extends Element>(element: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), (event) => value(event));
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const node of nodesOf(children)) element.append(node);
  return element;
}

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: keyof SVGElementTagNameMap, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function show(parent: Element, ...children: Child[]): void {
  parent.replaceChildren();
  fill(parent, {}, children);
}

const ICONS = {
  logo: "M9 6H6v12h3M15 6h3v12h-3M12 12h.01",
  plus: "M12 5v14M5 12h14",
  search: "M17 10.5a6.5 6.5 0 1 1-13 0 6.5 6.5 0 0 1 13 0ZM15.5 15.5 20 20",
  folder: "M3 7a2 2 0 0 1 2-2h4l2 2.5h8a2 2 0 0 1 2 2V17a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2Z",
  file: "M6 3h8l4 4v14H6ZM14 3v4h4",
  send: "M12 19V5M6 11l6-6 6 6",
  stop: "M7 7h10v10H7Z",
  close: "M6 6l12 12M18 6 6 18",
  menu: "M4 7h16M4 12h16M4 17h16",
  up: "M7 11v9H4v-9ZM7 11l4-7c2 0 2.5 1.5 2 3.5L12.5 10H19c1 0 1.5 1 1.3 2l-1.6 6.5c-.2 1-1 1.5-2 1.5H7",
  down: "M7 13V4H4v9ZM7 13l4 7c2 0 2.5-1.5 2-3.5L12.5 14H19c1 0 1.5-1 1.3-2l-1.6-6.5c-.2-1-1-1.5-2-1.5H7",
  bin: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
  upload: "M12 15V4M7 9l5-5 5 5M4 15v5h16v-5",
  warning: "M12 4 2.5 20h19ZM12 10v4M12 17h.01",
  check: "m5 12.5 4.5 4.5L19 7.5",
  theme: "M20 12a8 8 0 1 1-16 0 8 8 0 0 1 16 0ZM12 4v16M12 9l4-2M12 14l7-3.5M12 19l7-3.5",
  leave: "M10 4H5v16h5M15 8l4 4-4 4M19 12H9",
};

export function icon(name: keyof typeof ICONS): SVGElement {
  return svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));
}

export function iconButton(name: keyof typeof ICONS, label: string, onclick: () => unknown): HTMLButtonElement {
  return h(
    "button",
    { type: "button", class: `icon-button ${name}`, "aria-label": label, title: label, onclick },
    icon(name),
  );
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function problem(error: unknown): HTMLElement {
  const { message, fix } = error as { message: string; fix?: string | null };
  return h("p", { class: "problem", role: "alert" }, message, fix && [" Try: ", h("code", {}, fix)]);
}
