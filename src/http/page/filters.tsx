/** The collection and the filters, which every view takes from the address. */
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { collections } from "./account.ts";
import { address, amend, FILTERS, go } from "./address.ts";
import { useStore } from "./state.ts";
import { Button, IconButton } from "./ui.tsx";

const FIELDS: Record<(typeof FILTERS)[number], [label: string, example: string]> = {
  tag: ["Tag", "meeting"],
  folder: ["Folder", "projects/"],
  since: ["From", "last month"],
  until: ["Until", "2026-03-31"],
};

/** `children` stand at the end of the same row. */
export function FilterBar({ children }: { children?: ComponentChildren }): VNode {
  const here = useStore(address);
  const names = new Set([...useStore(collections).map(({ name }) => name), ...(here.in ? [here.in] : [])]);
  const [isOpen, setOpen] = useState(false);
  const active = FILTERS.filter((name) => here[name]);
  return (
    <div class="filters">
      <div class="row">
        <select
          aria-label="Collection"
          value={here.in ?? ""}
          onChange={({ currentTarget }) => amend({ in: currentTarget.value })}
        >
          <option value="">All collections</option>
          {[...names].map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
        <IconButton icon="filter" label="Filters" pressed={isOpen} onClick={() => setOpen(!isOpen)} />
        <span class="gap" />
        {children}
      </div>
      {isOpen && (
        <div class="fields">
          {FILTERS.map((name) => (
            <label key={name}>
              {FIELDS[name][0]}
              <input
                defaultValue={here[name]}
                placeholder={FIELDS[name][1]}
                autocapitalize="off"
                onChange={({ currentTarget }) => amend({ [name]: currentTarget.value.trim() })}
              />
            </label>
          ))}
        </div>
      )}
      {!isOpen && active.length > 0 && (
        <div class="row wraps">
          {active.map((name) => (
            <Button key={name} onClick={() => go({ ...here, [name]: undefined })}>
              {FIELDS[name][0]}: {here[name]} <span aria-hidden="true">×</span>
              <span class="unseen">(remove)</span>
            </Button>
          ))}
        </div>
      )}
    </div>
  );
}
