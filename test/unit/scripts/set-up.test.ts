import fs from 'node:fs';
import path from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { findDesktopVsCode } from '../../../scripts/host/desktop.mjs';
import { assertNodeForTests } from '../../../scripts/requirements.mjs';
import { spawnable } from '../../../scripts/shell.mjs';
import { scratchFolder } from '../study/support';

test('the tests stop on a Node that their tools do not run on', () => {
  for (const version of ['18.20.4', '20.18.3', '21.7.3', '22.12.0', '23.11.0'])
    expect(() => assertNodeForTests(version)).toThrow(`This is ${version}`);
  for (const version of ['20.19.0', '22.13.0', '24.0.0']) expect(() => assertNodeForTests(version)).not.toThrow();
});

test('a Windows batch file gets one quoted line, in which no backslash escapes a quote', () => {
  expect(spawnable('C:\\Program Files\\code.CMD', ['--path=C:\\my work\\', 'say "a"', ''])).toEqual({
    command: '"C:\\Program Files\\code.CMD" "--path=C:\\my work\\\\" "say ""a""" ""',
    words: [],
    shell: true,
  });
  expect(spawnable('C:\\node.exe', ['a b'])).toEqual({ command: 'C:\\node.exe', words: ['a b'], shell: false });
});

describe('desktop VS Code', () => {
  beforeEach(() => {
    for (const name of ['PATH', 'PERMLENS_VSCODE', 'WAYLAND_DISPLAY']) vi.stubEnv(name, '');
    vi.stubEnv('DISPLAY', ':0');
  });
  afterEach(() => vi.unstubAllEnvs());

  test('is downloaded once, and then found in the cache', async () => {
    const { folder } = scratchFolder();
    const executable = path.join(folder, 'vscode-1.100.0', 'Code.exe');
    const download = vi.fn(async ({ cachePath }) => {
      fs.mkdirSync(path.join(cachePath, 'vscode-1.100.0'));
      fs.writeFileSync(executable, '', { mode: 0o755 });
      return executable;
    });
    expect(await findDesktopVsCode(download, folder)).toEqual({ executable });
    expect(await findDesktopVsCode(download, folder)).toEqual({ executable });
    expect(download).toHaveBeenCalledOnce();
  });

  test('gives way to the host, with the reason, if the download fails', async () => {
    const download = () => Promise.reject(new Error('offline'));
    expect(await findDesktopVsCode(download, scratchFolder().folder)).toEqual({
      reason: expect.stringContaining('offline'),
    });
  });

  test.runIf(process.platform === 'linux')('is not downloaded where it could open no window', async () => {
    vi.stubEnv('DISPLAY', '');
    const download = vi.fn();
    expect(await findDesktopVsCode(download)).toEqual({ reason: expect.stringContaining('no display') });
    expect(download).not.toHaveBeenCalled();
  });
});
