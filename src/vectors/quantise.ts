/** The compact forms of a vector: int8 for scoring, and sign bits for the shortlist. */

/** Kernels read 16 bytes at a time. */
export function padded(bytes: number): number {
  return Math.ceil(bytes / 16) * 16;
}

export function signStride(dimensions: number): number {
  return padded(Math.ceil(dimensions / 8));
}

/** Each vector uses the whole int8 range. Only cosines are ever taken, so the scale need not be kept. */
export function toInt8(vector: Float32Array): Int8Array {
  let largest = 0;
  for (let at = 0; at < vector.length; at++) largest = Math.max(largest, Math.abs(vector[at]!));
  const bytes = new Int8Array(vector.length);
  for (let at = 0; at < vector.length; at++) bytes[at] = Math.round((vector[at]! * 127) / largest);
  return bytes;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at]! * b[at]!;
  return sum;
}

export function toUnit(vector: ArrayLike<number>): Float32Array {
  const unit = new Float32Array(vector);
  const norm = Math.sqrt(dot(unit, unit)) || 1;
  for (let at = 0; at < unit.length; at++) unit[at]! /= norm;
  return unit;
}

export function meanDirection(vectors: ArrayLike<number>[]): Float32Array {
  const mean = new Float32Array(vectors[0]?.length ?? 0);
  for (const vector of vectors) {
    const share = 1 / (vectors.length * (Math.sqrt(dot(vector, vector)) || 1));
    for (let at = 0; at < mean.length; at++) mean[at]! += vector[at]! * share;
  }
  return mean;
}

/** Features are taken around the mean: a model's vectors crowd on one side of zero, where a plain sign says little. */
export function packSigns(vector: Int8Array, centre: ArrayLike<number>, into: Uint8Array, offset: number): void {
  const norm = Math.sqrt(dot(vector, vector));
  for (let at = 0; at < vector.length; at++) {
    into[offset + (at >> 3)]! |= Number(vector[at]! > centre[at]! * norm) << (at & 7);
  }
}

/** The query around the mean, in 8 levels a dimension, as the three bit planes that the sign scan reads. */
export function toPlanes(query: Float32Array, centre: ArrayLike<number>): Uint8Array {
  const centred = toUnit(query).map((value, at) => value - centre[at]!);
  // Two deviations each way lose least to clipping and rounding together.
  const step = (2 * Math.sqrt(dot(centred, centred) / centred.length)) / 3.5 || 1;
  const stride = signStride(query.length);
  const planes = new Uint8Array(3 * stride);
  for (let at = 0; at < centred.length; at++) {
    const level = Math.max(0, Math.min(7, Math.round(centred[at]! / step + 3.5)));
    for (let plane = 0; plane < 3; plane++) planes[plane * stride + (at >> 3)]! |= ((level >> plane) & 1) << (at & 7);
  }
  return planes;
}
