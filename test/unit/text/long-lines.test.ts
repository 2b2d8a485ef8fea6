import { expect, it } from 'vitest';
import { ByteWindow } from '../../../src/formats/decode/text/byte-window';
import { COMMA } from '../../../src/formats/decode/text/bytes';
import { Cursor } from '../../../src/formats/decode/text/cursor';
import { memorySource } from '../../../src/formats/io/byte-source';

it.each([-1, 0, 409, 410, 2999])('counts the cells of a long line whose cell %i is quoted', (quoted) => {
  const line = Array.from({ length: 3000 }, (_, at) => (at === quoted ? '"a,b,c,d,e"' : '-1.234567')).join();
  const window = new ByteWindow(memorySource('long', Buffer.from(line)));
  const cursor = new Cursor(window, { separator: COMMA, decimal: 'point', grouped: false });
  cursor.open(0, line.length, 0);
  expect(cursor.skip(Infinity)).toBe(3000);
});
