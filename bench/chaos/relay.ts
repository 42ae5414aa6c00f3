import { once } from 'node:events';
import { createServer, request as httpRequest, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

export interface Message {
  method: string;
  path: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export interface Answer {
  status: number;
  headers?: IncomingHttpHeaders;
  body?: Buffer;
}

/** A loopback server that hands each whole request to `handle`. With no answer, the connection is cut. */
export async function startRelay(handle: (message: Message) => Promise<Answer | undefined>): Promise<string> {
  const server = createServer((request, response) => {
    const { method = 'GET', url: path = '/', headers } = request;
    const chunks: Buffer[] = [];
    // The request of a sender that is killed halfway never ends, and so has no effect.
    request.on('data', (chunk: Buffer) => chunks.push(chunk));
    request.on('end', async () => {
      const answer = await handle({ method, path, headers, body: Buffer.concat(chunks) });
      if (answer) response.writeHead(answer.status, answer.headers).end(answer.body);
      else response.destroy();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const ANSWER_WITHIN_MS = 15_000;

/** As a gateway would, it answers 502 for a server that is dead or silent. */
export function forward(origin: string, { method, path, headers, body }: Message): Promise<Answer> {
  return new Promise((resolve) => {
    const badGateway = (error: Error): void => resolve({ status: 502, body: Buffer.from(error.message) });
    const options = { method, headers, signal: AbortSignal.timeout(ANSWER_WITHIN_MS) };
    const request = httpRequest(origin + path, options, (response) => {
      const { statusCode: status = 502, headers } = response;
      buffer(response).then((body) => resolve({ status, headers, body }), badGateway);
    });
    request.on('error', badGateway).end(body);
  });
}
