// Installs what the tests need and runs every stage. A failing stage does not hide the later ones.
import { ensureHost } from './host/install.mjs';
import { assertNodeForTests, ensureChromium, ensureDependencies, ensurePrograms } from './requirements.mjs';
import { run, runScript, SetupError } from './shell.mjs';

const STAGES = [
  { script: 'format:check' },
  { script: 'lint' },
  { script: 'typecheck' },
  { script: 'knip' },
  { script: 'build' },
  { script: 'test:unit' },
  { script: 'test:built', needs: 'build', prepare: ensureChromium },
  { script: 'test:api', needs: 'build' },
  { script: 'package', needs: 'build' },
  { script: 'test:ui', needs: 'package', prepare: () => [ensureChromium, ensureHost].forEach((ensure) => ensure()) },
  {
    script: 'test:install',
    needs: 'build',
    prepare: () => ensurePrograms({ git: 'git' }, 'to test the install from a git address'),
  },
];

function runStage({ script, needs, prepare }, outcomes) {
  if (needs && outcomes.get(needs) !== 'passed') return `NOT RUN, as it needs ${needs}`;
  try {
    prepare?.();
    run('npm', ['run', script]);
    return 'passed';
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    return `FAILED: ${error.message}`;
  }
}

await runScript(() => {
  assertNodeForTests();
  ensureDependencies();
  const outcomes = new Map();
  for (const stage of STAGES) outcomes.set(stage.script, runStage(stage, outcomes));
  console.log();
  for (const [script, outcome] of outcomes) console.log(`${script.padEnd(14)}${outcome}`);
  const failed = [...outcomes.values()].filter((outcome) => outcome !== 'passed').length;
  console.log(`stages: ${outcomes.size - failed} passed, ${failed} failed`);
  if (failed > 0) process.exitCode = 1;
});
