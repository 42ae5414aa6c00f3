import { Annotation, END, START, StateGraph } from '@langchain/langgraph';
import { fitQuestion } from '../answer/fit-question.js';
import { Inquiry, type Step } from '../answer/inquiry.js';
import type { Answer, Question, Sources } from '../answer/question.js';
import { switchOffTracing } from '../config/tracing.js';
import type { Model } from '../model/model.js';

const State = Annotation.Root({
  step: Annotation<Step>,
  stepsLeft: Annotation<number>,
  result: Annotation<Answer | undefined>,
});

const MAX_STEPS = 3;

/** gather → choose ⇄ use-tool → answer. */
export async function answerQuestion(
  question: Question,
  sources: Sources,
  model: Model,
  signal?: AbortSignal,
): Promise<Answer> {
  switchOffTracing();
  const inquiry = new Inquiry(await fitQuestion(question), sources, model, signal);
  const graph = new StateGraph(State)
    .addNode('gather', async () => ({ result: await inquiry.gather() }))
    .addNode('choose', async () => ({ step: await inquiry.choose() }))
    .addNode('use-tool', async ({ step, stepsLeft }) => ({ stepsLeft: (await inquiry.take(step)) ? stepsLeft - 1 : 0 }))
    .addNode('answer', async () => ({ result: await inquiry.answer() }))
    .addEdge(START, 'gather')
    .addConditionalEdges('gather', ({ result }) => (result ? END : 'choose'), ['choose', END])
    .addConditionalEdges('choose', ({ step }) => (step.action === 'answer' ? 'answer' : 'use-tool'), [
      'answer',
      'use-tool',
    ])
    .addConditionalEdges('use-tool', ({ stepsLeft }) => (stepsLeft > 0 ? 'choose' : 'answer'), ['choose', 'answer'])
    .addEdge('answer', END)
    .compile();
  const { result } = await graph.invoke({ stepsLeft: MAX_STEPS });
  if (!result) throw new Error('The answer graph ended without an answer');
  return result;
}
