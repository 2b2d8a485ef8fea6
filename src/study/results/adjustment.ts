import path from 'node:path';
import { concatenate } from '../../formats/decode/matrix';
import { InputError } from '../../formats/errors';
import { formatCount, plural } from '../notation';
import { type FileSettings, OPTIONS, type SettingsLayer } from '../settings/options';
import { Significance } from './significance';
import type { FamilyFacts } from './types';

/** What one result file brings to an adjustment. */
export interface PValues extends Pick<FamilyFacts, 'tested' | 'withoutNull' | 'unlisted' | 'dependencies'> {
  readonly path: string;
  readonly logP: Float64Array;
  readonly logPEmpirical: Float64Array;
  /** `logP` with its bound in place of each estimate far beyond the permutations. */
  readonly logPCautious: Float64Array;
  /** Its null's files, which other result files may share. */
  readonly nullKey: string;
  readonly settings: FileSettings & SettingsLayer;
}

export interface Adjustment {
  readonly significance: Significance;
  readonly family: FamilyFacts;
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
  for (const { key } of OPTIONS.filter((option) => option.isFamilyWide && option.key !== 'familySize')) {
    const other = others.find(({ settings }) => settings[key] !== first.settings[key]);
    if (!other) continue;
    const [ours, theirs] = [first, other].map((member) => `${member.settings[key]} for ${path.basename(member.path)}`);
    throw new InputError(`The setting ${key} is ${ours}, but ${theirs}. Set it for the whole family.`);
  }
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
    unlisted,
    withoutNull,
    known: tested + unlisted + withoutNull,
    files: members.map((member) => member.path),
    dependencies: [...members.flatMap((member) => member.dependencies), ...(familyFile ? [familyFile] : [])],
    path: familyFile,
  };
  const listOf = (key: 'logP' | 'logPEmpirical' | 'logPCautious'): Float64Array =>
    members.length === 1 ? members[0][key] : concatenate(members.map((member) => member[key]));
  return { significance: new Significance(listOf, settings, size - tested), family };
}
