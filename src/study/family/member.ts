import path from 'node:path';
import { InputError } from '../../formats/errors';
import { anyArrived, type Expected } from '../../formats/io/expected';
import { currentStamp } from '../../formats/io/file-stamp';
import { toFailure } from '../failure';
import type { PValues } from '../results/adjustment';
import type { Results } from '../results/results';
import { makesCalls } from '../results/stages';
import type { Rerun } from '../results/types';
import { overlay } from '../settings/layers';
import type { OptionKey } from '../settings/options';
import { rerunObstacle, type StudyRequest } from '../source/setup';
import type { Family } from './find-family';

/** All that a family's other files need of one of them. Cloneable, so that their threads can pass it on. */
export interface Member extends PValues {
  /** With `stamps` and `expected`, says whether it still holds. */
  readonly key: string;
  readonly stamps: ReadonlyMap<string, string>;
  readonly expected: readonly Expected[];
  /** It overrides a default from VS Code's settings, which as a flag would win. */
  readonly overridesDefault: boolean;
  /** A setting, such as the `max` constraint, uses all tests of this file. With the family in one file, p could differ. */
  readonly looksAcrossTests: boolean;
}

const keyOf = ({ editorSettings, shared, flags, companion, added, rawData, access }: StudyRequest): string =>
  JSON.stringify([editorSettings, shared, { ...flags, bounds: undefined }, companion, added, rawData, access]);

export function toMember(results: Results, stamps: Member['stamps'], expected: Member['expected']): Member {
  const { settings, setup, source, base } = results.stages;
  const { info } = base.reading;
  const { request, editorLayer } = setup;
  const name = path.basename(request.path);
  if (!makesCalls(results.stages))
    throw new InputError(
      `${name} has no permuted statistics. Attach them first, or compute it from raw data before it joins a family.`,
    );
  if (info.familyWise)
    throw new InputError(`The p-values of ${name} are family-wise already, and cannot be adjusted with others.`);
  const chosen = setup.chosen(info, [...source.tests.perTest]);
  const isUnsaved =
    request.unsavedEdits?.length || [...(request.unsaved?.keys() ?? [])].some((file) => stamps.has(file));
  return {
    ...results.pValues(),
    key: isUnsaved ? '' : keyOf(request),
    stamps,
    expected,
    overridesDefault: (Object.keys(editorLayer) as OptionKey[]).some(
      (key) => key !== 'bounds' && chosen[key] !== editorLayer[key],
    ),
    looksAcrossTests: settings.constraint === 'max' || settings.cap === 'observed' || base.guard !== undefined,
  };
}

export async function stillHolds({ key, stamps, expected }: Member, request: StudyRequest): Promise<boolean> {
  const isUnchanged = [...stamps].every(([file, stamp]) => currentStamp(file) === stamp && !request.unsaved?.has(file));
  return key === keyOf(request) && isUnchanged && !(await anyArrived(expected));
}

/** A question about another file must not be answered for this one. */
export function asFamilyError(error: unknown, file: string): unknown {
  const failure = toFailure(error);
  const isOwn =
    failure.kind === 'internal' ||
    failure.kind === 'incomplete' ||
    (failure.kind === 'unreachable' && failure.reason === 'outside');
  return isOwn
    ? error
    : new InputError(`The family needs ${path.basename(file)}, so mend that file first. ${failure.message}`);
}

/** A flag goes to every file, so each file's own choices are left to its study file. */
export function rerunOf(family: Family, request: StudyRequest, members: readonly Member[], { stages }: Results): Rerun {
  return {
    files: family.path ? [request.path] : members.map((member) => member.path),
    companion: request.companion,
    added: request.added ?? [],
    rawData: request.rawData,
    flags: overlay(stages.setup.editorLayer, request.flags ?? {}),
    obstacle:
      rerunObstacle(request) ??
      (members.some(({ overridesDefault }) => overridesDefault) ? 'overridden-default' : undefined),
  };
}
