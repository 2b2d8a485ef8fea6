// Runs inside VS Code's extension host, through test/api/run.mjs, on the files that main.ts has written.
import fs from 'node:fs';
import path from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';

declare function test(name: string, body: () => Promise<void>): { timeout(ms: number): void };

const folder = process.env.PERMLENS_BENCH_FOLDER ?? '';
const megabytes = (): number => Math.round(process.memoryUsage.rss() / 1e6);

async function untilLens(uri: vscode.Uri, pattern: RegExp): Promise<void> {
  for (;;) {
    await sleep(500);
    const lenses = await vscode.commands.executeCommand<vscode.CodeLens[]>('vscode.executeCodeLensProvider', uri);
    if (lenses.some(({ command }) => pattern.test(command?.title ?? ''))) return;
  }
}

async function longestStall(work: () => Promise<unknown>): Promise<string> {
  const delay = monitorEventLoopDelay({ resolution: 5 });
  delay.enable();
  await work();
  delay.disable();
  return `${(delay.max / 1e6).toFixed(0)} ms`;
}

const inFolder = (name: string): vscode.Uri => vscode.Uri.file(path.join(folder, name));
const run = (command: string, ...args: unknown[]): Thenable<unknown> =>
  vscode.commands.executeCommand(command, ...args);
const editOneRow = (editor: vscode.TextEditor): Thenable<boolean> =>
  editor.edit((edit) => edit.insert(new vscode.Position(2, 3), '0.1,'));

/** Returns the host's memory before, and after each opening and closing. */
async function benchOverview(large: vscode.Uri): Promise<string[]> {
  const memory = [`${megabytes()} before`];
  await run('permlens.changeSettings', large, { bounds: false });
  for (let round = 0; round < 3; round++) {
    console.log(
      `  100,000 x 1,000 in the overview: ${await longestStall(async () => {
        await run('permlens.openOverview', large);
        // Returns when the analysis is done.
        await run('permlens.copyCommandLine', large);
      })}`,
    );
    memory.push(`${megabytes()} open`);
    await run('workbench.action.closeAllEditors');
    await sleep(5000);
    memory.push(`${megabytes()} closed`);
  }
  return memory;
}

async function benchText(medium: vscode.Uri, ignored: vscode.Uri): Promise<void> {
  const editor = await vscode.window.showTextDocument(medium);
  console.log(`  analysing an open 4,000 x 1,000 table: ${await longestStall(() => untilLens(medium, /95% bound/))}`);
  console.log(
    `  re-fitting one test: ${await longestStall(async () => {
      await run('permlens.refit', { uri: medium, indices: [0] }, { estimator: 'zse' });
      await untilLens(medium, /re-fitted \(/);
    })}`,
  );
  console.log(
    `  an unsaved edit of one row: ${await longestStall(async () => {
      await editOneRow(editor);
      await untilLens(medium, /no p-value/);
    })}`,
  );
  await run('workbench.action.revertAndCloseActiveEditor');

  const control = await vscode.window.showTextDocument(ignored);
  await sleep(3000);
  console.log(
    `  the same edit in a file of that size that PermLens ignores: ${await longestStall(async () => {
      await editOneRow(control);
      await sleep(3000);
    })}`,
  );
  await run('workbench.action.revertAndCloseActiveEditor');
}

test('extension host', async () => {
  const extension = vscode.extensions.getExtension('permlens.permlens');
  await extension?.activate();
  await sleep(5000);
  const loaded = Object.keys(require.cache).filter((file) =>
    file.startsWith(path.join(extension?.extensionPath ?? '', 'dist')),
  );
  console.log(
    `Activation loads ${loaded.map((file) => `${path.basename(file)} (${Math.round(fs.statSync(file).size / 1000)} kB)`).join(', ')}`,
  );
  console.log(`Longest stall of the extension host\n  idle: ${await longestStall(() => sleep(3000))}`);
  const memory = await benchOverview(inFolder('100000x1000-rows.csv'));
  await benchText(inFolder('4000x1000-rows.csv'), inFolder('ignored.csv'));
  console.log(`Memory of the extension host around the overview, in MB\n  ${memory.join(', ')}`);
}).timeout(600_000);
