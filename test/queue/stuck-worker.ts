import { createLogger } from '../../src/config/logger.js';
import { openQueue } from '../../src/queue/queue.js';

const { settings, job } = JSON.parse(process.argv[2]);
const queue = await openQueue({ ...settings, logger: createLogger('error') });
process.on('disconnect', () => process.exit());
await queue.add(job);
queue.work(() => new Promise(() => process.send?.('running')), { concurrency: 1 });
