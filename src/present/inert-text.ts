const FORMULA_START = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
/** A signed number, or the lone sign that marks a DNA strand: no spreadsheet runs these. */
const HARMLESS = /^ *[+-](?:(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?%?|inf|infinity)? *$/i;
/** Any usual separator, since a spreadsheet may split on another one than ours. */
const NEEDS_QUOTES = /[",;\t\r\n]/;

/** Text as a CSV or TSV cell. A leading apostrophe keeps a spreadsheet from running it as a formula. */
export function textCell(text: string): string {
  const inert = FORMULA_START.test(text) && !HARMLESS.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Spelled so that R, pandas and spreadsheets all read it. */
export function valueCell(value: string | number | boolean | null): string {
  if (value === null) return '';
  if (typeof value === 'string') return textCell(value);
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (Number.isFinite(value)) return String(value);
  return value > 0 ? 'Inf' : '-Inf';
}

/** Control characters, line separators, and the marks that reorder text. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Spells out what a terminal would act on instead of showing. */
export const printable = (text: string): string =>
  text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
