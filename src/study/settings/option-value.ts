import { parseGroupSizes } from '../../engine/design';
import type { OptionValue } from './declaration';
import type { OptionInfo } from './options';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A typed number. A decimal comma is taken unless it could as well be a thousands mark. */
export function parseTypedNumber(text: string): number {
  const trimmed = text.trim().replace('−', '-');
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(trimmed)) return NaN;
  const plain = trimmed.replace(',', '.');
  return NUMBER.test(plain) ? Number(plain) : NaN;
}

function describeRange({ above, min, max, integer }: NonNullable<OptionInfo['range']>): string {
  const limits = [
    above !== undefined && `above ${above}`,
    min !== undefined && `of at least ${min}`,
    max !== undefined && `at most ${max}`,
  ];
  return `${integer ? 'a whole number' : 'a number'} ${limits.filter(Boolean).join(' and ')}`.trim();
}

/** What an option takes, to follow "must be". */
export function describeValues(option: OptionInfo, beforeChoices: string = 'one of '): string {
  if (option.values) return option.values;
  if (option.type) return option.type === 'boolean' ? 'true or false' : 'a name';

  const choices = option.choices && beforeChoices + option.choices.map(({ name }) => name).join(', ');
  return [option.range && describeRange(option.range), choices].filter(Boolean).join(' or ');
}

function inRange(
  value: number,
  { above = -Infinity, min = -Infinity, max = Infinity, integer }: NonNullable<OptionInfo['range']>,
): boolean {
  return (
    Number.isFinite(value) && value > above && value >= min && value <= max && (!integer || Number.isInteger(value))
  );
}

function parseExceedances(raw: number | string): number | undefined {
  if (typeof raw === 'string' && raw.trim().endsWith('%')) {
    const share = parseTypedNumber(raw.trim().slice(0, -1)) / 100;
    return share > 0 && share < 1 ? share : undefined;
  }
  const value = typeof raw === 'number' ? raw : parseTypedNumber(raw);
  return (value > 0 && value < 1) || (Number.isInteger(value) && value >= 10) ? value : undefined;
}

/** The value that typed text or JSON stands for, or undefined when the option does not take it. */
export function parseOptionValue(option: OptionInfo, raw: unknown): OptionValue | undefined {
  if (option.type === 'boolean') return typeof raw === 'boolean' ? raw : undefined;
  if (typeof raw !== 'string' && typeof raw !== 'number') return undefined;
  if (option.key === 'groupSizes') return typeof raw === 'string' ? parseGroupSizes(raw)?.join() : undefined;
  if (option.type === 'text') return raw === '' ? undefined : String(raw);
  if (option.key === 'exceedances') return parseExceedances(raw);
  // R spells names such as two.sided and robust_ftr.
  const spelling = String(raw).trim().toLowerCase().replace(/[._ ]/g, '-');
  const choice = option.choices?.find(({ name }) => name === spelling);
  if (choice) return choice.name;
  const value = typeof raw === 'number' ? raw : parseTypedNumber(raw);
  return option.range && inRange(value, option.range) ? value : undefined;
}
