/** Keeps values up to a total size, and then starts again, which costs less than tracking which was used last. */
export class Cache<Key, Value> {
  private values = new Map<Key, Value>();
  private size = 0;

  constructor(
    private readonly most: number,
    private readonly sizeOf: (value: Value, key: Key) => number,
  ) {}

  get(key: Key): Value | undefined {
    return this.values.get(key);
  }

  /** A value that would fill a quarter of the cache is not kept. */
  set(key: Key, value: Value): Value {
    const size = this.sizeOf(value, key);
    if (size > this.most / 4) return value;
    if (this.size + size > this.most) [this.values, this.size] = [new Map(), 0];
    this.size += size;
    this.values.set(key, value);
    return value;
  }
}

/** For a pure function of a text. It keeps the results for `most` characters of text, for each `variant`, of which there are few. */
export function memoised<Value extends NonNullable<unknown>, Variant = void>(
  most: number,
  compute: (text: string, variant: Variant) => Value,
): (text: string, variant: Variant) => Value {
  const caches = new Map<Variant, Cache<string, Value>>();
  const newCache = (): Cache<string, Value> => new Cache(most, (_, text) => text.length + 1);
  return (text, variant) => {
    const cache = caches.getOrInsertComputed(variant, newCache);
    return cache.get(text) ?? cache.set(text, compute(text, variant));
  };
}
