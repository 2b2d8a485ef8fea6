import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const SOURCES = new Map(
  fs
    .readdirSync('src', { recursive: true })
    .filter((name) => String(name).endsWith('.ts'))
    .map((name) => path.join('src', String(name)))
    .map((file) => [file, fs.readFileSync(file, 'utf8')]),
);

/** Type imports included, which knip's and ESLint's searches for circles pass over. */
const importsOf = (file: string, text: string) =>
  ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => `${path.join(path.dirname(file), fileName)}.ts`);

function findCircles(sources: Map<string, string>) {
  const circles: string[][] = [];
  const done = new Set<string>();
  const visit = (file: string, trail: string[]) => {
    if (trail.includes(file)) circles.push(trail.slice(trail.indexOf(file)));
    else if (!done.has(file))
      for (const next of importsOf(file, sources.get(file) ?? '')) visit(next, [...trail, file]);
    done.add(file);
  };
  for (const file of sources.keys()) visit(file, []);
  return circles;
}

test('a circle through a type import is found', () => {
  const sources = { 'a.ts': "import { b } from './b';", 'b.ts': "import type { A } from './a';" };
  expect(findCircles(new Map(Object.entries(sources)))).toEqual([['a.ts', 'b.ts']]);
});

test('no imports in src run in a circle', () => {
  expect(SOURCES.size).toBeGreaterThan(100);
  expect(findCircles(SOURCES)).toEqual([]);
});

test('no two files in src export the same name', () => {
  const exported = /^export (?:async )?(?:interface|type|class|function\*?|const) (\w+)/gm;
  const names = [...SOURCES.values()].flatMap((text) => [
    ...new Set([...text.matchAll(exported)].map(([, name]) => name)),
  ]);
  expect(names.filter((name, at) => names.indexOf(name) !== at)).toEqual([]);
});
