import { Annotation, END, START, StateGraph } from '@langchain/langgraph';
import { count } from '../../config/count.js';
import { switchOffTracing } from '../../config/tracing.js';
import type { FinderContext, PlacedClaim } from '../finder.js';
import { type Inquiry, labelOf } from './inquiry.js';
import { type Defect, type LookUp, MAX_DEFECTS, type Verdict } from './prompts.js';
import type { Reading } from './reading.js';
import type { Suspicion } from './suspicion.js';

const State = Annotation.Root({
  /** What the model last asked for. */
  wanted: Annotation<LookUp[]>,
  defects: Annotation<Defect[]>,
  /** The first is being checked, in `trial`. */
  suspicions: Annotation<Suspicion[]>,
  trial: Annotation<Inquiry<Verdict> | undefined>,
  claims: Annotation<PlacedClaim[]>,
});
type State = typeof State.State;
/** What a step changes, and what the trace says of it. */
type Step = (state: State) => Promise<[Partial<State>, string]>;

/** Five steps of reading, the claim, and three for each check. */
const MAX_STEPS = 7 + 3 * MAX_DEFECTS;

/** read ⇄ look-up, then claim, then for each claim check ⇄ look-up. */
export async function runReading(reading: Reading, context: FinderContext): Promise<PlacedClaim[]> {
  switchOffTracing();
  const inquiry = reading.open();

  const read: Step = async () => {
    const { answer, wanted } = await inquiry.ask();
    return [{ wanted, defects: answer.defects }, reading.label];
  };
  const lookUp: Step = async ({ wanted, trial }) => {
    await (trial ?? inquiry).lookUp(wanted);
    return [{ wanted: [] }, wanted.map(labelOf).join('; ')];
  };
  const claim: Step = async ({ defects }) => {
    const suspicions = await reading.place(defects);
    return [{ suspicions }, `${suspicions.length} of ${count(defects.length, 'claim')} placed`];
  };
  const check: Step = async ({ suspicions: [suspicion, ...rest], trial: begun, claims }) => {
    if (!suspicion) throw new Error('The read-through has no claim to check');
    const trial = begun ?? (await reading.examine(suspicion));
    const { answer, wanted } = await trial.ask();
    const place = `${suspicion.file.path}:${suspicion.line}`;
    if (wanted.length > 0) return [{ wanted, trial }, place];
    const survivor = await reading.settle(suspicion, answer);
    const kept = survivor ? [...claims, survivor] : claims;
    return [{ suspicions: rest, trial: undefined, claims: kept }, `${place}: ${answer.verdict}`];
  };

  const traced = (name: string, step: Step) => async (state: State) => {
    const startedAt = performance.now();
    const [update, detail] = await step(state);
    context.step?.({ name, detail, ms: Math.round(performance.now() - startedAt) });
    return update;
  };
  const nextCheck = ({ suspicions }: State): 'check' | typeof END => (suspicions.length > 0 ? 'check' : END);
  const graph = new StateGraph(State)
    .addNode('read', traced('read', read))
    .addNode('look-up', traced('look-up', lookUp))
    .addNode('claim', traced('claim', claim))
    .addNode('check', traced('check', check))
    .addEdge(START, 'read')
    .addConditionalEdges(
      'read',
      ({ wanted, defects }) => (wanted.length > 0 ? 'look-up' : defects.length > 0 ? 'claim' : END),
      ['look-up', 'claim', END],
    )
    .addConditionalEdges('look-up', ({ trial }) => (trial ? 'check' : 'read'), ['check', 'read'])
    .addConditionalEdges('claim', nextCheck, ['check', END])
    .addConditionalEdges('check', (state) => (state.wanted.length > 0 ? 'look-up' : nextCheck(state)), [
      'look-up',
      'check',
      END,
    ])
    .compile();
  return (await graph.invoke({ claims: [] }, { recursionLimit: MAX_STEPS })).claims;
}
