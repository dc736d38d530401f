import type { Me, SessionSummary } from "../shapes.ts";
import { api, TOKEN_KEY } from "./api.ts";
import { h, icon, iconButton, problem, show } from "./dom.ts";

const THEME_KEY = "brain.theme";

export function applyTheme(): void {
  document.documentElement.dataset.theme = localStorage.getItem(THEME_KEY) ?? "";
}

/** Switching back to what the system has follows the system again. */
function switchTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const next = (localStorage.getItem(THEME_KEY) || system) === "dark" ? "light" : "dark";
  localStorage.setItem(THEME_KEY, next === system ? "" : next);
  applyTheme();
}

export function signOut(): void {
  localStorage.removeItem(TOKEN_KEY);
  location.reload();
}

export function brand(): HTMLElement {
  return h("div", { class: "brand" }, icon("logo"), "brain");
}

export class Sidebar {
  readonly element: HTMLElement;
  private readonly list = h("ul", { class: "sessions", "aria-label": "Past chats" });
  private sessions: SessionSummary[] = [];

  constructor(me: Me) {
    const links = [
      h("a", { href: "#/chat" }, icon("plus"), "New chat"),
      h("a", { href: "#/search" }, icon("search"), "Search", h("kbd", { "aria-hidden": "true" }, "/")),
      h("a", { href: "#/collections" }, icon("folder"), "Collections"),
    ];
    const buttons = [iconButton("theme", "Light or dark", switchTheme), iconButton("leave", "Sign out", signOut)];
    const footer = h("footer", {}, h("span", {}, me.name), buttons);
    this.element = h("nav", { class: "sidebar", "aria-label": "Main" }, brand(), links, this.list, footer);
  }

  markCurrent(): void {
    const here = location.hash.replace(/^(#\/search)\/.*/, "$1") || "#/chat";
    for (const link of this.element.querySelectorAll("a")) link.ariaCurrent = link.hash === here ? "page" : null;
  }

  /** Loads the first page again, or with `after` adds the next. */
  async refresh(after = ""): Promise<void> {
    try {
      const page = await api<{ sessions: SessionSummary[]; next: string | null }>("GET", `sessions?after=${after}`);
      this.sessions = [...(after ? this.sessions : []), ...page.sessions.filter(({ turns }) => turns > 0)];
      const more = h("button", { type: "button", class: "link", onclick: () => this.refresh(page.next!) }, "Older");
      const heading = this.sessions.length > 0 && h("li", { class: "label", "aria-hidden": "true" }, "Past chats");
      show(
        this.list,
        heading,
        this.sessions.map((each) => this.row(each)),
        page.next && h("li", {}, more),
      );
      this.markCurrent();
    } catch (error) {
      show(this.list, h("li", {}, problem(error)));
    }
  }

  private row({ id, title }: SessionSummary): HTMLElement {
    const href = `#/chat/${id}`;
    const remove = async (): Promise<void> => {
      if (!confirm(`Delete the chat “${title}”?`)) return;
      try {
        await api("DELETE", `sessions/${id}`);
        if (location.hash === href) location.hash = "#/chat";
        await this.refresh();
      } catch (error) {
        this.list.prepend(h("li", {}, problem(error)));
      }
    };
    return h(
      "li",
      {},
      h("a", { href, title, dir: "auto" }, title),
      iconButton("bin", `Delete the chat ${title}`, remove),
    );
  }
}
