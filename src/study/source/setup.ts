import { METHODS } from '../../engine/methods';
import type { Companion, DatasetInfo, RawDataPaths } from '../../formats/dataset';
import type { OpenRequest } from '../../formats/decode/input';
import { InputError } from '../../formats/errors';
import type { Access } from '../../formats/io/find-files';
import { assertPossible, layerOfScope, overlay, resolveSettings } from '../settings/layers';
import type { Settings, SettingsLayer } from '../settings/options';
import { parseLayer } from '../settings/parse-layer';
import { flatten, type LayerStack, withLayer } from '../settings/test-settings';
import { readChoices, type StudyChoices, withoutAnswersOfPair } from '../study-file/choices';
import type { StudyDocument } from '../study-file/document';
import { applyEdit, type StudyEdit } from '../study-file/edit';
import { studyFilePath } from '../study-file/path';
import { readDocument } from '../study-file/read';
import { refittedIds } from './refits';

const NO_RAW_DATA =
  'The method computed needs the raw data. Give --data and --labels, or run "PermLens: Compute from Raw Data…".';

export type UnsavedContents = ReadonlyMap<string, Uint8Array>;

export interface StudyRequest {
  /** Absolute. */
  readonly path: string;
  /** Wins over the study file's. */
  readonly companion?: Companion;
  /** Further permutations, beside those that the study file adds. */
  readonly added?: readonly string[];
  /** Wins over the study file's. */
  readonly rawData?: RawDataPaths;
  /** More result files, patterns or folders, which make one family with `path`. */
  readonly others?: readonly string[];
  /** A family file's settings, beneath the study file's. */
  readonly shared?: SettingsLayer;
  /** A study file nearby that may be this file's. */
  readonly orphan?: string;
  readonly access?: Access;
  readonly waitsForBatches?: boolean;
  readonly flags?: SettingsLayer;
  /** `permlens.defaults`, unchecked. */
  readonly editorSettings?: object;
  readonly unsaved?: UnsavedContents;
  /** Refuses a file that may hold no p-values at all, as the editor does to stay quiet about it. */
  readonly needsEvidence?: boolean;
  /** Edits that could not be written to the study file yet. */
  readonly unsavedEdits?: readonly StudyEdit[];
  /** One of the files is a temporary copy of standard input. */
  readonly isPiped?: boolean;
  /** Without the option `bounds`, not even an estimate far beyond the permutations gets one. Scripts need not wait for them. */
  readonly skipsFarBounds?: boolean;
}

export const currentDocument = (request: StudyRequest): StudyDocument =>
  (request.unsavedEdits ?? []).reduce(applyEdit, readDocument(studyFilePath(request.path)));

/** Why no command line can give a result again. */
export type RerunObstacle = 'unsaved-change' | 'unsaved-text' | 'piped' | 'overridden-default';

export const rerunObstacle = ({ unsavedEdits, unsaved, isPiped }: StudyRequest): RerunObstacle | undefined =>
  unsavedEdits?.length ? 'unsaved-change' : unsaved?.size ? 'unsaved-text' : isPiped ? 'piped' : undefined;

/** Everything that the user has chosen for a file, from every place, checked before any data are read. */
export class Setup {
  readonly choices: StudyChoices;
  readonly reading: Omit<OpenRequest, 'files'>;
  readonly editorLayer: SettingsLayer;
  /** Whether any test is to be computed from the raw data. */
  readonly computes: boolean;
  readonly computesAll: boolean;
  /** The ids that saved re-fits may refer to. */
  readonly refittedIds: ReadonlySet<string>;

  constructor(
    readonly request: StudyRequest,
    readonly document: StudyDocument,
  ) {
    const saved = readChoices(document, request.path);
    const isOtherPair = request.companion && JSON.stringify(request.companion) !== JSON.stringify(saved.companion);
    this.choices = isOtherPair
      ? { ...saved, added: [], settings: withoutAnswersOfPair(saved.settings, saved.companion, request.companion) }
      : saved;
    this.editorLayer = parseLayer(request.editorSettings ?? {}, (key) => `The setting permlens.defaults.${key}`).layer;
    const stack = this.stack();
    this.reading = {
      path: request.path,
      companion: request.companion ?? this.choices.companion,
      added: [...new Set([...this.choices.added, ...(request.added ?? [])])],
      rawData: request.rawData ?? this.choices.rawData,
      options: layerOfScope(flatten(stack), 'reading'),
      access: request.access,
      waitsForBatches: request.waitsForBatches,
    };
    const { computedTests, refitAll, refits } = this.choices;
    const layers = [
      ['', {}] as const,
      ['The re-fit of all tests: ', refitAll?.settings ?? {}] as const,
      ...[...refits].map(([id, { settings }]) => [`The re-fit of ${id}: `, settings] as const),
    ];
    const { method } = flatten(stack);
    this.computesAll = method === 'computed' || (method === 'auto' && this.reading.rawData !== undefined);
    this.computes = this.computesAll || computedTests.size > 0;
    this.refittedIds = refittedIds(this.choices);
    for (const [place, layer] of layers) {
      const settings = resolveSettings(flatten(withLayer(stack, layer)));
      assertPossible(settings, place);
      if (METHODS[settings.method].needs !== 'raw-data') continue;
      if (!this.reading.rawData) throw new InputError(place + NO_RAW_DATA);
      this.computes = true;
    }
  }

  stack(info?: DatasetInfo): LayerStack {
    const above = [this.request.shared ?? {}, this.choices.settings, this.request.flags ?? {}];
    // The lower tail of a null of maxima means nothing.
    if (info?.familyWise && above.some(({ twoSided }) => twoSided === 'doubled')) above.push({ twoSided: 'absolute' });
    return { below: overlay(this.editorLayer, info?.implied ?? {}), above, rounding: info?.rounding };
  }

  settings(info: DatasetInfo): Settings {
    return resolveSettings(overlay(flatten(this.stack(info)), info.familyWise ? { adjust: 'none' } : {}));
  }

  /** The user's choices that took effect, without those that the file itself overrode. */
  chosen(info: DatasetInfo, perTest: readonly string[]): SettingsLayer {
    const overridden = [...Object.keys(info.implied ?? {}), ...perTest];
    const below = Object.fromEntries(Object.entries(this.editorLayer).filter(([key]) => !overridden.includes(key)));
    return flatten({ ...this.stack(), below });
  }
}
