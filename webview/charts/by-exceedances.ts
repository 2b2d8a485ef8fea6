import { formatP } from '../../src/present/format';
import type { CandidateRow, ThresholdChecks } from '../../src/present/panel/types';
import { formatNumber } from '../../src/study/notation';
import { bandSeries, floorBelow, thresholdMark } from './parts';
import { type Plot, type Series, toLog10 } from './plot';

/** What the plots against the number of exceedances are drawn from. */
export interface CandidateScan extends ThresholdChecks {
  readonly subject: string;
  readonly pick: (exceedances: number) => void;
}

type Height = (row: CandidateRow) => number;

function candidateDots({ candidates, pick }: CandidateScan, height: Height): Series[] {
  return [true, false].map((passes) => {
    const rows = candidates.filter((row) => row.passes === passes);
    return {
      kind: 'points',
      ...(passes
        ? { label: 'Fits', color: 'blue', radius: 2.5 }
        : { label: 'Fits poorly', color: 'orange', shape: 'triangle', radius: 3 }),
      points: rows.map((row) => ({ x: row.exceedances, y: height(row) })),
      tooltip: (position) => `${rows[position].exceedances} exceedances: p ${formatP(rows[position].logP)}`,
      onPick: (position) => pick(rows[position].exceedances),
    };
  });
}

function frame({ cut, subject, candidates }: CandidateScan): Pick<Plot, 'subject' | 'x' | 'marks'> {
  const most = Math.max(cut.exceedances || 10, ...candidates.map(({ exceedances }) => exceedances));
  return {
    subject,
    x: { title: 'values above the threshold', min: 0, max: 1.05 * most },
    marks: [thresholdMark(cut.exceedances)],
  };
}

function range(values: readonly number[], format: (value: number) => string): string {
  const known = values.filter((value) => !Number.isNaN(value));
  return known.length === 0
    ? 'is unknown'
    : `ranges from ${format(Math.min(...known))} to ${format(Math.max(...known))}`;
}

export function pByExceedances(scan: CandidateScan): Plot {
  const logPs = scan.candidates.map(({ logP }) => logP);
  const floor = floorBelow(logPs);
  const zeros = logPs.includes(-Infinity) ? ' Points on the floor are p = 0.' : '';
  return {
    ...frame(scan),
    title: 'p at each threshold',
    caption: `Trust p more where it stays level.${zeros}`,
    description: `Over ${logPs.length} thresholds, p ${range(logPs, formatP)}.`,
    y: {
      title: 'p',
      scale: 'p',
      min: floor,
      max: Math.ceil(Math.max(floor + 1, ...logPs.filter(Number.isFinite).map(toLog10))),
    },
    series: candidateDots(scan, ({ logP }) => Math.max(floor, toLog10(logP))),
  };
}

function parameterPlot(
  scan: CandidateScan,
  parameter: 'shape' | 'modifiedScale',
  title: string,
): Omit<Plot, 'title' | 'caption'> {
  const estimates = scan.candidates.map((row) => row[parameter]);
  const edge = (side: number): number[] => estimates.map(({ value, half }) => value + side * half);
  const band = { x: scan.candidates.map(({ exceedances }) => exceedances), lower: edge(-1), upper: edge(1) };
  return {
    ...frame(scan),
    description: `Over ${estimates.length} thresholds, it ${range(
      estimates.map(({ value }) => value),
      (value) => formatNumber(value, 2),
    )}.`,
    y: { title },
    series: [bandSeries(band, '95% band'), ...candidateDots(scan, (row) => row[parameter].value)],
  };
}

export const shapeByExceedances = (scan: CandidateScan): Plot => ({
  ...parameterPlot(scan, 'shape', 'shape ξ'),
  title: 'Shape',
  caption: 'Level in a true tail. Below 0 the tail has an end; above 0 it is heavy.',
});

export const scaleByExceedances = (scan: CandidateScan): Plot => ({
  ...parameterPlot(scan, 'modifiedScale', 'modified scale'),
  title: 'Modified scale',
  caption: 'Also level in a true tail. A drift on the right means too low a threshold.',
});

export function gofByExceedances(scan: CandidateScan): Plot {
  const shared = frame(scan);
  return {
    ...shared,
    title: 'Fit p-value',
    caption: 'Above the 0.05 line, the curve fits the values over that threshold.',
    description: `${scan.candidates.filter(({ passes }) => passes).length} of ${scan.candidates.length} thresholds pass.`,
    y: { title: 'fit p-value', min: 0, max: 1 },
    series: candidateDots(scan, ({ gofP }) => gofP),
    marks: [...(shared.marks ?? []), { axis: 'y', value: 0.05, color: 'muted', stroke: 'dotted' }],
  };
}
