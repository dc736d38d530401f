/** State that outlives a screen, and the hooks through which screens follow it. */
import { useEffect, useLayoutEffect, useReducer, useState } from "preact/hooks";
import { isOfTheRequest } from "./failures.ts";

export class Store<T> {
  private readonly listeners = new Set<() => void>();

  constructor(public value: T) {}

  set(value: T): void {
    this.value = value;
    for (const listener of this.listeners) listener();
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }
}

export function useStore<T>(store: Store<T>): T {
  const [, draw] = useReducer((count: number, _: undefined) => count + 1, 0);
  useLayoutEffect(() => store.subscribe(() => draw(undefined)), [store]);
  return store.value;
}

export type Loaded<T> = { value?: T; error?: unknown; reload(): void };

/** Loads again whenever `key` changes. The last value stays meanwhile, and beside a failure that may pass. */
export function useLoaded<T>(key: unknown, load: (signal: AbortSignal) => Promise<T>): Loaded<T> {
  const [state, setState] = useState<Omit<Loaded<T>, "reload">>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    load(signal).then(
      (value) => signal.aborted || setState({ value }),
      (error) =>
        signal.aborted || setState(({ value }) => ({ value: isOfTheRequest(error) ? undefined : value, error })),
    );
    return () => controller.abort();
  }, [JSON.stringify(key), round]);
  return { ...state, reload: () => setRound((before) => before + 1) };
}

export function useMedia(query: string): boolean {
  const [matches, setMatches] = useState(matchMedia(query).matches);
  useEffect(() => {
    const media = matchMedia(query);
    media.onchange = () => setMatches(media.matches);
    return () => {
      media.onchange = null;
    };
  }, [query]);
  return matches;
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
