import path from 'node:path';
import { type Matrix, readVector } from '../../decode/matrix';
import { nullsIn } from '../../detect/join';
import { listedTests, loadTests, type NamedParts } from '../../detect/parts';
import { InputError } from '../../errors';
import type { FileSet } from '../../io/file-set';
import { looseName } from '../match';
import { fewOf } from './joined-batches';
import { NullSpool } from './null-spool';

/** What stands before and after a test's name in its file's path, as in `null_` and `.csv`. */
type Template = readonly [before: string, after: string];

const SAMPLED_FILES = 200;

/** Every way in which the end of a path holds a test's name between separators. */
function templatesOf(file: string, tests: ReadonlyMap<string, string>): Template[] {
  const first = path.dirname(path.dirname(file)).length;
  const cuts = [...file.slice(first).matchAll(/[\\/_. -]/g)].map(({ index }) => first + index);
  return cuts.flatMap((start, at) =>
    cuts
      .slice(at + 1)
      .filter((end) => tests.has(looseName(file.slice(start + 1, end))))
      .map((end): Template => [
        file.slice(file.lastIndexOf(path.sep, start) + 1, start + 1),
        withoutExtension(file.slice(end)),
      ]),
  );
}

const withoutExtension = (text: string): string => text.replace(/\.[a-z]\w*(\.(gz|bz2|xz))?$/i, '');

/** Each file's test, where most of the files are named after one. Other files keep their own names, and match no test. */
export function testsOfFiles(files: readonly string[], names: readonly string[]): string[] | undefined {
  const tests = new Map(names.map((name) => [looseName(name), name]));
  const exact = new Set(names);
  tests.delete('');
  const sample = files.filter((_, at) => at % Math.ceil(files.length / SAMPLED_FILES) === 0);
  const found = sample.flatMap((file) => templatesOf(file, tests));
  const votes = new Map<string, number>();
  for (const template of found) votes.set(template.join('\0'), (votes.get(template.join('\0')) ?? 0) + 1);
  const [best] = [...votes].sort(([a, aVotes], [b, bVotes]) => bVotes - aVotes || a.length - b.length);
  if (!best) return undefined;
  const [before, after] = best[0].split('\0');
  const stems = files.map((file) => {
    const rest = withoutExtension(file);
    const stem = path.basename(rest.endsWith(after) ? rest.slice(0, rest.length - after.length) : rest);
    return stem.startsWith(before) ? stem.slice(before.length) : stem;
  });
  const named = stems.map((stem) => (exact.has(stem) ? stem : (tests.get(looseName(stem)) ?? stem)));
  const matched = new Set(named.filter((name) => exact.has(name))).size;
  return matched >= Math.min(new Set(named).size, names.length) / 2 ? named : undefined;
}

/** Collects files that each hold one test's null into one matrix, with one row per test. */
export class TestFiles {
  private readonly spool: NullSpool;
  private readonly names: string[] = [];
  private readonly observed: number[] = [];
  private readonly warnings: string[] = [];
  private first: NamedParts | undefined;
  private longest = 0;

  constructor(
    private readonly name: string,
    most: number,
    files: FileSet,
  ) {
    this.spool = new NullSpool(name, most, files);
  }

  add(test: string, parts: NamedParts): void {
    const [{ matrix, saved }] = nullsIn(parts);
    if (!isOneNull(parts))
      throw new InputError(
        `${parts.file} should hold the null of ${test} alone, but it is a ${matrix.rows} × ${matrix.columns} matrix.`,
      );
    const { values, warnings = [] } = readVector(matrix);
    this.spool.write(this.names.length, values);
    this.names.push(test);
    this.observed.push(saved ? loadTests(saved).values[0] : NaN);
    this.warnings.push(...warnings, ...(parts.info?.warnings ?? []));
    this.longest = Math.max(this.longest, values.length);
    this.first ??= parts;
  }

  finish(): NamedParts | undefined {
    const { first, name: file, names } = this;
    if (!first) return undefined;
    this.spool.endBatch();
    const slices = this.spool.finish(this.longest);
    const matrix: Matrix = {
      file,
      rows: names.length,
      columns: this.longest,
      rowNames: names,
      testsIn: 'rows',
      slices: () => slices,
    };
    const values = Float64Array.from(this.observed);
    const saved = values.every(Number.isNaN) ? undefined : listedTests(file, { values, names });
    const [{ observedInNull }] = nullsIn(first);
    return {
      file,
      format: first.format,
      nulls: [{ matrix, saved, observedInNull, layout: 'each file is one test' }],
      info: { ...first.info, notes: [], warnings: fewOf(this.warnings) },
    };
  }
}

export function isOneNull(parts: NamedParts): boolean {
  const [{ matrix, shared }, other] = nullsIn(parts);
  return !other && !shared && Math.min(matrix.rows, matrix.columns) === 1;
}
