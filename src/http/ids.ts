const END_OF_TIME = 2 ** 52;
let latest = 0;

/** An id that sorts before all earlier ones, since a shelf is listed in one direction and the newest are wanted. */
export function newestFirstId(): string {
  latest = Math.max(latest + 1, Date.now() * 1000);
  return (END_OF_TIME - latest).toString(16).padStart(13, "0") + crypto.getRandomValues(new Uint8Array(6)).toHex();
}
