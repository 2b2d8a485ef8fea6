import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as vscode from 'vscode';
import { eventually, inWorkspace, lensText, open, problemsOf, run } from './support';

const ZEROS = 'gene,perm_p,n_perm\na,0,1000\nb,0.5,1000\n';

suite('guidance', () => {
  const { showInformationMessage, showQuickPick } = vscode.window;
  let messages: string[];
  /** The button that the user clicks on any message that has it. */
  let clicked: string | undefined;

  setup(() => {
    [messages, clicked] = [[], undefined];
    Object.assign(vscode.window, {
      showInformationMessage: async (message: string, ...buttons: string[]) => {
        messages.push(message);
        return buttons.find((button) => button === clicked);
      },
      showQuickPick: async (items: unknown[]) => items[0],
    });
  });
  teardown(async () => {
    Object.assign(vscode.window, { showInformationMessage, showQuickPick });
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  });

  test('an ignored file has no lenses or problems, until any command offers the way back', async () => {
    fs.mkdirSync(inWorkspace('old').fsPath);
    const [uri, neighbour] = [await open('old/zeros.csv', ZEROS), await open('older.csv', ZEROS)];
    const shown = async (file: vscode.Uri) => [(await lensText(file)) !== '', problemsOf(file, 'zero-p').length];
    await eventually(async () => assert.deepEqual(await shown(uri), [true, 1]));
    for (const [command, entry] of [
      ['ignoreFile', 'old/zeros.csv'],
      ['ignoreFolder', 'old'],
    ]) {
      await run(command, uri);
      assert.deepEqual(vscode.workspace.getConfiguration('permlens', uri).get('ignore'), [entry]);
      await eventually(async () =>
        assert.deepEqual(
          [await shown(uri), await shown(neighbour)],
          [
            [false, 0],
            [true, 1],
          ],
        ),
      );
      clicked = 'Stop ignoring it';
      await run('openOverview', uri);
      assert.equal(messages.at(-1), 'PermLens ignores zeros.csv.');
      await eventually(async () => assert.deepEqual(await shown(uri), [true, 1]));
    }
  });

  test('a limit on lenses says so, and never hides a reported 0', async () => {
    const uri = await open('gene-expression.csv');
    const { lineCount } = await vscode.workspace.openTextDocument(uri);
    const lensed = async () => (await lensText(uri)).match(/(^|\| )p [=≈≤]/g)?.length;
    const zeros = fs.readFileSync(uri.fsPath, 'utf8').match(/,0$/gm).length;
    const limit = (value?: number) =>
      vscode.workspace.getConfiguration('permlens').update('lensesUpTo', value, vscode.ConfigurationTarget.Global);
    await eventually(async () => assert.equal(await lensed(), lineCount - 2));
    try {
      await limit(1e-30);
      await eventually(async () => assert.equal(await lensed(), zeros));
      assert.match(await lensText(uri, 0), /Showing p ≤ 1e-30/);
    } finally {
      await limit(undefined);
    }
  });

  test('the lenses of CellPhoneDB name both cell types, and count the cells that have none', async () => {
    const types = ['A', 'B', 'C', 'D', 'E'].map((type) => `Plasmacytoid dendritic cell|CD4 memory T cell ${type}`);
    const uri = await open(
      'pvalues.txt',
      `id_cp_interaction\tinteracting_pair\t${types.join('\t')}\nCPI-1\tHLA-DPA1_TNFSF9\t0\t0\t0\t0\t0\n`,
    );
    await eventually(async () => {
      const titles = (await lensText(uri, 1)).split(' | ');
      assert.deepEqual(
        titles.map((title) => title.split(':')[0]),
        [...types.slice(0, 4), '1 more…'],
      );
    });
  });

  test('a command that cannot act says why, and changes nothing', async () => {
    const [table, study] = [await open('plain.csv', ZEROS), await open('microbiome-wide.csv')];
    await eventually(async () => assert.match(await lensText(table, 0), /2 tests/));
    const refusals = [
      ['cancel', table, /nothing to cancel/],
      ['useGamma', table, /no permuted statistics/],
      ['compareMethods', table, /no permuted statistics/],
      ['detachCompanion', table, /nothing to detach/],
      ['detachRawData', table, /no raw data/],
      ['removeAdded', table, /No permutations were added/],
      ['answerQuestion', table, /no question/],
      ['resetAll', table, /nothing to reset/],
      ['copySnippet', study, /has its permuted statistics already/],
      ['insertSnippet', undefined, /R or Python script/],
      ['stopIgnoring', undefined, /ignores no file/],
    ] as const;
    for (const [command, uri, reason] of refusals) {
      await run(command, uri);
      assert.match(messages.pop() ?? `${command} said nothing`, reason);
    }
    assert.ok(!fs.existsSync(`${table.fsPath}.permlens.json`));
  });

  test('the code that saves the null goes below the cursor of a script, with its own names', async () => {
    await open('test.R', 'fit2 <- adonis2(d ~ g)\nprint(fit2)\n');
    await run('insertSnippet');
    assert.equal(
      vscode.window.activeTextEditor.document.getText(),
      'fit2 <- adonis2(d ~ g)\nsaveRDS(fit2, "results.rds")\nprint(fit2)\n',
    );
  });

  test('and into a notebook cell, for the tool that an earlier cell calls', async () => {
    const cells = ['import numpy as np\nout = permutation_test(data, f)', ''].map(
      (text) => new vscode.NotebookCellData(vscode.NotebookCellKind.Code, text, 'python'),
    );
    const notebook = await vscode.workspace.openNotebookDocument('jupyter-notebook', new vscode.NotebookData(cells));
    await vscode.window.showNotebookDocument(notebook, { selections: [new vscode.NotebookRange(1, 2)] });
    await eventually(() => assert.equal(vscode.window.activeNotebookEditor.selection.start, 1));
    await run('insertSnippet');
    assert.match(notebook.cellAt(1).document.getText(), /^#.*\nnp\.savez\("results\.npz", statistic=out\.statistic/);
  });

  test('an overview follows its file when that is renamed', async () => {
    const labels = () => vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ label }) => label));
    fs.writeFileSync(inWorkspace('before.csv').fsPath, ZEROS);
    await run('openOverview', inWorkspace('before.csv'));
    const edit = new vscode.WorkspaceEdit();
    edit.renameFile(inWorkspace('before.csv'), inWorkspace('after.csv'));
    await vscode.workspace.applyEdit(edit);
    await eventually(() => assert.deepEqual(labels(), ['after.csv (overview)']));
  });
});
