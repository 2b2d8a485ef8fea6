import type { ChartOptions, Scale, ScaleOptions } from 'chart.js';
import { formatNumber } from '../../src/study/notation';
import type { Theme } from '../shared/theme';
import type { Axis } from './plot';

type CartesianScale = NonNullable<ChartOptions<'line'>['scales']>[string];

const MOST_TICKS = 9;

function pTick(log10P: number): string {
  if (log10P > 0 || !Number.isInteger(log10P)) return '';
  return log10P >= -2 ? (10 ** log10P).toFixed(-log10P) : `1e${log10P}`;
}

function numberTick(value: number, ticks: readonly { value: number }[]): string {
  const step = ticks.length > 1 ? Math.abs(ticks[1].value - ticks[0].value) : Math.abs(value);
  const size = Math.abs(value);
  if (size === 0) return '0';
  // Values far from 0 need more digits to tell neighbouring ticks apart.
  const digits = Math.min(15, Math.max(3, Math.ceil(Math.log10(size / step)) + 2));
  return size < 1e-3 || size >= 1e6
    ? Number(value.toPrecision(digits)).toExponential().replace('+', '')
    : formatNumber(value, digits);
}

/** 1, 2 and 5 times the powers of ten, or the powers alone where those would crowd. */
function roundLogTicks(scale: Scale): void {
  const values: number[] = [];
  const factors = scale.max / scale.min > 200 ? [1] : [1, 2, 5];
  for (let power = Math.floor(Math.log10(scale.min)); power <= Math.log10(scale.max) && values.length < 100; power++) {
    values.push(
      ...factors.map((factor) => factor * 10 ** power).filter((value) => value >= scale.min && value <= scale.max),
    );
  }
  if (values.length > 1) scale.ticks = values.map((value) => ({ value }));
}

export function toScale(axis: Axis, theme: Theme, fontSize: number): CartesianScale {
  const font = { family: theme.font, size: fontSize };
  const isP = axis.scale === 'p';
  const common: Omit<ScaleOptions<'linear'>, 'type'> = {
    min: axis.min,
    max: axis.max,
    reverse: axis.reverse,
    title: { display: true, text: axis.title, color: theme.text, font, padding: 1 },
    grid: { color: theme.grid, drawTicks: false },
    border: { color: theme.muted },
    ticks: {
      color: theme.text,
      font,
      padding: 4,
      maxRotation: 0,
      maxTicksLimit: MOST_TICKS,
      includeBounds: false,
      precision: isP ? 0 : undefined,
      callback: (value, _position, ticks) => (isP ? pTick(Number(value)) : numberTick(Number(value), ticks)),
    },
  };
  return axis.scale === 'log'
    ? { ...common, type: 'logarithmic', afterBuildTicks: roundLogTicks }
    : { ...common, type: 'linear' };
}
