import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { analyze } from './support';

const { cases, data } = JSON.parse(readFileSync('test/fixtures/engine/permapprox.json', 'utf8'));

for (const { name, data: study, settings, context, tolerance, expected } of cases) {
  it(`agrees with permApprox on ${name}`, () => {
    data[study].forEach(([observed, ...permuted], i) => {
      const fit = analyze(observed, Float64Array.from(permuted), settings, context);
      const { status, pEmpirical, p } = expected[i];
      expect(fit.status).toBe(status);
      expect(fit.logPEmpirical).toBeCloseTo(Math.log(pEmpirical), 8);
      if (p === 0) expect(fit.logP).toBe(-Infinity);
      else
        expect(Math.abs(fit.logP / Math.LN10 - Math.log10(p))).toBeLessThan(
          tolerance * Math.max(1, -Math.log10(p) / 10),
        );
    });
  });
}
