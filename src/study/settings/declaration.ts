import type { Choice } from '../../engine/settings';

export type OptionValue = string | number | boolean;

/** An entry of the table of options. Plain data, because it crosses threads. */
export interface OptionDeclaration {
  readonly title: string;
  readonly description: string;
  readonly choices?: readonly Choice[];
  /** The numbers that it takes, instead of or beside `choices`. */
  readonly range?: {
    readonly above?: number;
    readonly min?: number;
    readonly max?: number;
    readonly integer?: boolean;
  };
  readonly type?: 'boolean' | 'text';
  /** What it takes, to follow "must be", where the three above do not say. */
  readonly values?: string;
  readonly default?: OptionValue;
  /** Keys of a lower layer that lose their meaning when a higher one sets this. */
  readonly displaces?: readonly string[];
  /** A key that one layer may not set beside this. */
  readonly excludes?: { readonly key: string; readonly since: string };
  /** It describes one file's data, so a default for all files would be silently wrong for most. */
  readonly isPerFile?: boolean;
  /** It can only be the same for all of a family's files. */
  readonly isFamilyWide?: boolean;
  /** A computed p follows it, so it matters even where the file has no null. */
  readonly shapesComputedP?: boolean;
  /** It answers a question about these files, and goes when they are replaced. */
  readonly answersFor?: 'pair' | 'null' | 'observed' | 'rawData';
}

export const named = <Name extends string>(descriptions: Record<Name, string>): (Choice & { name: Name })[] =>
  (Object.keys(descriptions) as Name[]).map((name) => ({ name, description: descriptions[name] }));

/** Leaves the engine's functions behind. */
export const listed = <Name extends string>(list: readonly (Choice & { name: Name })[]): (Choice & { name: Name })[] =>
  list.map(({ name, description, plainName }) => ({ name, description, plainName }));
