/** Whether text waits on stdin. It reads none, since a loop in the calling shell may be waiting for that text. */
import { fstatSync } from "node:fs";

const FIONREAD = 0x541b;

export async function isTextPiped(): Promise<boolean> {
  const stats = fstatSync(0);
  if (!stats.isFile() && !stats.isFIFO() && !stats.isSocket()) return false;
  // On macOS the size of a pipe is what waits in it.
  if (stats.isFile() || process.platform !== "linux") return stats.size > 0;
  try {
    const { dlopen } = await import("bun:ffi");
    const { symbols } = dlopen("libc.so.6", { ioctl: { args: ["i32", "u64", "ptr"], returns: "i32" } });
    const waiting = new Int32Array(1);
    symbols.ioctl(0, FIONREAD, waiting);
    return waiting[0]! > 0;
  } catch {
    return stats.isFIFO();
  }
}
