import path from 'node:path';
import { type Input, openInput } from '../../decode/input';
import { CompanionNeededError, InputError } from '../../errors';
import { listedTests, loadTests, type Parts, type TestList, withRemarks } from '../parts';
import { PLINK_DUMP } from '../tool-files';
import { dumpReproduces } from './plink-dump';
import {
  agreesInPrint,
  bestWithReport,
  fromAnotherRun,
  GENOTYPIC_TEST,
  REPORT_TOLERANCE,
  reportStatistics,
} from './plink-report';
import {
  openRun,
  plinkPrefixes,
  type PlinkRun,
  readPermutationTable,
  reportOfTable,
  runParts,
  siblingReports,
  siblingTables,
} from './plink-run';
import { firstExisting, type ToolReader, trySibling } from './siblings';

/** Six printed digits make ties that PLINK did not see. */
const DUMP_TOLERANCE = 1e-5;

const dumpKind = (file: string): string | undefined => PLINK_DUMP.exec(path.basename(file))?.[2].toLowerCase();

/** After a genotypic model, the dump's first line holds the additive statistic, so the report must supply the permuted one. */
async function openFullRun(input: Input): Promise<PlinkRun & { readonly note?: string }> {
  const run = openRun(input);
  for (const file of run.log && !run.log.isGenotypic ? [] : siblingReports(run, input)) {
    const report = await openInput(file, input);
    const all = report.text()?.head.includes(GENOTYPIC_TEST) ? reportStatistics(report, false) : [];
    const found = all.find(({ test, values }) => test === GENOTYPIC_TEST && values.length === run.dump.observed.length);
    if (found && all.some(({ values }) => isFirstLine(run, values)))
      return { ...run, dump: { ...run.dump, observed: found.values }, note: found.note };
  }
  if (!run.log?.isGenotypic) return run;
  throw new InputError(
    `${run.name} starts with the additive statistics, not the 2-df ones that were permuted. Keep the run’s report beside it.`,
  );
}

const isFirstLine = ({ dump: { observed } }: PlinkRun, values: Float64Array): boolean =>
  values.length === observed.length &&
  values.some(Number.isFinite) &&
  values.every((value, variant) => Number.isNaN(value + observed[variant]) || agreesInPrint(value, observed[variant]));

/** The dump has no names, so they come from a table by position. Throws unless both are from one run. */
function fullWithTable(run: PlinkRun & { readonly note?: string }, tests: TestList): Parts {
  const { observed, sample } = run.dump;
  if (tests.count !== observed.length)
    throw fromAnotherRun(run, tests.file, `it has ${observed.length} variants, not ${tests.count}`);
  const reported: number[] = [];
  tests.records.read(0, sample.length, (test) => reported.push(test.reported?.value ?? NaN));
  if (!dumpReproduces(run, observed, reported, run.note ? REPORT_TOLERANCE : DUMP_TOLERANCE))
    throw fromAnotherRun(run, tests.file, 'its permutations do not give the p-values in EMP1');
  return withRemarks(runParts(run, tests), { notes: run.note ? [run.note] : [] });
}

/** A dump with one of PLINK's own tables, whichever was opened. Nothing for any other table. */
async function joinDump(dump: Input, table: Input, opened: Input): Promise<Parts | undefined> {
  const tests = readPermutationTable(table)?.tests;
  // A .mperm table has no statistics: they are in its report.
  if (dumpKind(dump.path) === 'best')
    return bestWithReport(openRun(dump), tests ? await openInput(reportOfTable(table.path), opened) : table);
  const run = await openFullRun(dump);
  if (tests) return fullWithTable(run, tests);
  const all = reportStatistics(table, run.holdsPValues);
  const found = all.find(({ values }) => isFirstLine(run, values));
  if (all.length > 0 && !found)
    throw fromAnotherRun(run, table.name, 'its first line does not fit the statistics there');
  return found && runParts(run, found.tests(run.dump.observed));
}

/** A .mperm.dump.best file, with the statistics of the report beside it. */
async function readBest(input: Input): Promise<Parts> {
  const run = openRun(input);
  if (input.role) return runParts(run, undefined);
  const warnings: string[] = [];
  for (const file of siblingReports(run, input)) {
    const parts = await trySibling(warnings, 'It was not used.', async () =>
      bestWithReport(run, await openInput(file, input)),
    );
    if (parts) return parts;
  }
  if (run.log?.isGenotypic || (run.holdsPValues && run.dump.observed[0] === 1)) {
    throw new CompanionNeededError(
      [
        ...warnings,
        `${run.name} does not start with the best observed statistic. Keep the run’s report beside it.`,
      ].join(' '),
      'observed',
    );
  }
  const notes = ['Only the best variant is tested. Keep the run’s report beside this file to test them all.'];
  return withRemarks(runParts(run, listedTests(run.name, { values: run.dump.observed, names: ['best variant'] })), {
    notes,
    warnings,
  });
}

/** A .mperm.dump.all file, with names from the first table beside it that is from the same run. */
async function readFull(input: Input): Promise<Parts> {
  const run = await openFullRun(input);
  const warnings: string[] = [];
  for (const file of siblingTables(run, input)) {
    const parts = await trySibling(warnings, 'Its names were not used.', async () => {
      const tests = readPermutationTable(await openInput(file, input))?.tests;
      return tests && fullWithTable(run, tests);
    });
    if (!parts?.tests) continue;
    if (!input.role) return parts;
    const [part] = parts.nulls;
    return {
      ...parts,
      tests: undefined,
      nulls: [{ ...part, matrix: { ...part.matrix, columnNames: loadTests(parts.tests).names } }],
    };
  }
  const names = Array.from(run.dump.observed, (_, variant) => `variant ${variant + 1}`);
  return withRemarks(
    runParts(run, input.role ? undefined : listedTests(run.name, { values: run.dump.observed, names })),
    { warnings },
  );
}

/** A .mperm table with the dump beside it, or on its own where there is none from its run. */
async function withSiblingDump(table: Parts & { readonly tests: TestList }, input: Input): Promise<Parts> {
  const file = firstExisting(
    input.files,
    plinkPrefixes(input.path).flatMap((prefix) => [`${prefix}.mperm.dump.all`, `${prefix}.mperm.dump.all.gz`]),
  );
  if (!file) return table;
  const warnings: string[] = [];
  const joined = await trySibling(warnings, 'Its null was not used.', async () =>
    fullWithTable(await openFullRun(await openInput(file, input)), table.tests),
  );
  return joined ?? withRemarks(table, { warnings });
}

export const plinkReader: ToolReader = async (input) => {
  const { companion } = input;
  const kind = dumpKind(input.path);
  const isTable = /\bEMP1\b/i.test(input.text()?.head ?? '');
  // Attached to a .mperm table, a dump can have any name.
  if (companion && (kind || isTable || dumpKind(companion.path))) {
    const other = await openInput(companion.path, input);
    const joined = await (kind ? joinDump(input, other, input) : joinDump(other, input, input));
    if (joined) return { ...joined, includesCompanion: true };
  }
  if (kind) return kind === 'best' ? readBest(input) : readFull(input);
  const table = isTable && !input.role ? readPermutationTable(input) : undefined;
  return table && (/\.perm(\.gz)?$/i.test(input.name) ? table : withSiblingDump(table, input));
};
