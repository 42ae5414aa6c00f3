import type { Ollama } from 'ollama';
import { z } from 'zod';
import type { Connection } from '../connection.js';
import { ModelError } from '../model.js';
import { Refusal } from '../server-errors.js';
import { messagesOf } from './client.js';

const PullStatus = z.object({
  status: z.string(),
  digest: z.string().optional(),
  total: z.number().default(0),
  completed: z.number().default(0),
});

/** Progress is told in steps, and only for the weights: the other layers are a few kilobytes. */
const STEP_PERCENT = 10;
const WEIGHTS_MIN_BYTES = 10_000_000;

export interface PullListeners {
  onProgress: (message: string) => void;
  renewDeadline: () => void;
}

export async function pullModel(
  connection: Connection,
  client: Ollama,
  name: string,
  { onProgress, renewDeadline }: PullListeners,
): Promise<void> {
  onProgress(`Ollama does not have ${name} yet. Pulling it.`);
  let lastState = '';
  let lastTold = '';
  try {
    for await (const message of messagesOf(connection, await client.pull({ model: name, stream: true }))) {
      const { status, digest, total, completed } = PullStatus.parse(message);
      if (status === 'success') return onProgress(`Pulled ${name}.`);

      // A stalled download keeps repeating its last state.
      const state = `${status} ${digest} ${completed}`;
      if (state !== lastState) renewDeadline();
      lastState = state;

      if (total < WEIGHTS_MIN_BYTES) continue;
      const percent = Math.floor((100 * completed) / total / STEP_PERCENT) * STEP_PERCENT;
      const progress = `Pulling ${name}: ${percent}% of ${(total / 1e9).toFixed(1)} GB`;
      if (progress !== lastTold) onProgress(progress);
      lastTold = progress;
    }
  } catch (error) {
    throw error instanceof Refusal && error.failure === 'unavailable' ? pullFailure(name, error.reason) : error;
  }
  throw pullFailure(name, 'the download stopped early');
}

function pullFailure(name: string, reason: string): ModelError {
  if (/file does not exist|not found|invalid model name/i.test(reason)) {
    return new ModelError('misconfigured', `Ollama's registry has no model ${name}. Check OLLAMA_MODEL.`);
  }
  return new ModelError(
    'unavailable',
    `Ollama could not pull ${name}${reason && ` (${reason})`}. Run "ollama pull ${name}" on its machine, or set OLLAMA_MODEL to a model that it has.`,
  );
}
