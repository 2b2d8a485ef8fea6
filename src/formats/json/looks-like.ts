const PREAMBLE = /^(?:\s|(?:\/\/|#|```)[^\r\n]*)*/;
const START =
  /^(?:\{\s*(?:["}]|\/\/|$)|\[\s*(?:[[{"\]]|\/\/|$|(?:-?\d[\d.eE+-]*|NaN|-?Infinity|null)\s*(?:,|\]\s*(?:$|\[)|$)))/;
const KEY = /"([^"\\]{1,40})"\s*:\s*(\S?)/g;
const NULL_KEY =
  /^(perm(s|uted|utations?)?|null(s|dist(ribution)?s?)?|h0(max\w+)?)((stat(istic)?|val(ue)?|score)s?|t|matrix|dist(ribution)?s?)?$/;
const OBSERVED_KEY = /^([tfz]?obs(erved)?([tfz]|(stat(istic)?|val(ue)?|score)s?)?|(test)?statistics?)$/;
const P_KEY =
  /^(perm|emp(irical)?|nom(inal)?|raw)?p(val(ue)?s?)(perm|emp(irical)?|sim)?$|^(perm|emp(irical)?)p$|^p(perm|emp(irical)?)$/;
const NUMBERS = /^(?:[[\s]|\{\s*"[^"]*"\s*:)*(?:"?-?\d|NaN|null|"NA")/;
/** The first row of an array of rows, or the columns of pandas' `split`. */
const HEADER = /^\ufeff?\s*(?:\[|\{\s*"columns"\s*:)\s*\[([^\]]*)/;

const keyOf = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

export const startsLikeJson = (head: string): boolean => START.test(head.replace(PREAMBLE, ''));

/** Whether the start of a JSON file has the keys of permutation results. The editor asks this before it loads any reader. */
export function looksLikeJsonResults(head: string): boolean {
  for (const match of head.matchAll(KEY)) {
    const key = keyOf(match[1]);
    const holdsNumbers = (): boolean => NUMBERS.test(head.slice(match.index + match[0].length - 1));
    if ((P_KEY.test(key) || OBSERVED_KEY.test(key)) && holdsNumbers()) return true;
    if (NULL_KEY.test(key) && '[{'.includes(match[2]) && holdsNumbers()) return true;
  }
  const header = HEADER.exec(head)?.[1].split(',').map(keyOf) ?? [];
  return header.some((name) => P_KEY.test(name) || OBSERVED_KEY.test(name));
}
