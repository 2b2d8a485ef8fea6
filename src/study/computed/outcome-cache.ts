import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Outcome } from './types';

/** Some 50,000 outcomes. */
const MOST_BYTES = 64 * 2 ** 20;
const MOST_FILES = 500;
/** The oldest files go first, so each holds only a small share of the whole. */
const FILES_WHEN_FULL = 16;
/** What is lost if the thread is ended. */
const WRITE_AFTER_MS = 200;

export interface CachePlace {
  readonly folder: string;
  /** Differs between any two programs that could compute differently. */
  readonly build: () => string;
  readonly mostBytes?: number;
}

type Entry = readonly [key: string, outcome: Outcome];

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 32);

/** The cache only saves time, so no failure of it matters. */
function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function entriesIn(line: string): readonly Entry[] {
  const [sum, text = ''] = line.split(' ');
  return (sum === digest(text) && attempt(() => deserialize(Buffer.from(text, 'base64')) as Entry[])) || [];
}

/**
 * One result file's outcomes on disk, by their tasks' keys. Each writer appends to files of its own, so windows need no lock.
 * Each line has a checksum, so a damaged one is passed over.
 */
export class OutcomeCache {
  private readonly prefix: string;
  private unwritten: Entry[] = [];
  private timer: NodeJS.Timeout | undefined;
  private file: string | undefined;
  private written = 0;

  constructor(
    private readonly place: CachePlace,
    resultFile: string,
  ) {
    this.prefix = digest(JSON.stringify([place.build(), resultFile]));
  }

  read(): Entry[] {
    return this.files()
      .filter((file) => path.basename(file).startsWith(this.prefix))
      .flatMap((file) => attempt(() => fs.readFileSync(file, 'latin1').split('\n')) ?? [])
      .flatMap(entriesIn);
  }

  add(key: string, outcome: Outcome): void {
    this.unwritten.push([key, outcome]);
    this.timer ??= setTimeout(() => this.flush(), WRITE_AFTER_MS).unref();
  }

  flush(): void {
    const { unwritten, place } = this;
    clearTimeout(this.timer);
    [this.timer, this.unwritten] = [undefined, []];
    if (unwritten.length === 0) return;
    const text = serialize(unwritten).toString('base64');
    const mostBytes = place.mostBytes ?? MOST_BYTES;
    const share = mostBytes / FILES_WHEN_FULL;
    if (this.file === undefined || this.written >= share) {
      [this.file, this.written] = [path.join(place.folder, `${this.prefix}-${randomUUID()}`), 0];
      this.trim(mostBytes - Math.max(share, text.length));
    }
    const { file } = this;
    this.written += text.length;
    attempt(() => {
      fs.mkdirSync(place.folder, { recursive: true });
      fs.appendFileSync(file, `\n${digest(text)} ${text}`);
    });
  }

  private files(): string[] {
    const { folder } = this.place;
    return (attempt(() => fs.readdirSync(folder)) ?? []).map((name) => path.join(folder, name));
  }

  /** Keeps the newest files that fit, whichever result file and build they are of. */
  private trim(room: number): void {
    const found = this.files().flatMap((file) => attempt(() => ({ file, stats: fs.statSync(file) })) ?? []);
    for (const [at, { file, stats }] of found.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs).entries()) {
      room -= stats.size;
      if (room < 0 || at >= MOST_FILES) attempt(() => fs.rmSync(file));
    }
  }
}
