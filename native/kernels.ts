// The inner loops of vector search, in AssemblyScript. The caller lays out the memory; rows are padded with zeros to a
// multiple of 16 bytes, so no loop has a tail.

function sumLanes(lanes: v128): i32 {
  return (
    i32x4.extract_lane(lanes, 0) +
    i32x4.extract_lane(lanes, 1) +
    i32x4.extract_lane(lanes, 2) +
    i32x4.extract_lane(lanes, 3)
  );
}

/**
 * Scores `count` rows of sign bits against a query of 8 levels a dimension, and writes one i32 for each: minus the sum,
 * over the dimensions, of the level's distance from 7 where the bit is set and from 0 where it is not. The query is
 * three planes of `stride` bytes, lowest bit first.
 */
export function scanSigns(rows: usize, count: i32, stride: usize, planes: usize, out: usize): void {
  const middle = planes + stride;
  const high = middle + stride;
  for (let row = 0; row < count; row++) {
    let total = i16x8.splat(0);
    for (let at: usize = 0; at < stride; at += 16) {
      const bits = v128.load(rows + at);
      // Horner's rule over the planes. A byte reaches at most 8 × 7, so it cannot overflow.
      let misses = i8x16.popcnt(v128.xor(bits, v128.load(high + at)));
      misses = i8x16.add(i8x16.add(misses, misses), i8x16.popcnt(v128.xor(bits, v128.load(middle + at))));
      misses = i8x16.add(i8x16.add(misses, misses), i8x16.popcnt(v128.xor(bits, v128.load(planes + at))));
      total = i16x8.add(total, i16x8.extadd_pairwise_i8x16_u(misses));
    }
    store<i32>(out + <usize>row * 4, -sumLanes(i32x4.extadd_pairwise_i16x8_u(total)));
    rows += stride;
  }
}

function dot(a: usize, b: usize, stride: usize): i32 {
  let total = i32x4.splat(0);
  for (let at: usize = 0; at < stride; at += 16) {
    const left = v128.load(a + at);
    const right = v128.load(b + at);
    total = i32x4.add(total, i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_s(left), i16x8.extend_low_i8x16_s(right)));
    total = i32x4.add(total, i32x4.dot_i16x8_s(i16x8.extend_high_i8x16_s(left), i16x8.extend_high_i8x16_s(right)));
  }
  return sumLanes(total);
}

/** Writes, as one f64 for each of `count` int8 rows, its cosine with the int8 query; 0 where either is all zeros. */
export function cosines(rows: usize, count: i32, stride: usize, query: usize, out: usize): void {
  const queryNorm = sqrt<f64>(<f64>dot(query, query, stride));
  for (let row = 0; row < count; row++) {
    const norms = queryNorm * sqrt<f64>(<f64>dot(rows, rows, stride));
    store<f64>(out + <usize>row * 8, norms > 0 ? <f64>dot(rows, query, stride) / norms : 0);
    rows += stride;
  }
}

/** Writes the positions of the i32 scores that are at least `least`, `most` of them at most, and returns how many. */
export function collect(scores: usize, count: i32, least: i32, most: i32, out: usize): i32 {
  let found = 0;
  for (let at = 0; at < count && found < most; at++) {
    if (load<i32>(scores + <usize>at * 4) < least) continue;
    store<i32>(out + <usize>found * 4, at);
    found++;
  }
  return found;
}

/** The highest score that at least `wanted` of the scores reach, all being within ±`bound`. `bins` is scratch space. */
export function cutOff(scores: usize, count: i32, wanted: i32, bound: i32, bins: usize): i32 {
  memory.fill(bins, 0, <usize>(2 * bound + 1) * 4);
  for (let at = 0; at < count; at++) {
    const bin = bins + <usize>(load<i32>(scores + <usize>at * 4) + bound) * 4;
    store<i32>(bin, load<i32>(bin) + 1);
  }
  let score = bound;
  for (let seen = 0; score > -bound; score--) {
    seen += load<i32>(bins + <usize>(score + bound) * 4);
    if (seen >= wanted) break;
  }
  return score;
}
