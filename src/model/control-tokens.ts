/** A zero-width space. Inside a control token, it makes the tokenizer read ordinary text. */
export const BREAK = '\u200b';

const ANGLE_NAMES = [
  'tool_call|tool_response|think|arg_key|arg_value', // Qwen, GLM
  'start_of_turn|end_of_turn|start_of_image|end_of_image|bos|eos|pad|unused\\d+', // Gemma
  'fim_[a-z]+|file_sep|repo_name|reponame|filename', // StarCoder, Granite
  's|unk|PRE|SUF|MID|EOT|SYS|sop|eop', // Llama 2, Code Llama, GLM
].join('|');

// Mistral, Codestral, GLM
const SQUARE_NAMES =
  'INST|SYSTEM_PROMPT|AVAILABLE_TOOLS|TOOL_CALLS|TOOL_RESULTS|TOOL_CONTENT|THINK|PREFIX|SUFFIX|MIDDLE|gMASK';

// Any name between bars counts (ChatML, Llama 3, Phi; DeepSeek's are full-width), but not an operator such as `<|>`.
const BARRED_NAME = '[|｜][^\\s<>|｜]{1,60}[|｜]?|[a-z_]{1,30}\\|';

const ANGLE_REST = `(?:${BARRED_NAME}|/?(?:${ANGLE_NAMES}))>`;
const SQUARE_REST = `/?(?:${SQUARE_NAMES})\\]`;

// Breaks that the text already had are allowed for, so that `rearm` takes out only what `disarm` put in.
const OPENER = `<(?=${BREAK}*${ANGLE_REST})|\\[(?=${BREAK}*${SQUARE_REST})`;
const ARMED = new RegExp(OPENER, 'g');
const DISARMED = new RegExp(`(${OPENER})${BREAK}`, 'g');
const WHOLE_TOKEN = new RegExp(`^(?:<${ANGLE_REST}|\\[${SQUARE_REST})$`);

/** Servers parse control tokens anywhere in a prompt, so `<|im_end|>` in a diff would really end the turn. */
export function disarm(text: string): string {
  return text.replace(ARMED, `$&${BREAK}`);
}

/** Undoes `disarm` in text that the model echoes, so that a quoted line matches its source. */
export function rearm(text: string): string {
  return text.replace(DISARMED, '$1');
}

export function isControlToken(text: string): boolean {
  return WHOLE_TOKEN.test(text);
}
