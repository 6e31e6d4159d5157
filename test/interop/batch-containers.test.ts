/** Batches that share a folder and nothing else, as containers do. `unshare` needs root. */
import { expect, test } from 'vitest';
import { fake, scripted, startProgram, until, workspace } from '../batch/support.js';
import { QBF } from '../support/cli.js';

const CONTAINER = ['--net', '--ipc', '--pid', '--fork', '--kill-child', '--mount-proc'];

test('the lock on the results holds between containers, and outlasts none of them for long', async () => {
  const space = workspace({ 'a.cnf': scripted('gate') });
  const batch = [process.execPath, QBF, 'batch', '.', ...fake(), '--out', 'runs.jsonl'];
  const start = () => startProgram('unshare', [...CONTAINER, ...batch], { cwd: space.at(), env: space.env });
  const first = start();
  await until(() => space.calls().length === 1);
  const refused = await start().ended;
  first.child.kill('SIGKILL');
  await first.ended;
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('another batch is writing') });

  space.openGate();
  expect(await start().ended).toMatchObject({ status: 0, stderr: expect.stringContaining('taking it over') });
  expect(space.results()).toMatchObject([{ answer: 'true' }]);
});
