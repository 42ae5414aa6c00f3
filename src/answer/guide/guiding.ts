import { z } from 'zod';
import { maskSecrets } from '../../code/secret-scan.js';
import { shortHash } from '../../code/short-hash.js';
import { messageOf } from '../../config/logger.js';
import { type Model, ModelError } from '../../model/model.js';
import { metered, noUsage, tokensOf, totalUsage } from '../../model/usage.js';
import type { Guiding, Reviewed, UnmetAsk } from '../../review/guide.js';
import { hasEarnedThreads, mayHaveEarnedThreads } from '../../review/trust.js';
import { putInWords } from '../describe.js';
import { factsOf } from './facts.js';
import { omissionsOf, omissionsSchema } from './issue-check.js';

/** Raise this when a prompt changes, so that remembered answers are asked for again. */
const PROMPTS_VERSION = 1;
const MAX_DIFF_LENGTH = 24_000;
const OVER_BUDGET = 'REVIEW_TOKEN_BUDGET ran out.';

const failureSchema = z.object({ failure: z.string() });

/** The reviewer's guide, and the check of the change against its issues. */
export const guiding: Guiding = (reviewed) => new GuideWriter(reviewed).write();

class GuideWriter {
  private readonly notices: string[] = [];
  private readonly remarks: Record<string, unknown> = {};
  /** After one outage, a further call would only wait through the same retries. */
  private outage: ModelError | undefined;

  constructor(private readonly reviewed: Reviewed) {}

  async write(): ReturnType<Guiding> {
    const { subject, pass, trust, signal } = this.reviewed;
    const facts =
      subject.team.guide === false
        ? undefined
        : await this.attempt("The reviewer's guide is missing.", () => factsOf(subject, signal));
    // A review that did without the model, or lost it, does not turn to it now.
    const hasModel = pass.done.length > 0 && !pass.fault;
    const maySpeak =
      hasModel &&
      (await this.attempt("The model's grade is not known.", () => mayHaveEarnedThreads(trust, pass.memory)));
    const about = maySpeak && facts ? await this.attempt('The guide has no description.', () => this.about()) : '';
    const unmet = maySpeak ? await this.unmet() : [];
    if (!pass.fault) pass.memory.remarks = Object.keys(this.remarks).length > 0 ? this.remarks : undefined;
    const guide = facts && { ...(about ? { about } : {}), ...facts.guide };
    return { guide, unmet, notices: [...(facts?.notices ?? []), ...this.notices] };
  }

  private about(): Promise<string | undefined> {
    const { subject, signal } = this.reviewed;
    return this.remark('about', z.string(), async (model) => {
      const room = Math.min(MAX_DIFF_LENGTH, (await model.prepare(signal)).contextTokens);
      const brief = { language: subject.team.language, length: 'at most two plain sentences', room };
      const text = await putInWords(subject.files, brief, model, signal);
      return maskSecrets('answer', text.split(/(?<=[.!?])\s+(?=\p{Lu})|(?<=。)/u, 2).join(' '));
    });
  }

  private async unmet(): Promise<UnmetAsk[]> {
    const { subject, skipped, signal } = this.reviewed;
    const issues = await this.attempt('The change was not compared with its issue.', async () =>
      subject.change.readIssues?.(),
    );
    const unmet: UnmetAsk[] = [];
    for (const { iid, text } of issues ?? []) {
      const loss = `The change was not compared with issue ${iid}.`;
      if (skipped.some(({ intended }) => !intended)) {
        this.notices.push(`${loss} A part of it was not read.`);
        continue;
      }
      const omissions = await this.attempt(loss, async () => {
        // A template's hints are in comments, which no reader of the issue sees.
        const issue = await maskSecrets('issue', text.replace(/<!--[\s\S]*?(-->|$)/g, ''));
        return this.remark([issue], omissionsSchema, (model) => omissionsOf(issue, subject, model, signal));
      });
      unmet.push(...(omissions ?? []).map((omission) => ({ issue: iid, ...omission })));
    }
    return unmet;
  }

  /** From memory while the changed lines are the same, as after a rebase. Undefined from a model that may not speak. */
  private async remark<T>(
    topic: unknown,
    schema: z.ZodType<T>,
    ask: (model: Model) => Promise<T>,
  ): Promise<T | undefined> {
    const { subject, pass, model, trust, tokenBudget, signal, onProgress } = this.reviewed;
    const edits = subject.files.map(({ diff }) =>
      diff.hunks.flat().flatMap(({ kind, text }) => (kind === 'unchanged' ? [] : [kind, text])),
    );
    const key = shortHash([PROMPTS_VERSION, topic, subject.change.files.map(({ path }) => path), edits]);
    const askIfEarned = async (held: Model): Promise<T | undefined> => {
      if (!(await hasEarnedThreads({ model: held, trust }, signal))) return undefined;
      onProgress?.(topic === 'about' ? 'Describing the change.' : 'Comparing the change with its issue.');
      pass.usage.guide ??= noUsage();
      return ask(metered(held, pass.usage.guide));
    };
    const remembered = pass.memory.remarks?.[key];
    // The same question would get the same unusable answer.
    const keepFailure = (error: unknown): never => {
      if (error instanceof ModelError && error.failure === 'unusable') this.remarks[key] = { failure: error.message };
      throw error;
    };
    const failure = failureSchema.safeParse(remembered).data?.failure;
    if (failure) keepFailure(new ModelError('unusable', failure));
    let remark = schema.safeParse(remembered).data;
    if (remark === undefined) {
      if (this.outage) throw this.outage;
      if (tokensOf(totalUsage(Object.values(pass.usage))) >= tokenBudget) throw new ModelError('too-long', OVER_BUDGET);
      remark = await (model.hold?.(askIfEarned, signal) ?? askIfEarned(model)).catch(keepFailure);
    }
    if (remark !== undefined) this.remarks[key] = remark;
    return remark;
  }

  /** A part that fails costs only itself. Readers are told what is missing, and the log why. */
  private async attempt<T>(loss: string, work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      this.reviewed.signal?.throwIfAborted();
      const isModels = error instanceof ModelError;
      if (isModels && error.failure === 'unavailable') this.outage = error;
      this.reviewed.onProgress?.(`${loss} ${await maskSecrets('log', messageOf(error))}`);
      this.notices.push(`${loss} ${isModels ? error.message : 'The log has the cause.'}`);
      return undefined;
    }
  }
}
