/** Small parts of every screen. No string is ever read as HTML, and the page's policy would refuse it. */
import type { ComponentChildren, ComponentProps, VNode } from "preact";
import { type Address, go, hrefOf } from "./address.ts";
import { explain, isOfTheRequest } from "./failures.ts";

const ICONS = {
  logo: "M9 6H6v12h3M15 6h3v12h-3M12 12h.01",
  plus: "M12 5v14M5 12h14",
  search: "M17 10.5a6.5 6.5 0 1 1-13 0 6.5 6.5 0 0 1 13 0ZM15.5 15.5 20 20",
  folder: "M3 7a2 2 0 0 1 2-2h4l2 2.5h8a2 2 0 0 1 2 2V17a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2Z",
  file: "M6 3h8l4 4v14H6ZM14 3v4h4",
  tag: "M10 4 8 20M16 4l-2 16M5 9h15M4 15h15",
  task: "M5 5h14v14H5Z",
  done: "M5 5h14v14H5ZM8.5 12l2.5 2.5 4.5-5",
  clock: "M20 12a8 8 0 1 1-16 0 8 8 0 0 1 16 0ZM12 7.5V12l3 2",
  filter: "M4 7h16M7 12h10M10 17h4",
  send: "M12 19V5M6 11l6-6 6 6",
  stop: "M7 7h10v10H7Z",
  close: "M6 6l12 12M18 6 6 18",
  menu: "M4 7h16M4 12h16M4 17h16",
  up: "M7 11v9H4v-9ZM7 11l4-7c2 0 2.5 1.5 2 3.5L12.5 10H19c1 0 1.5 1 1.3 2l-1.6 6.5c-.2 1-1 1.5-2 1.5H7",
  down: "M7 13V4H4v9ZM7 13l4 7c2 0 2.5-1.5 2-3.5L12.5 14H19c1 0 1.5-1 1.3-2l-1.6-6.5c-.2-1-1-1.5-2-1.5H7",
  bin: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
  upload: "M12 15V4M7 9l5-5 5 5M4 15v5h16v-5",
  warning: "M12 4 2.5 20h19ZM12 10v4M12 17h.01",
  theme: "M20 12a8 8 0 1 1-16 0 8 8 0 0 1 16 0ZM12 4v16M12 9l4-2M12 14l7-3.5M12 19l7-3.5",
  leave: "M10 4H5v16h5M15 8l4 4-4 4M19 12H9",
};

export type IconName = keyof typeof ICONS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}

type Pressable = { onClick(): unknown; pressed?: boolean };

export function IconButton({
  icon,
  label,
  pressed,
  tabIndex,
  onClick,
}: Pressable & { icon: IconName; label: string; tabIndex?: number }): VNode {
  return (
    <button
      type="button"
      class={`icon-button ${icon}`}
      aria-label={label}
      title={label}
      tabIndex={tabIndex}
      aria-pressed={pressed}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

export function Button({ pressed, onClick, children }: Pressable & { children: ComponentChildren }): VNode {
  return (
    <button type="button" class="button" aria-pressed={pressed} onClick={onClick}>
      {children}
    </button>
  );
}

type LinkProps = Pick<
  ComponentProps<"a">,
  "class" | "title" | "dir" | "tabIndex" | "aria-label" | "aria-current" | "aria-keyshortcuts" | "children"
>;

/** With a modifier key it is left to the browser, which opens a tab. */
export function Link({ to, onFollow, ...rest }: LinkProps & { to: Address; onFollow?(): void }): VNode {
  const follow = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(to);
    onFollow?.();
  };
  return <a href={hrefOf(to)} onClick={follow} {...rest} />;
}

export function Brand(): VNode {
  return (
    <div class="brand">
      <Icon name="logo" />
      brain
    </div>
  );
}

export function Remark({ children }: { children: ComponentChildren }): VNode {
  return <p class="remark">{children}</p>;
}

/** `error` is a failure, or words that are fit to show. */
export function Problem({ error, retry }: { error: unknown; retry?(): unknown }): VNode | null {
  if (!error) return null;
  return (
    <div class="problem">
      <span role="alert">{typeof error === "string" ? error : explain(error)}</span>
      {retry && !isOfTheRequest(error) && <Button onClick={retry}>Try again</Button>}
    </div>
  );
}

export function Screen({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <div class="scroller">
      <div class="column">
        <h1>{title}</h1>
        {children}
      </div>
    </div>
  );
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function joined(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}
