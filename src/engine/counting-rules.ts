/** How a tool makes p of b values in B: (b + added)/(B + addedToAll). */
export interface CountingRule {
  readonly added: number;
  readonly addedToAll: number;
}

const COUNTING_RULES: readonly CountingRule[] = [
  { added: 1, addedToAll: 1 },
  { added: 0, addedToAll: 0 },
  { added: 0, addedToAll: 1 },
  { added: 1, addedToAll: 0 },
];

/** A tool counts all ties, none, or half of them. */
const TIE_SHARES = [1, 0, 0.5];

/** A p-value as it was printed. */
export interface PrintedP {
  readonly p: number;
  readonly error: number;
}

/** At the floor, doubled or not, or at 1, a p-value is what any null and most conventions give. */
export const isTelling = ({ p, error }: PrintedP, permutations: number, sides: number = 2): boolean =>
  p - error > sides / permutations && p < 1;

/** A test's counts under one convention. */
export interface Counted extends PrintedP {
  /** Without the ties, and with them. */
  readonly least: number;
  readonly most: number;
  readonly permutations: number;
  readonly sides: number;
  /** Rounded values leave open where the count lies between the two. */
  readonly isBlurred?: boolean;
}

function follows(test: Counted, { added, addedToAll }: CountingRule, tieShare: number): boolean {
  const { least, most, p, error } = test;
  const pOf = (count: number): number => Math.min(1, (test.sides * (count + added)) / (test.permutations + addedToAll));
  const count = least + tieShare * (most - least);
  const [low, high] = test.isBlurred ? [least, most] : [count, count];
  return pOf(low) - error <= p && p <= pOf(high) + error;
}

/** The most p-values that one way of counting gives, and the rules that give as many. */
export function bestRules(tests: readonly Counted[]): { readonly matched: number; readonly rules: CountingRule[] } {
  const scores = COUNTING_RULES.map((rule) =>
    Math.max(...TIE_SHARES.map((share) => tests.reduce((sum, test) => sum + Number(follows(test, rule, share)), 0))),
  );
  const matched = Math.max(...scores);
  return { matched, rules: COUNTING_RULES.filter((_, at) => scores[at] === matched) };
}

/** The count behind a p-value of one tail, if its digits and the rules leave only one. */
export function countBehind(
  { p, error }: PrintedP,
  permutations: number,
  rules: readonly CountingRule[],
): number | undefined {
  const counts = rules.flatMap(({ added, addedToAll }) => {
    const least = Math.max(0, Math.ceil((p - error) * (permutations + addedToAll) - added));
    const most = Math.floor((p + error) * (permutations + addedToAll) - added);
    return least <= most ? [least, most] : [];
  });
  return new Set(counts).size === 1 ? counts[0] : undefined;
}
