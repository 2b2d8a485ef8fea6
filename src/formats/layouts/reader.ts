import type { ByteSource } from '../byte-source';
import type { Dataset, OpenRequest } from '../dataset';
import type { Table } from '../text/table';
import type { TextSource } from '../text/text-source';
import type { Halves } from './halves';

/** One file as the readers see it. */
export interface Input extends OpenRequest {
  /** The file's name, for messages. */
  readonly name: string;
  /** Its bytes, with any compression unwrapped. */
  readonly source: ByteSource;
  /** The first bytes of `source`. */
  readonly head: Uint8Array;
  /** Set when the file is one of a pair: the half that it must supply. */
  readonly role?: 'observed' | 'null';
  /** Nothing for binary content. Decoded once, however many readers ask. */
  text(): TextSource | undefined;
  /** The text as a table, or nothing for binary content. Indexed once, however many readers ask. */
  table(): Table | undefined;
}

/** Finished tests, a table whose layout is still to be found, or arrays that are still to be paired. */
export type Content = { readonly dataset: Dataset } | { readonly table: Table } | { readonly halves: Halves };

/** Returns nothing, and cheaply, for a file that is not its own. */
export type Reader = (input: Input) => Content | undefined | Promise<Content | undefined>;
