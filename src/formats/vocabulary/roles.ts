import { findColumn, isNullName, normalizeName, observedRank } from './names';
import { isPValueColumn } from './p-names';

/** `score` is a name such as `t` or `value`, which holds the observed values only where no better name does. */
export type Role = 'observed' | 'statistic' | 'score' | 'null' | 'p' | 'id' | 'sampleSize' | 'alternative' | 'effect';

const MOST_CACHED = 100_000;
const BY_RANK: readonly (Role | undefined)[] = [undefined, 'score', 'statistic', 'observed'];
const PLAIN_ROLES = ['id', 'sampleSize', 'alternative', 'effect'] as const;
/** Arrays go by more names than columns do. */
const OTHER_NULL =
  /^(h0(max\w+)?|max(imum)?(null|perm)\w*|(null|perm)(max\w*|mat(rix)?|samples|draws|dists|distributions)|simulated|simulations)$/;
const ARRAY_NAMES: readonly (readonly [Role, RegExp])[] = [
  ['id', /^((test|gene|feature|ch|channel|variable|roi)?(ids|names|labels)|features|taxa|snps|terms|pathways)$/],
  ['sampleSize', /^samplesizes$/],
];

function judge(name: string): Role | undefined {
  if (name === '') return undefined;
  if (isPValueColumn(name)) return 'p';

  if (isNullName(name) || OTHER_NULL.test(normalizeName(name))) return 'null';
  return (
    BY_RANK[observedRank(name)] ??
    ARRAY_NAMES.find(([, pattern]) => pattern.test(normalizeName(name)))?.[0] ??
    PLAIN_ROLES.find((role) => findColumn([name], role) !== undefined)
  );
}

/** A million records repeat the same few keys. */
const cache = new Map<string, Role | undefined>();

/** What a name says that its value is. */
export function roleOf(name: string): Role | undefined {
  if (!cache.has(name)) {
    if (cache.size >= MOST_CACHED) cache.clear();
    cache.set(name, judge(name));
  }
  return cache.get(name);
}

/** From 3 for `observed` down to 0 for a name that suggests no observed value. */
export const rankOf = (name: string): number => Math.max(0, BY_RANK.indexOf(roleOf(name)));
