import path from 'node:path';
import type { Dataset } from '../dataset';
import { InputError } from '../errors';
import type { Halves } from '../layouts/halves';
import { openInput } from '../layouts/input';
import { pairHalves } from '../layouts/pair';
import type { Content, Input, Reader } from '../layouts/reader';
import { PLINK_DUMP } from './file-names';
import { dumpHalves, namedBy, openRun, readDumpWithSiblings, readPermutationTable } from './plink-all';
import { bestHalves, readBestWithSiblings, statisticsOf } from './plink-best';
import { plinkPrefixes } from './plink-log';
import { agreesInPrint, readReport } from './plink-report';
import { firstExisting, withWarning } from './siblings';

const dumpKind = (file: string): string | undefined => PLINK_DUMP.exec(path.basename(file))?.[2].toLowerCase();

/** A dump with one of PLINK's own tables, whichever was opened. Nothing for any other table. */
async function joinDump(dump: Input, table: Input, opened: Input): Promise<Halves | undefined> {
  const tests = readPermutationTable(table);
  if (dumpKind(dump.path) === 'best') {
    // A .mperm table has no statistics: they are in the report whose name it extends.
    const report = tests ? await openInput(table.path.replace(/\.mperm(\.gz)?$/i, ''), opened) : table;
    const run = openRun(dump);
    const statistics = statisticsOf(report, run);
    return statistics && bestHalves(run, statistics);
  }
  const run = openRun(dump);
  if (tests) return dumpHalves(run, namedBy(run, tests, table.name, table === opened));
  const { observed } = run.dump;
  const fits = (values: Float64Array): boolean =>
    values.length === observed.length &&
    values.every(
      (value, variant) => Number.isNaN(value + observed[variant]) || agreesInPrint(value, observed[variant]),
    );
  const report = readReport(table, run, (values) => (fits(values) ? observed : undefined));
  return report && dumpHalves(run, report.observed);
}

const paired = (halves: Halves | undefined, input: Input): Content | undefined =>
  halves && { dataset: pairHalves(halves, input) };

async function readDump(input: Input): Promise<Content> {
  const { companion } = input;
  const joined = companion && paired(await joinDump(input, await openInput(companion.path, input), input), input);
  if (joined) return joined;
  const run = openRun(input);
  const isBest = dumpKind(input.path) === 'best';
  if (!companion && !input.role)
    return { halves: await (isBest ? readBestWithSiblings : readDumpWithSiblings)(run, input) };
  if (isBest) return { halves: bestHalves(run) };
  const { observed, nulls, ...rest } = await readDumpWithSiblings(run, input);
  return {
    halves: {
      ...rest,
      nulls: nulls && { ...nulls, columnNames: observed?.file === run.name ? undefined : observed?.names },
    },
  };
}

/** A .mperm table with the dump beside it, or on its own where there is none from its run. */
async function withSiblingDump(table: Dataset, input: Input): Promise<Dataset> {
  const file = firstExisting(
    input.files,
    plinkPrefixes(input.path).flatMap((prefix) => [`${prefix}.mperm.dump.all`, `${prefix}.mperm.dump.all.gz`]),
  );
  if (!file) return table;
  try {
    const run = openRun(await openInput(file, input));
    return pairHalves(dumpHalves(run, namedBy(run, table, input.name, true)), input);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return withWarning(table, `${error.message} Its null was not used.`);
  }
}

export const plinkReader: Reader = async (input) => {
  if (dumpKind(input.path)) return readDump(input);
  const { companion } = input;
  const isTable = /\bEMP1\b/i.test(input.text()?.head ?? '');
  if (companion) {
    // Attached to a .mperm table, a dump can have any name.
    return dumpKind(companion.path) || isTable
      ? paired(await joinDump(await openInput(companion.path, input), input, input), input)
      : undefined;
  }
  const table = isTable && !input.role ? readPermutationTable(input) : undefined;
  return table && { dataset: /\.perm(\.gz)?$/i.test(input.name) ? table : await withSiblingDump(table, input) };
};
