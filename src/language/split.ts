/**
 * Cuts text at white space and punctuation, and works out each distinct piece once. Most of any text is pieces that were
 * seen before, and they are recognised by two hashes taken while scanning, so that no string is made or compared for them.
 */
const [FEWEST_SLOTS, MOST_SLOTS] = [1 << 10, 1 << 18];
const LONGEST_REMEMBERED = 48;

const [INSIDE, BETWEEN, BETWEEN_IF_LAST] = [0, 1, 2];
/** Only marks that no run of `tokenize.ts` contains may part pieces. A dot or a comma is in one if more follows. */
const KINDS = new Uint8Array(256).fill(BETWEEN, 0, 0x21);
for (const mark of '!"$%&()*:;<=>?@[\\]^`{|}~') KINDS[mark.charCodeAt(0)] = BETWEEN;
for (const mark of ".,") KINDS[mark.charCodeAt(0)] = BETWEEN_IF_LAST;

/** Three numbers a slot: both hashes, and the value's place counted from 1. Gives where these hashes are or would go. */
function slotOf(slots: Int32Array, mask: number, one: number, other: number): number {
  for (let slot = (one ^ (one >>> 15)) & mask; ; slot = (slot + 1) & mask) {
    const at = 3 * slot;
    if (slots[at + 2] === 0 || (slots[at] === one && slots[at + 1] === other)) return at;
  }
}

export function rememberingSplit<T>(workOut: (piece: string) => T): (text: string) => T[] {
  let slots = new Int32Array(3 * FEWEST_SLOTS);
  let mask = FEWEST_SLOTS - 1;
  let values: T[] = [];
  const scratch = Buffer.allocUnsafe(1 << 15);

  const put = (one: number, other: number, place: number): void => {
    const at = slotOf(slots, mask, one, other);
    slots[at] = one;
    slots[at + 1] = other;
    slots[at + 2] = place;
  };

  /** The table starts small, to stay in the processor's cache. At its largest it starts over. */
  const makeRoom = (): void => {
    const old = slots;
    const size = Math.min(MOST_SLOTS, 2 * (mask + 1));
    slots = new Int32Array(3 * size);
    mask = size - 1;
    if (slots.length === old.length) values = [];
    else for (let at = 0; at < old.length; at += 3) if (old[at + 2] !== 0) put(old[at]!, old[at + 1]!, old[at + 2]!);
  };

  const learn = (piece: string, one: number, other: number): T => {
    const value = workOut(piece);
    if (piece.length > LONGEST_REMEMBERED) return value;
    if (2 * values.length > mask) makeRoom();
    put(one, other, values.push(value));
    return value;
  };

  return (text) => {
    // Bytes are read several times as fast as a string's characters. Two zeros end the last piece.
    const bytes = 3 * text.length + 2 <= scratch.length ? scratch : Buffer.allocUnsafe(Buffer.byteLength(text) + 2);
    const end = bytes.write(text);
    bytes[end] = 0;
    bytes[end + 1] = 0;
    const found: T[] = [];
    let start = 0;
    let one = 0;
    let other = 0;
    for (let at = 0; at <= end; at++) {
      const code = bytes[at]!;
      const kind = KINDS[code];
      if (kind === INSIDE || (kind === BETWEEN_IF_LAST && KINDS[bytes[at + 1]!] !== BETWEEN)) {
        one = Math.imul(one ^ code, 0x01000193);
        other = Math.imul((other ^ (other >>> 13)) + code, 0x5bd1e995);
        continue;
      }
      if (at > start) {
        const place = slots[slotOf(slots, mask, one, other) + 2]!;
        found.push(place > 0 ? values[place - 1]! : learn(bytes.toString("utf8", start, at), one, other));
      }
      start = at + 1;
      one = 0;
      other = 0;
    }
    return found;
  };
}
