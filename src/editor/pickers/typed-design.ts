import { plural } from '../../study/notation';
import type { SettingsPatch } from '../../study/settings/options';

export interface TypedDesign {
  /** What was understood, to be shown while typing. */
  readonly meaning: string;
  readonly patch: SettingsPatch;
}

/** Reads `12, 15`, `12 vs 15`, `12 pairs` or a single size. Undefined for anything else. */
export function readDesign(text: string): TypedDesign | undefined {
  const pairs = /^\s*([1-9]\d{0,8})\s*pair(s|ed)?\s*$/i.exec(text);
  if (pairs) return { meaning: plural(Number(pairs[1]), 'pair'), patch: { pairs: Number(pairs[1]) } };
  const parts = text.trim().split(/\s*(?:[,;+/]|vs\.?|versus|against|and)\s*|\s+/i);
  if (!parts.every((part) => /^[1-9]\d{0,8}$/.test(part))) return undefined;
  const sizes = parts.map(Number);
  if (sizes.length > 1)
    return {
      meaning: `${sizes.length} groups, of ${sizes.join(' and ')} samples`,
      patch: { groupSizes: sizes.join() },
    };
  return {
    meaning: `${plural(sizes[0], 'sample')} in the smaller group, or in all if there are no groups`,
    patch: { sampleSize: sizes[0], groupSizes: null, pairs: null },
  };
}
