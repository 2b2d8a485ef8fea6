import { dirname, relative } from 'node:path';
import { pathsOf } from '../../formats/dataset';
import { overrides } from '../settings/layers';
import { rerunObstacle } from '../source/setup';
import { studyFilePath } from '../study-file/path';
import { makesCalls, type Stages } from './stages';
import type { FileFacts, StudyFacts } from './types';

/** Fewer tests may well all be hits. */
const FEWEST_SUSPECT_HITS = 5;

/** Also those that are named but not in use, such as raw data under another method. */
export function ownFiles({ source, setup }: Stages): string[] {
  const named = [setup.reading, setup.choices].flatMap(({ companion, added = [], rawData }) => [
    ...pathsOf(companion),
    ...added,
    ...(rawData ? [rawData.data, rawData.labels] : []),
  ]);
  return [...source.files.inputs, setup.request.path, studyFilePath(setup.request.path), ...named];
}

export function gatherFacts(stages: Stages, fingerprintOfAll: () => string): StudyFacts {
  const { source, setup, settings, base, refits, computed, adjusted, phase, isComputing, isPaused } = stages;
  const { request, choices } = setup;
  const { path, companion, added = [], rawData } = setup.reading;
  const { info } = base.reading;
  const perTest = [...source.tests.perTest].sort();
  const chosen = setup.chosen(info, perTest);
  const savedData = choices.refitAll?.data;
  const file: FileFacts = {
    ...base.reading,
    settings,
    chosen,
    design: adjusted?.design,
    computation: computed?.computation,
    mayLackTests: source.dataset.count >= Math.max(FEWEST_SUSPECT_HITS, computed?.hitsAmong ?? Infinity),
    orphan: request.orphan && relative(dirname(path), request.orphan),
    warnings: choices.warnings,
    goneRefits: refits?.plan.gone ?? [],
    isRefitAllOutdated: refits !== undefined && savedData !== undefined && savedData !== fingerprintOfAll(),
    isGuardExhausted: base.guard?.exhausted ?? false,
  };

  const rerunData = setup.computesAll ? rawData : undefined;
  return {
    path,
    companion,
    rawData,
    files: [file],
    hasCalls: makesCalls(stages),
    family: adjusted?.family,
    rerun: adjusted?.rerun ?? {
      files: [path],
      companion,
      added,
      rawData: rerunData,
      flags: chosen,
      obstacle: rerunObstacle(request),
    },
    version: source.version,
    dependencies: [...new Set(adjusted?.family.dependencies ?? ownFiles(stages))],
    info,
    settings,
    chosen,
    perTest: perTest.filter((key) => !setup.stack().above.some((layer) => overrides(layer, key))),
    hasRefits: choices.refitAll !== undefined || choices.refits.size > 0,
    computesAll: setup.computesAll,
    autoChanges: stages.autoChanges,
    sharedTune: base.guard?.tune,
    phase,
    isComputing,
    isPaused,
  };
}
