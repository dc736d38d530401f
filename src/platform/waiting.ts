/** Aborts with the first of these that is given. */
export function anySignal(...signals: (AbortSignal | undefined)[]): AbortSignal {
  return AbortSignal.any(signals.filter((signal) => signal !== undefined));
}

/** What the work gives, or undefined if it takes longer. The work goes on. */
export function within<T>(work: Promise<T>, milliseconds: number): Promise<T | undefined> {
  const { promise: late, resolve } = Promise.withResolvers<undefined>();
  const timer = setTimeout(resolve, Math.max(0, milliseconds));
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}
