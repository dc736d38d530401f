/** Those that pass, or all if none does. */
export function preferring<T>(all: T[], passes: (each: T) => unknown): T[] {
  return all.some(passes) ? all.filter(passes) : all;
}
