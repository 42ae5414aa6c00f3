import { Annotation, END, START, StateGraph } from '@langchain/langgraph';
import { switchOffTracing } from '../config/tracing.js';
import type { Review } from '../review/review.js';
import { type Fetched, MergeRequestReview, type Outcome, type ReviewRequest } from './merge-request-review.js';

const State = Annotation.Root({
  fetched: Annotation<Fetched>,
  result: Annotation<Review | undefined>,
  /** Set by the step that ends the run. */
  outcome: Annotation<Outcome | undefined>,
});

// A merge request that is pushed to more often than this during one run is left to the next.
const MAX_ROUNDS = 20;

/** fetch-diff → review → post-note, and round again when a push has overtaken the review. */
export async function reviewMergeRequest(request: ReviewRequest): Promise<Outcome> {
  switchOffTracing();
  const steps = new MergeRequestReview(request);
  const started = (name: string): MergeRequestReview => {
    request.observer?.stepStarted(name);
    return steps;
  };
  const graph = new StateGraph(State)
    .addNode('fetch-diff', () => started('fetch-diff').fetchDiff())
    .addNode('review', ({ fetched }) => started('review').review(fetched))
    .addNode('post-note', async ({ fetched, result }) => ({
      outcome: result && (await started('post-note').postNote(fetched, result)),
    }))
    .addEdge(START, 'fetch-diff')
    .addConditionalEdges('fetch-diff', ({ outcome }) => (outcome ? END : 'review'), ['review', END])
    .addConditionalEdges('review', ({ result, outcome }) => (outcome ? END : result ? 'post-note' : 'fetch-diff'), [
      'post-note',
      'fetch-diff',
      END,
    ])
    .addConditionalEdges('post-note', ({ outcome }) => (outcome ? END : 'fetch-diff'), ['fetch-diff', END])
    .compile();
  try {
    // The steps watch the signal themselves: given to the graph, it would return while a step is still writing.
    const { outcome } = await graph.invoke({}, { recursionLimit: MAX_ROUNDS * 3 + 1 });
    if (!outcome) throw new Error('The review graph ended without an outcome');
    return outcome;
  } catch (error) {
    if (!request.signal?.aborted) await steps.reportFailure(error);
    throw error;
  }
}
