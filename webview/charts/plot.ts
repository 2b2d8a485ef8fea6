import type { ColorName } from '../shared/theme';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Axis {
  readonly title: string;
  /** On a `p` axis the values are log10 p, so that none can underflow, and the ticks read as p-values. */
  readonly scale?: 'linear' | 'log' | 'p';
  readonly min?: number;
  readonly max?: number;
  readonly reverse?: boolean;
}

export type Stroke = 'solid' | 'dashed' | 'dotted';

interface SeriesBase {
  /** Its entry in the legend, if it has one. */
  readonly label?: string;
  readonly color: ColorName;
  /** A point that is not finite leaves a gap. */
  readonly points: readonly Point[];
}

export interface Dots extends SeriesBase {
  readonly kind: 'points';
  readonly radius?: number;
  readonly shape?: 'circle' | 'triangle';
  /** Plain text for the point at this position. */
  readonly tooltip?: (position: number) => string | string[];
  readonly onPick?: (position: number) => void;
}

export type Series =
  | Dots
  | (SeriesBase & { readonly kind: 'line'; readonly stroke?: Stroke; readonly width?: number })
  /** `points` is one edge and `to` the other. */
  | (SeriesBase & { readonly kind: 'band'; readonly to: readonly Point[] })
  /** Each point is a bar's left edge and height; the last one only closes the bar before it. */
  | (SeriesBase & { readonly kind: 'bars' });

/** A line across the plot at one value of an axis. */
export interface Mark {
  readonly axis: 'x' | 'y';
  readonly value: number;
  readonly color: ColorName;
  readonly stroke?: Stroke;
  readonly label?: string;
  /** Where along the line the label sits: `start` is the bottom or the left. */
  readonly labelAt?: 'start' | 'center' | 'end';
}

/** A chart as plain description, from which both the screen and the print version are drawn. */
export interface Plot {
  readonly title: string;
  /** How to read it, in a line. */
  readonly caption: string;
  /** What it shows, with its key numbers, for those who cannot see it. */
  readonly description: string;
  /** The test or file that it is about, for the printed title and the saved file's name. */
  readonly subject?: string;
  readonly x: Axis;
  readonly y: Axis;
  /** Later ones are drawn on top. */
  readonly series: readonly Series[];
  readonly marks?: readonly Mark[];
}

export const toLog10 = (logP: number): number => logP / Math.LN10;

export const zip = (xs: readonly number[], ys: readonly number[]): Point[] =>
  xs.map((x, position) => ({ x, y: ys[position] }));
