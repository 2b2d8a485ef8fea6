import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ROOT } from '../../../scripts/shell.mjs';

export interface WorkspaceContents {
  /** Start from a copy of examples/. The default, unless `copy` or `files` is given. */
  examples?: boolean;
  /** Files to copy in, relative to the project's root. Of a folder, the contents are copied. */
  copy?: string[];
  /** Files to write, by name. */
  files?: Record<string, string | Uint8Array>;
}

/** A temporary folder that a test may change freely. */
export class Workspace {
  private readonly scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'permlens-ui-')));
  readonly folder = path.join(this.scratch, 'study');

  constructor({ copy, files, examples = !copy && !files }: WorkspaceContents) {
    fs.mkdirSync(this.folder);
    for (const name of [...(examples ? ['examples'] : []), ...(copy ?? [])]) {
      const source = path.resolve(ROOT, name);
      fs.cpSync(source, fs.statSync(source).isDirectory() ? this.folder : this.path(path.basename(source)), {
        recursive: true,
      });
    }
    for (const [name, contents] of Object.entries(files ?? {})) this.write(name, contents);
  }

  path(name: string) {
    return path.resolve(this.folder, name);
  }

  exists(name: string) {
    return fs.existsSync(this.path(name));
  }

  read(name: string) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  write(name: string, contents: string | Uint8Array) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), contents);
  }

  dispose() {
    fs.rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}
