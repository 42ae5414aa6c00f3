import { setTimeout as sleep } from 'node:timers/promises';
import type { Cluster } from './cluster.js';
import { gitlabOutage, modelOutages, redisOutage } from './outages.js';
import { type Fault, killReceiver, killWorker, killWorkerAfterWrite, terminate } from './process-faults.js';
import type { Random } from './random.js';
import { Story } from './story.js';

const PROJECTS = 4;
const GATE = { '.nitless.yml': 'fail_on: minor\n' };
const OLD_EVENTS = { merge_requests_events: true, note_events: true };
const LONGEST_STORY_MS = 60_000;
/** Enough to outlast a lease, and every round of retries. */
const LONGEST_OUTAGE_MS = 16_000;

/** Faults of one lane follow each other. Those of different lanes overlap. */
interface Lane {
  faults: Fault[];
  pauseMs: number;
  /** How long before the others it stops. */
  earlyMs?: number;
}

/** Plays the merge requests' stories under faults. When it returns, everything is up and well-behaved again. */
export async function runStorm(cluster: Cluster, random: Random, mrs: number, lengthMs: number): Promise<Story[]> {
  const { gitlabFaults, hookFaults } = cluster;
  gitlabFaults.isOn = true;
  hookFaults.isOn = true;
  const endsAt = performance.now() + lengthMs;
  const lanes = Object.entries(lanesFor(lengthMs)).map(([name, lane]) =>
    runLane(cluster, lane, random.stream(`lane ${name}`), endsAt),
  );
  const [stories] = await Promise.all([
    playStories(cluster, random, mrs, lengthMs),
    sleep(lengthMs).then(() => {
      gitlabFaults.isOn = false;
      hookFaults.stop();
    }),
    ...lanes,
  ]);
  cluster.journal.note('the faults have stopped');
  return stories;
}

/** Outages and pauses shrink with the run, so that a short one still has time for every kind. */
function lanesFor(lengthMs: number): Record<string, Lane> {
  const outageMs = Math.min(LONGEST_OUTAGE_MS, lengthMs / 8);
  return {
    workers: {
      faults: [killWorker, killWorkerAfterWrite, killWorkerAfterWrite, terminate('worker')],
      pauseMs: outageMs / 5,
    },
    receivers: { faults: [killReceiver, terminate('receiver')], pauseMs: outageMs * 1.5 },
    // Stops early, since a takeover can only be timed while Redis stays up.
    redis: {
      faults: [redisOutage('kill -9', outageMs), redisOutage('frozen', outageMs)],
      pauseMs: outageMs * 1.5,
      earlyMs: lengthMs / 3,
    },
    gitlab: { faults: [gitlabOutage(outageMs)], pauseMs: outageMs * 4 },
    model: { faults: modelOutages(outageMs), pauseMs: outageMs * 0.75 },
  };
}

async function runLane(
  cluster: Cluster,
  { faults, pauseMs, earlyMs = 0 }: Lane,
  random: Random,
  endsAt: number,
): Promise<void> {
  let dealt = 0;
  for (const fault of random.deck(faults)) {
    const pause = random.between(pauseMs / 2, pauseMs * 1.5);
    // However slow the machine, each fault of the lane gets its turn.
    if (dealt++ >= faults.length && performance.now() + pause > endsAt - earlyMs) return;
    await sleep(pause);
    await fault(cluster, random);
  }
}

function playStories(cluster: Cluster, random: Random, mrs: number, lengthMs: number): Promise<Story[]> {
  const { stage, journal, hookUrl } = cluster;
  const storyMs = Math.min(LONGEST_STORY_MS, lengthMs * 0.7);
  const projects = Array.from({ length: PROJECTS }, (_, index) =>
    stage.addProject(`team/app-${index}`, index === 0 ? {} : GATE),
  );
  // The last project has a hook from before pipeline events.
  for (const project of projects)
    project.addHook({
      url: hookUrl,
      token: stage.hookSecret,
      events: project === projects.at(-1) ? OLD_EVENTS : undefined,
    });
  const stories = Array.from({ length: mrs }, async (_, number) => {
    const own = random.stream(`story ${number}`);
    const project = own.pick(projects);
    if (!project) throw new Error('There is no project to open a merge request in.');
    await sleep((number / mrs) * (lengthMs - storyMs));
    const story = new Story(stage, project, number, own, journal);
    await story.play(storyMs);
    return story;
  });
  return Promise.all(stories);
}
