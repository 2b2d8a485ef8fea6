import type { ByteSource } from '../../io/byte-source';
import type { Budget } from '../../limits';
import { loadRun } from '../stored-numbers';
import { countOfShape, SKIPPED, type Value, wordsOf } from '../tree/value';
import { smallNumbers } from './attributes';

/** `1:n` as bytes that are computed when read, since n can be any size at no cost in the file. */
function sequence([count, start, step]: readonly number[]): Value {
  if (!Number.isSafeInteger(count) || count < 0) return SKIPPED;
  const source: ByteSource = {
    name: 'sequence',
    size: 8 * count,
    read(position, target) {
      const view = new DataView(target.buffer, target.byteOffset, target.byteLength);
      for (let at = 0; at < target.length; at += 8) view.setFloat64(at, start + (step * (position + at)) / 8, true);
      return target.length;
    },
  };
  return {
    kind: 'numbers',
    shape: [count],
    run: { source, offset: 0, type: 'f8', littleEndian: true },
    columnMajor: true,
  };
}

function deferredStrings(numbers: Value, budget: Budget): Value {
  if (numbers.kind !== 'numbers') return SKIPPED;
  const count = countOfShape(numbers.shape);
  budget.hold(count);
  const spell = (number: number): string | null =>
    Number.isNaN(number) ? null : String(Number(number.toPrecision(15)));
  return { kind: 'cells', cells: Array.from(loadRun(numbers.run, count), spell) };
}

const firstOf = (value: Value): Value => (value.kind === 'list' ? value.entries.at(0)?.value : undefined) ?? SKIPPED;

/** The vector behind one of base R's alternative representations, from its class and its state. */
export function expandAltrep(info: Value, state: Value, budget: Budget): Value {
  const name = wordsOf(firstOf(info))?.[0] ?? '';
  if (name === 'compact_intseq' || name === 'compact_realseq') return sequence(smallNumbers(state) ?? []);
  if (name === 'deferred_string') return deferredStrings(firstOf(state), budget);
  if (name.startsWith('wrap_')) return firstOf(state);
  return { kind: 'unreadable', reason: `is stored by a package (as ${name}). In R, copy it with x[] before saving.` };
}
