import { expect, test } from 'vitest';
import { EditHistory } from '../../../src/editor/session/edit-history';
import { memento } from './vscode-stand-in';

const edit = (sampleSize: number) => ({ settings: [['sampleSize', sampleSize]] });

test('unsaved edits outlive the window, in order and for their own file, until they are saved', async () => {
  const storage = memento();
  const first = new EditHistory(storage, 'a.csv');
  await first.add(edit(1));
  await first.add(edit(2));
  const next = new EditHistory(storage, 'a.csv');
  expect([next.unsaved, new EditHistory(storage, 'b.csv').unsaved]).toEqual([[edit(1), edit(2)], []]);
  await next.markSaved();
  expect([next.unsaved, storage.keys()]).toEqual([[], []]);
});

test("saving leaves another window's unsaved edits in the backup", async () => {
  const storage = memento();
  const [ours, theirs] = [new EditHistory(storage, 'a.csv'), new EditHistory(storage, 'a.csv')];
  await ours.add(edit(1));
  await theirs.add(edit(2));
  await ours.markSaved();
  expect(new EditHistory(storage, 'a.csv').unsaved).toEqual([edit(2)]);
});

test('the last 50 edits can be undone, the latest first, also after they are saved', async () => {
  const history = new EditHistory(memento(), 'a.csv');
  for (let size = 1; size <= 60; size++) await history.add(edit(size), edit(size - 1));
  await history.add(edit(99));
  await history.markSaved();
  const undos = Array.from({ length: 51 }, () => history.takeUndo());
  expect([undos[0], undos[49], undos[50]]).toEqual([edit(59), edit(10), undefined]);
});
