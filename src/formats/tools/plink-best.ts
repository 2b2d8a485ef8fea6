import { InputError } from '../errors';
import type { Halves } from '../layouts/halves';
import { openInput } from '../layouts/input';
import type { Input } from '../layouts/reader';
import { tableMatrix } from '../text/table-matrix';
import { numbersIn } from './numbers-in';
import { describeRun, PLINK_TIE_RULE, type PlinkRun, USUAL_REPORTS } from './plink-all';
import { agreesInPrint, readReport, type ReportStatistics } from './plink-report';

const PRINTED_DIGITS = 4;

/** The report has fewer digits than the dump, which would break the ties that case-control statistics are full of. */
function restoreTies(values: Float64Array, { name, dump, holdsPValues }: PlinkRun): Float64Array {
  const ascending = numbersIn(name, dump.table, 1).sort();
  const leastExtremeLast = holdsPValues ? ascending : ascending.reverse();
  const exact = new Map(Array.from(leastExtremeLast, (value) => [Number(value.toPrecision(PRINTED_DIGITS)), value]));
  return values.map((value) => exact.get(value) ?? value);
}

/** A report's statistics on the scale of the maxima, whose first line must be their extreme. */
export function statisticsOf(report: Input, run: PlinkRun): ReportStatistics | undefined {
  return readReport(report, run, (values) => {
    const extreme = values.reduce(
      (most, value) => (Number.isNaN(most) || (run.holdsPValues ? value < most : value > most) ? value : most),
      NaN,
    );
    return agreesInPrint(extreme, run.dump.observed[0]) ? restoreTies(values, run) : undefined;
  });
}

export function bestHalves(run: PlinkRun, statistics?: ReportStatistics, warnings: readonly string[] = []): Halves {
  const info = describeRun(run);
  const notes = [...info.notes, ...(statistics ? [statistics.note] : [])];
  return {
    format: 'PLINK permutation maxima',
    observed: statistics?.observed,
    nulls: { ...tableMatrix(run.dump.table, { firstColumn: 1 }), testsIn: 'columns' },
    sharedNull: 'maxima',
    observedInNull: 'first',
    info: { ...info, notes, warnings: [...info.warnings, ...warnings], toolRule: PLINK_TIE_RULE },
  };
}

/** A .mperm.dump.best file, with the statistics of the report beside it. */
export async function readBestWithSiblings(run: PlinkRun, input: Input): Promise<Halves> {
  const warnings: string[] = [];
  for (const file of USUAL_REPORTS.map((report) => `${run.prefix}.${report}`).filter((candidate) =>
    input.files.exists(candidate),
  )) {
    try {
      const statistics = statisticsOf(await openInput(file, input), run);
      if (statistics) return bestHalves(run, statistics);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push(`${error.message} It was not used.`);
    }
  }
  const observed = { file: run.name, values: run.dump.observed, names: ['best variant'] };
  return bestHalves(
    run,
    { observed, note: 'Only the best variant is tested. Keep the run’s report beside this file to test them all.' },
    warnings,
  );
}
