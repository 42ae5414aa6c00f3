import { z } from 'zod';
import type { Settings } from '../config/options.js';
import { connectToOllama } from '../model/ollama/ollama.js';

const tagsSchema = z.object({ models: z.array(z.object({ name: z.string() })) });

/** The configured model if Ollama has it, else any qwen2.5-coder that it has, which spares the demo a download. */
export async function findInstalledModel(settings: Settings): Promise<string> {
  const { OLLAMA_HOST, OLLAMA_MODEL } = settings;
  const ollama = connectToOllama({ url: OLLAMA_HOST, network: settings });
  let names: string[];
  try {
    const response = await ollama.send(`${ollama.baseUrl}/api/tags`, { signal: AbortSignal.timeout(3000) });
    names = tagsSchema.parse(await response.json()).models.map(({ name }) => name);
  } catch {
    // The review meets the same fault, and names its cause.
    return OLLAMA_MODEL;
  }
  if (names.includes(OLLAMA_MODEL)) return OLLAMA_MODEL;
  return names.find((name) => name.startsWith('qwen2.5-coder')) ?? OLLAMA_MODEL;
}
