/** Features in, builds the frame, and shows the view that the address names. */
import type { Me } from "../shapes.ts";
import { ApiError, allCollections, api, TOKEN_KEY } from "./api.ts";
import type { App, View } from "./app.ts";
import { chatView } from "./chat.ts";
import { collectionsView } from "./collections.ts";
import { type Child, h, iconButton, problem, show } from "./dom.ts";
import { searchView } from "./search.ts";
import { applyTheme, brand, Sidebar, signOut } from "./sidebar.ts";
import { SourcePane } from "./source-pane.ts";

const VIEWS = new Map<string, View>(
  Object.entries({ chat: chatView, search: searchView, collections: collectionsView }),
);

function showSignIn(failure: Child): void {
  const input = h("input", {
    type: "password",
    required: true,
    autocomplete: "current-password",
    placeholder: "brain_…",
  });
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    localStorage.setItem(TOKEN_KEY, input.value.trim());
    void start();
  };
  const form = h(
    "form",
    { onsubmit },
    brand(),
    h("label", {}, "Token", input),
    failure,
    h("button", { class: "primary" }, "Sign in"),
    h(
      "p",
      { class: "remark" },
      "Whoever runs this server makes one with ",
      h("code", {}, "brain serve token create NAME"),
    ),
  );
  show(document.body, h("main", { class: "sign-in" }, form));
  input.focus();
}

function addressed(): { view: View; argument: string } {
  const [, name = "", argument = ""] = location.hash.split("/");
  const view = VIEWS.get(name) ?? chatView;
  try {
    return { view, argument: decodeURIComponent(argument) };
  } catch {
    return { view, argument: "" };
  }
}

function showApp(me: Me, collections: App["collections"]): void {
  const [sidebar, pane, main] = [new Sidebar(me), new SourcePane(), h("main")];
  const app: App = { me, collections, chosen: "", pane, refreshSessions: () => sidebar.refresh() };
  const setMenu = (isOpen: boolean): void => {
    frame.classList.toggle("menu-open", isOpen);
    if (isOpen) sidebar.element.querySelector("a")?.focus();
  };
  const bar = h(
    "header",
    { class: "bar" },
    iconButton("menu", "Menu", () => setMenu(true)),
    brand(),
  );
  const shade = h("div", { class: "shade", onclick: () => setMenu(false) });
  const frame = h("div", { class: "frame" }, bar, sidebar.element, shade, main, pane.element);
  let leaving = new AbortController();

  function navigate(): void {
    leaving.abort();
    leaving = new AbortController();
    const { view, argument } = addressed();
    setMenu(false);
    pane.close();
    show(main, view(app, argument, leaving.signal));
    main.querySelector<HTMLElement>("[autofocus]")?.focus();
    sidebar.markCurrent();
  }

  function onKey(event: KeyboardEvent): void {
    if (event.key === "Escape") {
      setMenu(false);
      pane.close();
    } else if (event.key === "/" && !(event.target as Element).matches("input, textarea, select")) {
      event.preventDefault();
      if (addressed().view === searchView) main.querySelector("input")?.focus();
      else location.hash = "#/search";
    }
  }

  show(document.body, frame);
  addEventListener("hashchange", navigate);
  addEventListener("keydown", onKey);
  addEventListener("unauthorized", signOut);
  // A link to the view in hand changes no address, but should still close the menu.
  sidebar.element.addEventListener("click", ({ target }) => (target as Element).closest("a") && setMenu(false));
  // A file that misses the place for it would otherwise replace the page.
  for (const name of ["dragover", "drop"] as const) {
    addEventListener(name, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  }
  navigate();
  void sidebar.refresh();
}

async function start(): Promise<void> {
  if (!localStorage.getItem(TOKEN_KEY)) return showSignIn(null);
  try {
    showApp(...(await Promise.all([api<Me>("GET", "me"), allCollections()])));
  } catch (error) {
    const isWrong = error instanceof ApiError && error.code === "unauthorized";
    if (isWrong) localStorage.removeItem(TOKEN_KEY);
    showSignIn(problem(isWrong ? { message: "That token is not known." } : error));
  }
}

/** A token after `#` never reaches a server or its log. It is taken out of the address at once. */
function takeLinkedToken(): boolean {
  const token = /^#token=(\w+)$/.exec(location.hash)?.[1];
  if (!token) return false;
  localStorage.setItem(TOKEN_KEY, token);
  history.replaceState(null, "", location.pathname);
  return true;
}

applyTheme();
takeLinkedToken();
addEventListener("hashchange", () => takeLinkedToken() && location.reload());
void start();
