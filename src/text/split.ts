/**
 * Cuts text at white space and works out each distinct piece once. Most of any text is pieces that were seen before,
 * and they are recognised by two hashes taken while scanning, so that no string is made or compared for them.
 */
const SLOTS = 1 << 18;
const LONGEST_REMEMBERED = 48;

export function rememberingSplit<T>(workOut: (piece: string) => T): (text: string) => T[] {
  // Three numbers a slot: both hashes, and the value's place counted from 1.
  let slots: Int32Array | undefined;
  let values: T[] = [];

  const valueAt = (text: string, start: number, end: number, one: number, other: number): T => {
    if (end - start > LONGEST_REMEMBERED) return workOut(text.slice(start, end));
    if (!slots || values.length > SLOTS / 2) [slots, values] = [new Int32Array(3 * SLOTS), []];
    let slot = (one ^ (one >>> 15)) & (SLOTS - 1);
    for (; slots[3 * slot + 2] !== 0; slot = (slot + 1) & (SLOTS - 1)) {
      if (slots[3 * slot] === one && slots[3 * slot + 1] === other) return values[slots[3 * slot + 2]! - 1]!;
    }
    // A slice keeps its whole text alive, so what is remembered is made from a copy.
    const value = workOut(` ${text.slice(start, end)}`.slice(1));
    slots[3 * slot] = one;
    slots[3 * slot + 1] = other;
    slots[3 * slot + 2] = values.push(value);
    return value;
  };

  return (text) => {
    const found: T[] = [];
    let [start, one, other] = [0, 0, 0];
    for (let at = 0; at <= text.length; at++) {
      const code = at < text.length ? text.charCodeAt(at) : 0;
      if (code > 0x20) {
        one = Math.imul(one ^ code, 0x01000193);
        other = Math.imul((other ^ (other >>> 13)) + code, 0x5bd1e995);
        continue;
      }
      if (at > start) found.push(valueAt(text, start, at, one, other));
      start = at + 1;
      one = 0;
      other = 0;
    }
    return found;
  };
}
