// VS Code loads the bundle of this file into its extension host and calls run().
import fs from 'node:fs';
import { Mocha } from 'mocha';

export async function run() {
  const { files, report } = JSON.parse(process.env.PERMLENS_API_SUITE);
  const mocha = new Mocha({ ui: 'tdd', timeout: 90_000, color: false, forbidOnly: true, forbidPending: true });
  for (const file of files) mocha.addFile(file);
  const stats = await new Promise((resolve) => {
    const runner = mocha.run(() => resolve(runner.stats));
  });
  fs.writeFileSync(report, JSON.stringify(stats));
}
