import path from 'node:path';
import type { Dataset, TestRecord } from '../dataset';
import { InputError } from '../errors';
import { openInput } from '../layouts/input';
import type { Input } from '../layouts/reader';
import { readPValueTable } from '../p-values/read-p-values';
import type { Table } from '../text/table';
import { type Edb, geneSetName, openEdb, parseScore, SAME_SIGN_INFO } from './gsea-edb';
import { withoutVerdicts } from './observed-from';
import { beside, firstExisting, withWarning } from './siblings';

/** The edb keeps four decimals, and a spreadsheet may have cut the report's to as few. */
const SCORE_TOLERANCE = 1.1e-4;

/** The report has names in capitals, and loses their quotes on the way through a spreadsheet. */
const nameKey = (name: string): string => name.replaceAll('"', '').trim().toUpperCase();

/** Each row's place in the edb. Throws unless names and scores show that both come from one run. */
function matchRows(table: Table, report: Dataset, edb: Edb, edbName: string): number[] {
  const sets = new Map<string, { index: number; score: number }[]>();
  for (let index = 0; index < edb.count; index++) {
    const element = edb.element(index);
    const key = nameKey(geneSetName(element));
    sets.set(key, [...(sets.get(key) ?? []), { index, score: parseScore(element.text('ES')) ?? NaN }]);
  }
  const header = table.header ?? [];
  const [scoreColumn, nameColumn] = ['ES', header.some((name) => nameKey(name) === 'TERM') ? 'TERM' : 'NAME'].map(
    (wanted) => header.map(nameKey).indexOf(wanted),
  );
  const places: number[] = [];
  table.forEachRow(0, report.count, (row) => {
    const [name, score] = [row.text(nameColumn), row.number(scoreColumn) ?? NaN];
    const candidates = sets.get(nameKey(name));
    const match = candidates?.find((set) => !(Math.abs(set.score - score) > SCORE_TOLERANCE));
    const cause = candidates
      ? `gives ${name} an ES of ${candidates[0].score}, not ${score}`
      : `has no gene set ${name}`;
    if (!match) throw new InputError(`${edbName} is from another run than ${table.name}: it ${cause}.`);
    places.push(match.index);
  });
  return places;
}

function withNull(row: TestRecord, set: TestRecord): TestRecord {
  const { observed, permuted, alternative, problem } = set;
  // The edb's own ES is rounded like its null, so that ties stay ties.
  return {
    ...row,
    observed,
    permuted,
    alternative,
    problem: row.problem ?? (problem && { message: problem.message, span: row.span }),
  };
}

function refine(table: Table, report: Dataset, edb: Edb, edbName: string): Dataset {
  const places = matchRows(table, report, edb, edbName);
  const rows = withoutVerdicts(report);
  const { format, ownColumns, effectColumn } = report.info;
  const scope = `Adjusted p-values cover the ${report.count} sets of this report. Open ${edbName} for all ${edb.count}.`;
  const notes = [...SAME_SIGN_INFO.notes, ...(report.count < edb.count ? [scope] : [])];
  return {
    ...report,
    info: {
      ...SAME_SIGN_INFO,
      format,
      ownColumns,
      effectColumn,
      layout: `null from ${edbName}, matched by name`,
      notes,
    },
    batchSize: edb.batchSize,
    read: (from, to, visit) =>
      rows.read(from, to, (row, index) => visit(withNull(row, edb.test(places[index])), index)),
  };
}

/** A GSEA report with the null from the edb that was attached to it or lies beside it. */
export async function readGseaReport(table: Table, input: Input): Promise<Dataset | undefined> {
  const report = readPValueTable(table, input);
  if (!report) return undefined;
  if (input.companion) {
    const attached = await openInput(input.companion.path, input);
    const edb = openEdb(attached);
    return edb && refine(table, report, edb, attached.name);
  }
  const file = firstExisting(input.files, [
    beside(input.path, 'edb', 'results.edb'),
    beside(input.path, 'results.edb'),
  ]);
  if (!file) return report;
  try {
    const edb = openEdb(await openInput(file, input));
    if (!edb) throw new InputError(`${file} is not a GSEA result.`);
    return refine(table, report, edb, path.relative(path.dirname(input.path), file).replaceAll(path.sep, '/'));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return withWarning(report, `${error.message} Its null was not used.`);
  }
}
