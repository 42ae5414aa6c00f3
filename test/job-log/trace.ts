export const echo = (command: string): string => `\x1b[32;1m$ ${command}\x1b[0;m\n`;

const section = (name: string, title: string, body: string): string =>
  `section_start:1700000000:${name}\r\x1b[0K\x1b[0K\x1b[36;1m${title}\x1b[0;m\x1b[0;m\n${body}section_end:1700000001:${name}\r\x1b[0K`;

/** A failed job's trace around what its script printed, written after the runner's format. */
export function trace(script: string): string {
  return [
    '\x1b[0KRunning with gitlab-runner 17.11.0\x1b[0;m\n',
    section('step_script', 'Executing "step_script" stage of the job script', script),
    section('after_script', 'Running after_script', `${echo('./report')}report.c:1:1: error: after the script\n`),
    section('cleanup_file_variables', 'Cleaning up project directory and file based variables', ''),
    '\x1b[31;1mERROR: Job failed: exit code 1\n\x1b[0;m\n',
  ].join('');
}

export function stamped(log: string): string {
  return log.replace(/[^\n]*\n/g, (line) => `2026-01-02T03:04:05.678901Z 01O ${line}`);
}
