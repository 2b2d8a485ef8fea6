export interface NumberStyle {
  readonly decimal: 'point' | 'comma';
  /** Thousands may be set off by the other mark. */
  readonly grouped: boolean;
}

export const PLAIN_STYLE: NumberStyle = { decimal: 'point', grouped: false };
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const MISSING =
  /^(?:|[+-]?nan|na|n\/a|n\.a\.|<na>|na_real_|null|none|missing|\.|--?|#n\/a|#nv|#num!|#div\/0!|#value!)$/i;
const INFINITE = /^[+-]?(?:inf|infinity|∞)$/i;
const SPACED_GROUPS =
  /^[+-]?[1-9]\d{0,2}(?:[\u00A0\u202F\u2009'’ ]\d{3})+[.,]\d+$|^[+-]?[1-9]\d{0,2}(?:[\u00A0\u202F\u2009'’]\d{3})+$/;

export const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/,
} as const;

function withDecimalPoint(cell: string, { decimal, grouped }: NumberStyle): string | undefined {
  let text = SPACED_GROUPS.test(cell) ? cell.replace(/[^\d.,+-]/g, '') : cell;
  // With both marks in it, a number can be read in one way only.
  const unambiguous = text.includes(',') && text.includes('.');
  if ((grouped || unambiguous) && GROUPED[decimal].test(text))
    text = text.replaceAll(decimal === 'point' ? ',' : '.', '');
  if (decimal === 'point') return text;
  return text.includes('.') ? undefined : text.replace(',', '.');
}

/** NaN for a missing value, and nothing for a word. */
export function parseNumber(cell: string, style: NumberStyle = PLAIN_STYLE): number | undefined {
  if (style.decimal === 'point' && PLAIN.test(cell)) return Number(cell);
  const text = cell
    .trim()
    .replace(/[−–—‐‑]/g, '-')
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'));
  if (MISSING.test(text)) return NaN;
  if (INFINITE.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  // Fortran writes 1.5D+03.
  const plain = withDecimalPoint(text, style)?.replace(/d(?=[+-]\d+$)/i, 'e');
  return plain !== undefined && PLAIN.test(plain) ? Number(plain) : undefined;
}

/** The limit that a cell such as `<0.001` or `< 2.2e-16` names. */
export function parseLimit(
  cell: string,
  parse: (text: string) => number | undefined = parseNumber,
): number | undefined {
  const match = /^\s*(?:p\s*)?(?:<=?|≤)(.+)$/i.exec(cell);
  const limit = match ? parse(match[1].trim()) : undefined;
  return limit === undefined || Number.isNaN(limit) ? undefined : limit;
}

/** The items of a cell such as `[0.1, 0.2]`, `c(0.1, 0.2)` or `0.1;0.2`. A list that lacks its closing bracket keeps the opening one. */
export function splitList(cell: string, { decimal }: NumberStyle): string[] {
  const inner = /^(?:c?\(|\[|\{)([^]*)[)\]}]$/.exec(cell)?.[1] ?? cell;
  return inner
    .replace(/np\.\w+\(([^()]*)\)/g, '$1')
    .split(decimal === 'comma' ? /[\s;|]+/ : /[\s;|,]+/)
    .filter((item) => item !== '');
}
