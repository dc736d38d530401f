/** Reads as much of ELF and Mach-O as a release needs to check a file that it cannot run. */
import type { Target } from "../assets/asset.ts";

const ELF = 0x464c457f;
const MACH_O = 0xfeedfacf;
const ELF_MACHINES: Record<number, Target> = { 62: "linux-x64", 183: "linux-arm64" };
const MACH_O_PROCESSORS: Record<number, Target> = { 16777223: "darwin-x64", 16777228: "darwin-arm64" };
const LC_CODE_SIGNATURE = 0x1d;
const LC_BUILD_VERSION = 0x32;
const CODE_DIRECTORY = 0xfade0c02;
const SHA_256 = 2;

/** Null when the file is not native code. */
export function platformOf(file: Buffer): Target | "another platform" | null {
  const magic = file.length < 32 ? 0 : file.readUInt32LE(0);
  if (magic === ELF) return ELF_MACHINES[file.readUInt16LE(18)] ?? "another platform";
  return magic === MACH_O ? (MACH_O_PROCESSORS[file.readUInt32LE(4)] ?? "another platform") : null;
}

function loadCommand(file: Buffer, kind: number): number | undefined {
  for (let left = file.readUInt32LE(16), at = 32; left > 0; left--, at += file.readUInt32LE(at + 4)) {
    if (file.readUInt32LE(at) === kind) return at;
  }
  return undefined;
}

/** The oldest macOS that a Mach-O file is built for, such as `13.0`. */
export function oldestMacOs(file: Buffer): string {
  const at = loadCommand(file, LC_BUILD_VERSION);
  return at === undefined ? "0.0" : `${file.readUInt16LE(at + 14)}.${file.readUInt8(at + 13)}`;
}

/** Why macOS would kill this Mach-O file on launch; null when its signature covers every page and each one matches. */
export function signatureFault(file: Buffer): string | null {
  const command = loadCommand(file, LC_CODE_SIGNATURE);
  if (command === undefined) return "it is not signed";
  const start = file.readUInt32LE(command + 8);
  if (start + file.readUInt32LE(command + 12) !== file.length) return "its signature is not at its end";
  const directory = Array.from({ length: file.readUInt32BE(start + 8) }, (_, slot) => slot)
    .map((slot) => file.subarray(start + file.readUInt32BE(start + 16 + slot * 8)))
    .find((blob) => blob.readUInt32BE(0) === CODE_DIRECTORY && blob.readUInt8(37) === SHA_256);
  if (!directory) return "its signature has no SHA-256 hashes";
  const [hashes, pages, limit] = [directory.readUInt32BE(16), directory.readUInt32BE(28), directory.readUInt32BE(32)];
  const pageSize = 2 ** directory.readUInt8(39);
  if (limit !== start || pages !== Math.ceil(limit / pageSize)) return "its signature does not cover all of it";
  for (let page = 0; page < pages; page++) {
    const hash = Bun.SHA256.hash(file.subarray(page * pageSize, Math.min(limit, (page + 1) * pageSize)), "hex");
    if (hash !== directory.toString("hex", hashes + page * 32, hashes + (page + 1) * 32)) {
      return `page ${page} does not match its signature`;
    }
  }
  return null;
}
