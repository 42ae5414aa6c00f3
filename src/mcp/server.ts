import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import type { RequestHandlerExtra } from '@modelcontextprotocol/sdk/shared/protocol.js';
import type { CallToolResult, ServerNotification, ServerRequest } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';
import { messageOf } from '../config/logger.js';

const diffInput = z.strictObject({
  diff: z.string().optional().describe('The text of a unified diff.'),
  base: z
    .string()
    .min(1)
    .optional()
    .describe(
      'In place of diff: review what the clone has changed since it left this ref. By default HEAD, which is the uncommitted edits.',
    ),
  folder: z.string().min(1).optional().describe("The project's folder. By default, the one that the server runs in."),
});
const urlInput = z.strictObject({ url: z.string().describe('The URL of a merge request on the configured GitLab.') });

const READ_ONLY = { readOnlyHint: true, openWorldHint: false };
const ABOUT_RESULT =
  'If "complete" is false, "skipped" says what was not reviewed and why. Claims under "unconfirmed" may well be wrong. "guide" tells what the change reaches and what it alters for others, and "unmet" what its issue asks for and it does not seem to do. No findings does not prove a change correct.';
/** Clients give up on a silent call, and one unit can take a small model minutes. */
const HEARTBEAT_MS = 10_000;

export interface ToolCall {
  signal: AbortSignal;
  onProgress: (message: string) => void;
}

export interface Tools {
  reviewDiff(input: z.infer<typeof diffInput>, call: ToolCall): Promise<object>;
  reviewMergeRequest(url: string, call: ToolCall): Promise<object>;
  openFindings(url: string): Promise<object>;
}

export function createMcpServer(version: string, tools: Tools): McpServer {
  const server = new McpServer({ name: 'nitless', version });
  server.registerTool(
    'review_diff',
    {
      description: `Finds defects in a local change, with a local model. ${ABOUT_RESULT}`,
      inputSchema: diffInput,
      annotations: READ_ONLY,
    },
    (input, extra) => answer(extra, (call) => tools.reviewDiff(input, call)),
  );
  server.registerTool(
    'review_merge_request',
    {
      description: `Finds defects in a GitLab merge request, and posts nothing. ${ABOUT_RESULT}`,
      inputSchema: urlInput,
      annotations: READ_ONLY,
    },
    ({ url }, extra) => answer(extra, (call) => tools.reviewMergeRequest(url, call)),
  );
  server.registerTool(
    'open_findings',
    {
      description:
        'Reads the unresolved threads and the summary that nitless has posted on a merge request. It runs no review. "upToDate" is false unless the present diff has had its review.',
      inputSchema: urlInput,
      annotations: READ_ONLY,
    },
    ({ url }, extra) => answer(extra, () => tools.openFindings(url)),
  );
  return server;
}

/** The SDK turns an error into a failed result with its message. */
async function answer(
  { signal, _meta, sendNotification }: RequestHandlerExtra<ServerRequest, ServerNotification>,
  work: (call: ToolCall) => Promise<object>,
): Promise<CallToolResult> {
  const progressToken = _meta?.progressToken;
  let progress = 0;
  let latest = 'Working';
  const onProgress = (message: string): void => {
    latest = message;
    progress += 1;
    if (progressToken === undefined) return;
    sendNotification({ method: 'notifications/progress', params: { progressToken, progress, message } }).catch(
      (error: unknown) => console.error(`Could not report progress: ${messageOf(error)}`),
    );
  };
  const heartbeat = setInterval(() => onProgress(latest), HEARTBEAT_MS);
  try {
    const result = { ...(await work({ signal, onProgress })) };
    return { content: [{ type: 'text', text: JSON.stringify(result, null, 2) }], structuredContent: result };
  } finally {
    clearInterval(heartbeat);
  }
}
