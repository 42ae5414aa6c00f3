#!/usr/bin/env node
import { Command, CommanderError, Option } from 'commander';
import { UsageError } from '../config/usage-error.js';
import type { BacktestFlags } from './backtest.js';
import type { ConnectFlags } from './connect.js';
import type { EvalFlags } from './eval.js';
import { EXIT } from './exit-codes.js';
import { manifest } from './manifest.js';
import type { ReviewFlags } from './review.js';
import type { ServeFlags } from './serve.js';
import type { TrialFlags } from './trial.js';

// A reader such as `head` may leave early. The command still finishes, so that its exit code tells the truth.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (['EPIPE', 'ECONNRESET', 'EOF'].includes(error.code ?? '') || stream === process.stderr) return;
    console.error(`Cannot write the result: ${error.message}`);
    process.once('exit', () => {
      process.exitCode ||= EXIT.incomplete;
    });
  });
}

const program = new Command('nitless')
  .description(manifest.description)
  .version(manifest.version)
  .showHelpAfterError('(add --help for usage)')
  .exitOverride();

// Each command is imported when it runs, which keeps --help quick.
program
  .command('review')
  .description('review a merge request, a branch or a diff, and print the findings')
  .argument(
    '[url]',
    "the URL of a merge request; by default this clone against its default branch, or in CI the pipeline's change",
  )
  .option('--post', 'also post the review on the merge request')
  .option('--base <ref>', 'review what this clone has changed since it left <ref>')
  .option('--staged', 'review what is staged for the next commit')
  .option('--diff <file>', 'review a unified diff; - reads standard input')
  .option('--config <file>', "use this file in place of the project's .nitless.yml")
  .addOption(
    new Option('--format <format>', 'what to print').choices(['text', 'json', 'codequality', 'sarif']).default('text'),
  )
  .addOption(
    new Option('--fail-on <severity>', 'exit with 1 on a finding this severe or worse').choices([
      'critical',
      'major',
      'minor',
    ]),
  )
  .addHelpText(
    'after',
    '\nExit codes: 0 reviewed, 1 a finding at or above --fail-on, 2 wrong usage or settings, 3 incomplete.',
  )
  .action(async (url: string | undefined, flags: ReviewFlags) => {
    process.exitCode = await (await import('./review.js')).review(url, flags);
  });

program
  .command('check-config')
  .description("check a team's .nitless.yml before it is merged")
  .argument('[file]', "by default the project's own")
  .action(async (file: string | undefined) => {
    process.exitCode = await (await import('./check-config.js')).checkConfig(file);
  });

program
  .command('serve')
  .description('receive GitLab webhooks and review merge requests')
  .addOption(
    new Option('--role <role>', 'run only the receiver or only the worker; needs REDIS_URL').choices(['web', 'worker']),
  )
  .action(async (flags: ServeFlags) => (await import('./serve.js')).serve(flags));

program
  .command('connect')
  .description("create or update the bot's webhooks, and have GitLab send a test event")
  .argument('<target>', 'the path or URL of a project or group')
  .requiredOption('--url <address>', 'where GitLab reaches the bot, such as http://bot.example.com:8000')
  .addHelpText(
    'after',
    "\nTakes a Maintainer's token from GITLAB_SETUP_TOKEN, standard input or a prompt, and does not store it.",
  )
  .action(async (target: string, flags: ConnectFlags) => {
    process.exitCode = await (await import('./connect.js')).connect(target, flags);
  });

program
  .command('doctor')
  .description('check GitLab, the hooks, the queue and the model, and name each fix')
  .argument('[target]', 'a project or group; by default every project that the bot is a member of')
  .addHelpText('after', '\nChanges nothing. Exits with 0 when no check fails, and with 2 otherwise.')
  .action(async (target: string | undefined) => {
    process.exitCode = await (await import('./doctor.js')).doctor(target);
  });

program
  .command('trial')
  .description('try the configured model on a shipped set of changes, and keep its grade: threads, summary only or off')
  .option('--jobs <n>', 'try this many cases at once, with as many requests to the model', '1')
  .addHelpText(
    'after',
    '\nResumes where it stopped. Exits with 0 on any grade, and with 3 when the model server fails.',
  )
  .action(async (flags: TrialFlags) => {
    process.exitCode = await (await import('./trial.js')).trial(flags);
  });

program
  .command('eval')
  .description('measure review quality on labelled cases, with the model and finders that the settings name')
  .argument('[files...]', 'cases, or pointers to commits; by default a small set that ships with nitless')
  .option('--repos <folder>', 'where the clones are that the pointers name')
  .option('--jobs <n>', 'review this many cases at once, with as many requests to the model', '1')
  .option('--cache <folder>', "keep the model's answers there, and reuse them")
  .option('--quick', 'only the cases marked "quick"')
  .option('--baseline', 'also review each case with one plain prompt, to compare')
  .addOption(new Option('--format <format>', 'what to print').choices(['text', 'json']).default('text'))
  .action(async (files: string[], flags: EvalFlags) => {
    process.exitCode = await (await import('./eval.js')).evalCommand(files, flags);
  });

program
  .command('backtest')
  .description("replay this clone's history: which of its past bugs would nitless have caught, and with how much noise")
  .option('--since <date>', 'leave out commits before this day, such as 2025-01-31')
  .option('--limit <n>', 'the most bugs to take, the latest fixed first')
  .option(
    '--model <name>',
    'a model to try; repeat it to compare (default: the configured one)',
    (name: string, earlier: string[] = []) => [...earlier, name],
  )
  .option('--list', 'only print the cases, one JSON object a line')
  .addOption(new Option('--format <format>', 'what to print').choices(['text', 'json', 'html']).default('text'))
  .addHelpText(
    'after',
    '\nChanges nothing in the clone, and resumes where it stopped. Try: nitless backtest --limit 10 --format html > backtest.html',
  )
  .action(async (flags: BacktestFlags) => {
    process.exitCode = await (await import('./backtest.js')).backtest(flags);
  });

program
  .command('mcp')
  .description('serve reviews to an editor or agent, by the Model Context Protocol on standard input and output')
  .action(async () => (await import('./mcp.js')).mcp());

program
  .command('demo')
  .description('review a sample merge request on a local stand-in for GitLab')
  .action(async () => (await import('./demo.js')).demo());

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.reviewed : EXIT.usage;
  } else if (error instanceof UsageError) {
    console.error(error.message);
    process.exitCode = EXIT.usage;
  } else {
    // Node's own exit code for a crash is 1, which would read as "a finding".
    console.error(error instanceof Error ? error.stack : String(error));
    process.exitCode = EXIT.incomplete;
  }
}
