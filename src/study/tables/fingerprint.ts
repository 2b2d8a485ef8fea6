import { once } from '../../engine/numeric/kept';

const scalar = new Float64Array(1);
const scalarWords = new Int32Array(scalar.buffer);

/** A 53-bit hash in two lanes. Study files store it, so its value for given words must never change. */
function hashWords(words: ArrayLike<number>, seedA: number, seedB: number): number {
  let a = seedA ^ 0x243f6a88;
  let b = seedB ^ 0x13198a2e;
  for (let i = 0; i < words.length; i++) {
    a = Math.imul(a ^ words[i], 0x9e3779b1);
    a ^= a >>> 15;
    b = Math.imul(b + words[i], 0x85ebca6b);
    b ^= b >>> 13;
  }
  a = Math.imul(a ^ (b >>> 16), 0xc2b2ae35);
  b = Math.imul(b ^ (a >>> 16), 0x27d4eb2f);
  return (b >>> 11) * 2 ** 32 + (a >>> 0);
}

/** Tells whether a test's data are still the same. */
export function fingerprintData(observed: number, permuted: Float64Array): number {
  scalar[0] = observed;
  return hashWords(
    new Int32Array(permuted.buffer, permuted.byteOffset, 2 * permuted.length),
    scalarWords[0],
    scalarWords[1],
  );
}

export const fingerprintNull = (permuted: Float64Array): number =>
  once(permuted, ['fingerprint'], () => fingerprintData(0, permuted));

/** Serves as `fingerprintData` does without going through a shared null for each test, but is not what study files store. */
export const quickFingerprint = (observed: number, permuted: Float64Array): number =>
  fingerprintData(observed, Float64Array.of(fingerprintNull(permuted)));

export const fingerprintPlaces = (places: Int32Array): number => hashWords(places, 0, 0);

export const fingerprintText = (text: string): number =>
  hashWords(
    Int32Array.from(text, (letter) => letter.codePointAt(0) ?? 0),
    0,
    0,
  );

export const formatFingerprint = (fingerprint: number): string => fingerprint.toString(16).padStart(14, '0');
