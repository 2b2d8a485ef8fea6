import path from 'node:path';
import { concatenate } from '../../formats/decode/matrix';
import { InputError } from '../../formats/errors';
import { formatCount, plural } from '../format';
import { Significance } from '../significance';
import type { FamilySummary, Finding } from '../types';
import { FAMILY_KEYS } from './family-keys';
import type { PValues } from './p-values';

export interface Adjustment {
  readonly significance: Significance;
  readonly family: FamilySummary;
  readonly findings: readonly Finding[];
}

const sum = (members: readonly PValues[], of: (member: PValues) => number): number =>
  members.reduce((total, member) => total + of(member), 0);

/** A test that one file lacks may be in another that has the same null. */
function countUnlisted(members: readonly PValues[]): number {
  const firsts = new Map(members.map((member) => [member.nullKey, member]));
  return sum([...firsts.values()], (first) => {
    const others = members.filter((member) => member !== first && member.nullKey === first.nullKey);
    return Math.max(0, first.unlisted - sum(others, ({ tested }) => tested));
  });
}

function checkedSize(size: number | undefined, tested: number, file: string): number {
  if (size !== undefined && size < tested)
    throw new InputError(
      `${path.basename(file)}: the family size is set to ${formatCount(size)}, but there are ${plural(tested, 'test')}.`,
    );
  return size ?? tested;
}

function assertAgreement([first, ...others]: readonly PValues[]): void {
  for (const key of FAMILY_KEYS.filter((name) => name !== 'familySize')) {
    const other = others.find(({ settings }) => settings[key] !== first.settings[key]);
    if (!other) continue;
    const [ours, theirs] = [first, other].map((member) => `${member.settings[key]} for ${path.basename(member.path)}`);
    throw new InputError(`The setting ${key} is ${ours}, but ${theirs}. Set it for the whole family.`);
  }
}

function partialFamily({ size, known }: FamilySummary, unlisted: number, withoutNull: number): Finding {
  const causes = [
    unlisted > 0 && `the null has ${plural(unlisted, 'test')} that the table lacks`,
    withoutNull > 0 && `${plural(withoutNull, 'test')} ${withoutNull === 1 ? 'has' : 'have'} no usable null`,
  ];
  const message =
    `The adjustment covers only ${plural(size, 'test')}: ${causes.filter(Boolean).join(', and ')}. ` +
    `If the others were left out for their results, the adjusted p-values are too small. Supply them, or set the family size to ${formatCount(known)}.`;
  return { code: 'partial-family', severity: 'warning', message };
}

/** Adjusts the p-values of one or more files as one list. `declared` is a family size that was set for all of them together. */
export function adjustTogether(members: readonly PValues[], declared?: number, familyFile?: string): Adjustment {
  assertAgreement(members);
  const [{ settings, path: firstFile }] = members;
  const tested = sum(members, (member) => member.tested);
  const size =
    declared === undefined
      ? sum(members, (member) => checkedSize(member.settings.familySize, member.tested, member.path))
      : checkedSize(declared, tested, familyFile ?? firstFile);
  const [unlisted, withoutNull] = [countUnlisted(members), sum(members, (member) => member.withoutNull)];
  const family = {
    size,
    tested,
    known: tested + unlisted + withoutNull,
    files: members.map((member) => member.path),
    path: familyFile,
  };
  // ln 1 is 0.
  const missing = new Float64Array(size - tested);
  const listOf = (key: 'logP' | 'logPEmpirical'): Float64Array =>
    members.length === 1 && size === tested
      ? members[0][key]
      : concatenate([...members.map((member) => member[key]), missing]);
  return {
    significance: new Significance(listOf('logP'), listOf('logPEmpirical'), settings),
    family,
    findings: size < family.known && settings.adjust !== 'none' ? [partialFamily(family, unlisted, withoutNull)] : [],
  };
}
