import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { normalRows, scratchFolder, toCsv } from '../unit/study/support';

const EXAMPLE = 'examples/gene-expression.csv';
/** More than a spool keeps in memory. */
const large = () => toCsv(normalRows(new Array(1300).fill(4), 1000));

/**
 * Makes the child say when a call of `fs[method]` first meets the condition, and then stand still without returning to its event loop,
 * as a long stage does. It goes on once the file `go` exists.
 */
const stallAt = (method: string, condition: string, go: string) => `
  const fs = require('node:fs');
  const original = fs.${method};
  let hasStalled = false;
  fs.${method} = (...args) => {
    if (!hasStalled && (${condition})) {
      hasStalled = true;
      fs.writeSync(2, 'stalled');
      while (!fs.existsSync(${JSON.stringify(go)})) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
    return original(...args);
  };`;

async function stalled(args: string[], method: string, condition = 'true', input?: Buffer | string) {
  const [own, { folder, write }] = [scratchFolder(), scratchFolder()];
  const out = write('out.json', 'as it was');
  const preload = own.write('stall.cjs', stallAt(method, condition, path.join(own.folder, 'go')));
  const flags = args[0] === 'opinions' ? [] : ['--out', out];
  const child = spawn(process.execPath, ['--require', preload, 'dist/cli.js', ...args, ...flags], {
    env: { ...process.env, TMPDIR: folder },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const exit = once(child, 'exit');
  child.stdin.on('error', () => undefined).end(input);
  expect(String((await once(child.stderr, 'data'))[0])).toBe('stalled');
  const expectEndBy = async (signal: NodeJS.Signals, goesOn = false) => {
    child.kill(signal);
    if (goesOn) own.write('go', '');
    expect(await exit).toEqual([null, signal]);
    expect([fs.readdirSync(folder), fs.readFileSync(out, 'utf8')]).toEqual([['out.json'], 'as it was']);
  };
  return { folder, expectEndBy };
}

const READS_TEMPORARY = 'fs.fstatSync(args[0]).nlink === 0';

// There, `kill` cannot send a signal, only end the process.
describe.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGTERM'] as const)(
  '%s leaves nothing behind',
  (signal) => {
    test('while standard input is copied', async () => {
      await (await stalled(['analyze', '-'], 'writeFileSync', 'true', 'id,observed\n')).expectEndBy(signal);
    });

    test('while an expanded copy is read, with helper threads', async () => {
      const input = gzipSync(large(), { level: 1 });
      const condition = `${READS_TEMPORARY} && fs.fstatSync(args[0]).size > ${input.length}`;
      await (await stalled(['analyze', '-', '--jobs', '3'], 'readSync', condition, input)).expectEndBy(signal);
    });

    test('in opinions', async () => {
      const args = ['opinions', '-', '--test', 't1'];
      await (await stalled(args, 'readSync', READS_TEMPORARY, toCsv(normalRows([4])))).expectEndBy(signal);
    });

    test.each([[['analyze', EXAMPLE]], [['analyze', EXAMPLE, '--shard', '1/1']]])('while %j writes', async (args) => {
      await (await stalled(args, 'writeFileSync')).expectEndBy(signal);
    });

    test('while merge puts its output in place', async () => {
      const shard = path.join(scratchFolder().folder, 'only.json');
      await once(
        spawn(process.execPath, ['dist/cli.js', 'analyze', EXAMPLE, '--shard', '1/1', '--out', shard]),
        'exit',
      );
      const { folder, expectEndBy } = await stalled(['merge', shard], 'fsyncSync');
      expect(fs.readdirSync(folder)).toHaveLength(2);
      await expectEndBy(signal, true);
    });
  },
);
