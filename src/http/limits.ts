/** How much one client, and all of them, may ask of this server. Each server counts for itself. */
import { readUpTo } from "../platform/streams.ts";
import { Refusal, tryLater } from "./failures.ts";

const MINUTE_MS = 60_000;

/** A bucket for each token, which contains a minute's requests and fills evenly. */
export class RateLimit {
  private readonly buckets = new Map<string, { left: number; at: number }>();

  constructor(private readonly perMinute: number) {}

  take(key: string, now = performance.now()): void {
    const { perMinute } = this;
    if (perMinute === 0) return;
    const bucket = this.buckets.getOrInsert(key, { left: perMinute, at: now });
    bucket.left = Math.min(perMinute, bucket.left + ((now - bucket.at) * perMinute) / MINUTE_MS);
    bucket.at = now;
    if (bucket.left < 1) {
      const message = `This token may make ${perMinute} requests a minute.`;
      throw tryLater(429, "too-many-requests", message, ((1 - bucket.left) * 60) / perMinute);
    }
    bucket.left--;
  }
}

/** Places for work that calls a model. A request that finds none is refused, as a queue would only hide the wait. */
export class Slots {
  private taken = 0;

  constructor(
    private readonly most: number,
    private readonly doing: string,
  ) {}

  take(): Disposable {
    if (this.taken >= this.most) throw tryLater(429, "busy", `The server is ${this.doing} as it may.`, 2);
    this.taken++;
    return { [Symbol.dispose]: () => void this.taken-- };
  }
}

/** The body, refused as soon as it is known to be too large, whether or not its length was announced. */
export async function readBody(request: Request, mostBytes: number): Promise<Blob> {
  const tooLarge = (): Refusal =>
    new Refusal(413, "too-large", `The request is larger than the ${mostBytes / 2 ** 20} MB that this route takes.`);
  const announced = request.headers.get("content-length");
  if (Number(announced) > mostBytes) throw tooLarge();
  if (announced !== null) return request.blob();
  return new Blob([await readUpTo(request.body, mostBytes, tooLarge)]);
}
