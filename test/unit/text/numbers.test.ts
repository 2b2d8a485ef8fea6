import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../src/engine/random';
import { parseLimit, parseNumber } from '../../../src/formats/decode/numbers';
import { scanNumbers } from '../../../src/formats/decode/text/scan-numbers';

/** Nothing where the scanner leaves the cell to the slow path. */
function scan(text) {
  const bytes = Buffer.from(`${text}\n\0\0\0`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const target = new Float64Array(1);
  return scanNumbers({ view, position: 0, end: bytes.length - 4, separator: 44, decimalMark: 46 }, target, 0, 1) === 1
    ? target[0]
    : undefined;
}

const misread = (texts) => texts.filter((text) => !Object.is(scan(text) ?? Number(text), Number(text)));

describe('the number scanner', () => {
  it('reads what R, Python and NumPy print exactly as Number does, without the slow path', () => {
    const random = createRandom(7);
    const values = Array.from({ length: 20_000 }, (_, i) => random.normal() * 10 ** ((i % 30) - 22));
    const texts = values.flatMap((value) => [
      String(value),
      value.toFixed(6),
      value.toPrecision(15),
      value.toExponential(16),
      value.toExponential(18),
    ]);
    expect(misread(texts)).toEqual([]);
    expect(texts.filter((text) => scan(text) === undefined)).toEqual([]);
  });

  it('rounds any string of digits as Number does', () => {
    const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{0,${most}}$`));
    const text = fc
      .tuple(fc.constantFrom('', '-'), digits(18), digits(32), fc.option(fc.integer({ min: -330, max: 330 })))
      .map(
        ([sign, whole, fraction, exponent]) =>
          `${sign}${whole || '0'}.${fraction}${exponent === null ? '' : `e${exponent}`}`,
      );
    expect(misread(fc.sample(text, { seed: 1, numRuns: 20_000 }))).toEqual([]);
  });

  it('rounds correctly at and next to the middle between two doubles', () => {
    // Doubles from 2^40 on are 2^-12 apart, so a middle has 13 decimals.
    const middles = Array.from({ length: 2000 }, (_, i) => (2n ** 53n + 2n * BigInt(i * 7919) + 1n) * 5n ** 13n);
    const texts = middles
      .flatMap((middle) => [middle - 1n, middle, middle + 1n])
      .map((digits) => String(digits).replace(/\d{13}$/, '.$&'));
    expect(misread(texts)).toEqual([]);
  });

  it('reads a long line of mixed cells up to its first word, wherever its rounds cut it', () => {
    const random = createRandom(3);
    const forms = [(x) => x.toFixed(6), (x) => x.toFixed(1), String, (x) => ` "${x.toExponential(18)}"`, Math.round];
    for (let line = 0; line < 300; line++) {
      const kinds = 1 + (line % forms.length);
      const cells = Array.from({ length: 1 + 7 * line }, () =>
        String(forms[Math.floor(random.uniform() * kinds)](2 * random.normal())),
      );
      const rest = line % 2 ? ',NA,1.5' : '';
      const bytes = Buffer.from(`${cells}${rest}\n9.9,`);
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const state = { view, position: 0, end: bytes.length - 5, separator: 44, decimalMark: 46 };
      const target = new Float64Array(cells.length + 5);
      const count = scanNumbers(state, target, 1, target.length);
      expect([...target.subarray(1, count)]).toEqual(cells.map((cell) => Number(cell.replaceAll('"', ''))));
      expect(state.position).toBe(String(cells).length + 1);
    }
  });

  it('accepts nothing that is not a number', () => {
    const junk = fc.sample(fc.stringMatching(/^[-+0-9.eE:/x "]{1,9}$/), { seed: 2, numRuns: 20_000 });
    const accepted = junk.filter((text) => scan(text) !== undefined);
    expect(accepted.length).toBeGreaterThan(100);
    expect(accepted.filter((text) => !Object.is(scan(text), Number(text.trim().replace(/^"(.*)"$/, '$1'))))).toEqual(
      [],
    );
  });
});

describe('parseNumber', () => {
  it.each([
    ['NA', NaN],
    ['nan', NaN],
    ['', NaN],
    ['#N/A', NaN],
    ['Inf', Infinity],
    ['-inf', -Infinity],
    ['−1.5', -1.5],
    ['+2', 2],
    ['1.5D+02', 150],
    ['1,234.5', 1234.5],
    ['1,5', undefined],
    ['0x10', undefined],
    ['5%', undefined],
    ['1 2', undefined],
  ])('reads "%s" as %s', (text, value) => {
    expect(parseNumber(text)).toBe(value);
  });

  it('refuses a point among decimal commas, which may be a thousands mark', () => {
    const style = { decimal: 'comma', grouped: false };
    expect(['1,5', '1.234', '1.234,5'].map((text) => parseNumber(text, style))).toEqual([1.5, undefined, 1234.5]);
  });

  it('finds the limit that a cell names', () => {
    expect(['<0.001', '< 2.2e-16', '0.5', '<NA>'].map((text) => parseLimit(text))).toEqual([
      0.001,
      2.2e-16,
      undefined,
      undefined,
    ]);
  });
});
