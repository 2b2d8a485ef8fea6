import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';

type Wrapped = (require: NodeJS.Require, file: string, folder: string) => void;

function readIfThere(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch {
    return undefined;
  }
}

/** A bundle without exports. `saveCache` keeps the bytecode of all that has run by then, which spares later starts compiling it. */
export function loadScript(file: string): { run: (require: NodeJS.Require) => void; saveCache: () => void } {
  const source = fs.readFileSync(file);
  const cacheFile = `${file}.${process.platform}-${process.arch}.bytecode`;
  const cache = readIfThere(cacheFile);
  // V8 checks its own version and flags, but of the source only its length. So the cache starts with a copy.
  const cachedData = cache?.subarray(0, source.length).equals(source) ? cache.subarray(source.length) : undefined;
  const wrapped = `(function(require,__filename,__dirname){${source.toString()}\n})`;
  const script = new vm.Script(wrapped, { filename: file, cachedData });
  return {
    run: (require) => (script.runInThisContext() as Wrapped)(require, file, path.dirname(file)),
    saveCache() {
      const partial = `${cacheFile}.${process.pid}`;
      fs.writeFileSync(partial, Buffer.concat([source, script.createCachedData()]));
      fs.renameSync(partial, cacheFile);
    },
  };
}
