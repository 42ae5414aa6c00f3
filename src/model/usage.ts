import type { Model, Usage } from './model.js';

export function noUsage(): Usage {
  return { promptTokens: 0, outputTokens: 0, seconds: 0 };
}

export function totalUsage(usages: readonly Usage[]): Usage {
  const sum = (field: keyof Usage): number => usages.reduce((total, usage) => total + usage[field], 0);
  return { promptTokens: sum('promptTokens'), outputTokens: sum('outputTokens'), seconds: sum('seconds') };
}

export function tokensOf({ promptTokens, outputTokens }: Usage): number {
  return promptTokens + outputTokens;
}

/** Adds the cost of every call to `tally`. */
export function metered(model: Model, tally: Usage): Model {
  function counted<T extends { usage: Usage }>(result: T): T {
    Object.assign(tally, totalUsage([tally, result.usage]));
    return result;
  }
  return {
    name: model.name,
    prepare: (signal) => model.prepare(signal),
    answer: async (question, signal) => counted(await model.answer(question, signal)),
    fill: async (gap, signal) => counted(await model.fill(gap, signal)),
  };
}
