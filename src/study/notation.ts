export const NOT_APPLICABLE = '–';

export const formatNumber = (value: number, digits: number = 4): string =>
  Number.isNaN(value) ? NOT_APPLICABLE : String(Number(value.toPrecision(digits)));

export const formatCount = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export const plural = (count: number, noun: string): string => `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

/** The least normal double: `p` stops here and `log10P` carries on. */
export const SMALLEST_P = 2.2250738585072014e-308;
