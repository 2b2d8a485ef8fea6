import { expect, test } from 'vitest';
import { readThresholdInput } from '../../../src/editor/pickers/threshold-input';
import { plain } from '../../../src/editor/plain-text';

test.each([
  ['100', [{ exceedances: 100 }, { threshold: 100 }]],
  ['k = 100', [{ exceedances: 100 }]],
  ['10 %', [{ exceedances: 0.1 }]],
  ['2,5', [{ threshold: 2.5 }]],
  ['-1', [{ threshold: -1 }]],
  ['U=2100', [{ threshold: 2100 }]],
])('%j is read as %j', (text, patches) => {
  expect(readThresholdInput(text, 1000)).toMatchObject(
    patches.map((patch) => ({ patch: { thresholdRule: 'fixed', ...patch } })),
  );
});

test.each([
  ['', /Type a count/],
  ['many', /Type a count/],
  ['3', /at least 10 values.*3\.0/],
  ['0.5%', /at least 10/],
  ['100%', /only 1,000/],
  ['k=10.5', /whole number/],
])('%j is refused with its reason', (text, reason) => {
  expect(readThresholdInput(text, 1000)).toMatch(reason);
});

test('a name becomes neither a link nor an icon, and reads the same', () => {
  const name = '[x](command:quit) $(trash)';
  expect(plain(name)).not.toMatch(/\]\(|\$\(/);
  expect(plain(name).replaceAll('\u200b', '')).toBe(name);
});
