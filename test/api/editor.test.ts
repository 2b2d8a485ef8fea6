import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as vscode from 'vscode';
import { createRandom } from '../../src/engine/random';
import { eventually, inWorkspace, lensText, open, problemsOf, run } from './support';

function table(observed: Record<string, number>) {
  const random = createRandom(3);
  const header = ['test', 'observed', ...Array.from({ length: 499 }, (_, i) => `perm_${i + 1}`)];
  const rows = Object.entries(observed).map(([id, value]) => [
    id,
    value,
    ...header.slice(2).map(() => random.normal().toFixed(4)),
  ]);
  return `${[header, ...rows].join('\n')}\n`;
}

const lensMatches = (uri: vscode.Uri, line: number, pattern: RegExp) =>
  eventually(async () => assert.match(await lensText(uri, line), pattern));

suite('editor', () => {
  teardown(async () => {
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  });

  test('every declared command is registered', async () => {
    const extension = vscode.extensions.getExtension('permlens.permlens');
    await extension.activate();
    const registered = await vscode.commands.getCommands();
    assert.deepEqual(
      extension.packageJSON.contributes.commands.filter(({ command }) => !registered.includes(command)),
      [],
    );
  });

  test('the example has a summary, a lens on each test and a warning on each zero cell', async () => {
    const uri = await open('gene-expression.csv');
    await lensMatches(uri, 0, /24 tests · B = 1,000 · two-sided · n = 30/);
    await lensMatches(uri, 6, /^p = \d\.\de-\d · BH \d\.\de-\d · tail fit · 95% bound .* \| Re-fit$/);
    const document = await vscode.workspace.openTextDocument(uri);
    const zeroLines = document
      .getText()
      .split('\n')
      .flatMap((line, index) => (line.endsWith(',0') ? [index] : []));
    await eventually(() =>
      assert.deepEqual(
        problemsOf(uri, 'zero-p').map(({ range }) => [range.start.line, document.getText(range)]),
        zeroLines.map((line) => [line, '0']),
      ),
    );
  });

  test('a zero has quick fixes that run commands and edit nothing', async () => {
    const uri = await open('p-values-only.tsv');
    const { range } = await eventually(() => problemsOf(uri, 'zero-p')[0] ?? assert.fail('no warning'));
    const actions = await vscode.commands.executeCommand<vscode.CodeAction[]>(
      'vscode.executeCodeActionProvider',
      uri,
      range,
    );
    assert.ok(actions.every(({ edit }) => !edit));
    const { command } = actions.find(({ title }) => title.startsWith('Copy the sentence'));
    await vscode.commands.executeCommand(command.command, ...command.arguments);
    assert.equal(await vscode.env.clipboard.readText(), 'p ≤ 0.0010 (upper bound; 1,000 permutations)');
  });

  test('the hover gives both fits, or why there is none, and keeps a name as text', async () => {
    const uri = await open('hover.csv', table({ '[x](command:quit)<img onerror=a>': 12, plain: 0.1 }));
    const hover = async (line: number) => {
      const [{ contents }] = await vscode.commands.executeCommand<vscode.Hover[]>(
        'vscode.executeHoverProvider',
        uri,
        new vscode.Position(line, 1),
      );
      return contents[0] as vscode.MarkdownString;
    };
    const refined = await eventually(() => hover(1));
    assert.match(
      refined.value,
      /^\n```text\n\[x\]\(command:quit\)<img onerror=a>\n```\n\*\*Report this:\*\* p [^]*Empirical p.*ordinary fit gives.*Threshold.*shape.*scale/,
    );
    assert.ok(!refined.isTrusted && !refined.supportHtml);
    assert.match((await hover(2)).value, /Not refined: .*counting is precise/);
  });

  test('unrelated files get nothing', async () => {
    const others = [
      await open('shopping.csv', 'item,price,count\napple,0,3\npear,0.5,0\n'),
      await open('data.json', '{"name": "p", "values": [0, 1]}'),
    ];
    await lensMatches(await open('gene-expression.csv'), 0, /24 tests/);
    for (const uri of others) assert.deepEqual([await lensText(uri), problemsOf(uri)], ['', []]);
  });

  test('an unsaved edit withdraws the results at once, is analysed, and leaves the file alone', async () => {
    const uri = await open('edited.csv', table({ a: 0.1 }));
    await lensMatches(uri, 1, /empirical/);
    await vscode.window.activeTextEditor.edit((edit) => edit.replace(new vscode.Range(1, 2, 1, 5), '4.5'));
    assert.doesNotMatch(await lensText(uri, 1), /empirical/);
    await lensMatches(uri, 1, /tail fit/);
    assert.equal(fs.readFileSync(uri.fsPath, 'utf8'), table({ a: 0.1 }));
  });

  test('a half-written file waits calmly and recovers', async () => {
    const uri = await open(
      'growing.json',
      JSON.stringify({ tests: [{ id: 'a', observed: 2, permuted: [1, 0.5, 3] }] }).slice(0, -8),
    );
    await lensMatches(uri, 0, /waiting for the rest/);
    assert.deepEqual(problemsOf(uri), []);
    fs.writeFileSync(uri.fsPath, JSON.stringify({ tests: [{ id: 'a', observed: 2, permuted: [1, 0.5, 3] }] }));
    await lensMatches(uri, 0, /p = 0\.50/);
  });

  test('the study file and the companion are followed', async () => {
    const nullOf = (values: number[]) => `a,b\n${values.map((value) => `${value},${-value}`).join('\n')}\n`;
    fs.writeFileSync(inWorkspace('pair.null.csv').fsPath, nullOf([1.5, 0.7, 3]));
    const uri = await open('pair.csv', 'gene,observed,p_value\na,2.5,0.5\nb,0.5,1\n');
    fs.writeFileSync(`${uri.fsPath}.permlens.json`, '{"formatVersion": 1, "companion": {"null": "pair.null.csv"}}');
    await lensMatches(uri, 0, /B = 3/);
    fs.writeFileSync(inWorkspace('pair.null.csv').fsPath, nullOf([1.5, 0.7, 3, 0.1, 0.2, 0.3, 0.4]));
    await lensMatches(uri, 1, /^p = 0\.25/);
  });

  test('re-fits are marked, and undone and reset one by one or all at once', async () => {
    const uri = await open('refits.csv', table({ a: 5, b: 4.5 }));
    await lensMatches(uri, 1, /95% bound/);
    // Every test has its bound a moment before the summary drops its progress.
    const original = await eventually(async () => {
      const text = await lensText(uri);
      assert.doesNotMatch(text, /Turn off/);
      return text;
    });
    await run('refit', { uri, indices: [0] }, { thresholdRule: 'fixed', exceedances: 30 });
    await lensMatches(uri, 1, /re-fitted \(default /);
    await run('refitAll', uri, { thresholdRule: 'fixed', exceedances: 50 });
    await lensMatches(uri, 0, /2 re-fitted/);
    await run('undoRefit', uri);
    await lensMatches(uri, 0, /1 re-fitted/);
    await run('resetAll', uri);
    await eventually(async () => assert.equal(await lensText(uri), original));
  });

  test('a re-fit that cannot be saved stays in force, outlives its tab and is saved later', async () => {
    const uri = await open('blocked.csv', table({ a: 5 }));
    await lensMatches(uri, 1, /tail fit/);
    // A lock that stays fresh stands in for a read-only folder, which would not stop root.
    const lock = `${uri.fsPath}.permlens.json.lock`;
    fs.mkdirSync(lock);
    fs.utimesSync(lock, Date.now() / 1000 + 3600, Date.now() / 1000 + 3600);
    await run('refit', { uri, indices: [0] }, { thresholdRule: 'fixed', exceedances: 30 });
    await vscode.commands.executeCommand('workbench.action.closeAllEditors');
    await open('blocked.csv');
    await lensMatches(uri, 1, /re-fitted/);
    await lensMatches(uri, 0, /Changes not saved/);
    fs.rmdirSync(lock);
    await run('reanalyze', uri);
    assert.equal(JSON.parse(fs.readFileSync(`${uri.fsPath}.permlens.json`, 'utf8')).refits.a.settings.exceedances, 30);
    await eventually(async () => assert.doesNotMatch(await lensText(uri, 0), /not saved/));
  });

  test("VS Code's settings apply where the file has none", async () => {
    const uri = await open('defaults.csv', table({ a: 5 }));
    await lensMatches(uri, 0, /two-sided \|/);
    const configure = (value?: number) =>
      vscode.workspace
        .getConfiguration('permlens.defaults')
        .update('sampleSize', value, vscode.ConfigurationTarget.Global);
    await configure(17);
    await lensMatches(uri, 0, /n = 17/).finally(() => configure(undefined));
  });

  test('Cancel stops a slow analysis at once, shows no p-value, and it can be run again', async () => {
    const many = Object.fromEntries(Array.from({ length: 2000 }, (_, i) => [`t${i}`, 5]));
    fs.writeFileSync(
      inWorkspace('slow.csv.permlens.json').fsPath,
      '{"formatVersion": 1, "settings": {"thresholdRule": "leave-one-out"}}',
    );
    const uri = await open('slow.csv', table(many));
    await lensMatches(uri, 0, /Cancel/);
    await run('cancel', uri);
    assert.equal(await lensText(uri), 'PermLens: cancelled | Analyse again');
    await run('changeSettings', uri, { thresholdRule: null, bounds: false });
    await lensMatches(uri, 1, /BH .* tail fit/);
  });

  test('after a burst of 1,000 writes the last version is shown, having been analysed a few times only', async () => {
    const uri = await open('burst.csv', table({ a: 5 }));
    await lensMatches(uri, 1, /tail fit/);
    for (let write = 0; write < 1000; write++)
      await fs.promises.writeFile(uri.fsPath, table({ a: 5, [`v${write}`]: 4 }));
    await fs.promises.writeFile(uri.fsPath, table({ a: 5, b: 4, c: 3 }));
    await lensMatches(uri, 0, /3 tests/);
    await run('showLog');
    const runs = await eventually(() => {
      const log = vscode.workspace.textDocuments.find(
        (document) => document.uri.scheme === 'output' && document.getText().includes('burst.csv: 3 tests'),
      );
      return log.getText().match(/burst\.csv: /g).length;
    });
    assert.ok(runs < 50, `${runs} analyses`);
  });

  test('a file too large for lenses opens in the overview', async () => {
    const uri = inWorkspace('huge.csv');
    const [header, row] = table({ a: 0.1 }).split('\n');
    fs.writeFileSync(uri.fsPath, `${header}\n${`${row}\n`.repeat(Math.ceil((52 * 2 ** 20) / row.length))}`);
    await vscode.commands.executeCommand('vscode.open', uri);
    await eventually(() =>
      assert.equal(
        (vscode.window.tabGroups.activeTabGroup.activeTab.input as vscode.TabInputCustom).viewType,
        'permlens.overview',
      ),
    );
    await vscode.commands.executeCommand('workbench.action.closeAllEditors');
    fs.rmSync(uri.fsPath);
  });
});
