import path from 'node:path';
import { InputError } from '../../formats/errors';
import { FileSet } from '../../formats/io/file-set';
import { findFamily } from '../family/find-family';
import type { Results } from '../results/results';
import type { Analyzer } from '../run/analyzer';
import type { RunObserver } from '../run/pipeline';
import { resolveSettings } from '../settings/layers';
import { flatten } from '../settings/test-settings';
import { currentDocument, Setup, type StudyRequest } from '../source/setup';
import type { Shard } from '../source/shard';

/** Fits one share of a file's tests, and leaves the adjustment to the merge. */
export async function analyzeShard(
  analyzer: Analyzer,
  request: StudyRequest,
  shard: Shard,
  observer: RunObserver,
): Promise<Results> {
  const family = await findFamily(request, new FileSet());
  if (family)
    throw new InputError(
      `--shard splits one result file that stands alone, and not ${family.path ? `one of ${path.basename(family.path)}` : 'a family of several'}.`,
    );
  if (resolveSettings(flatten(new Setup(request, currentDocument(request)).stack())).zeroGuard === 'shared')
    throw new InputError(
      'The shared zero guard needs the fits of all tests at once. With --shard, use --zero-guard log.',
    );
  return analyzer.analyze(request, { ...observer, shard, adjust: () => undefined });
}
