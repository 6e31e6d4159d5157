/** The script of a Web Worker: it answers the page's calls. The page stops work by ending the worker. */
import { asStop } from '../../work/drive.js';
import { QbfError } from '../../work/errors.js';
import type { Call, Reply } from '../messages.js';
import { Workbench } from './workbench.js';

const reply = (message: Reply): void => postMessage(message);
const workbench = new Workbench((progress) => reply({ progress }));

// Without this the solver pauses by `setTimeout`, which browsers stretch to 4 ms for each 20 ms of work.
Object.assign(globalThis, {
  setImmediate(resume: () => void): void {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resume();
    };
    port2.postMessage(null);
  },
});

addEventListener('message', async ({ data: { id, method, argument } }: MessageEvent<Call>) => {
  try {
    reply({ id, result: await workbench[method](argument as never) });
  } catch (thrown) {
    const error = asStop(thrown);
    reply({ id, failure: error instanceof QbfError ? error.message : `internal error: ${error}` });
  }
});
