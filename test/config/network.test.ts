import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, request as httpRequest } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { proxyFor } from '../../src/config/proxy.js';
import { loadSettings, readEnvironment } from '../../src/config/settings.js';
import { GitLab } from '../../src/gitlab/gitlab.js';
import { createModel } from '../../src/model/create-model.js';
import { modelsByServer } from '../../src/model/model-settings.js';
import { askRemote } from '../../src/repository/mirror/remote.js';
import { ACCESS, startStandIn } from '../../src/stand-in/stand-in.js';
import { startScriptedOllama } from '../support/scripted-ollama.js';

const folder = mkdtempSync(join(tmpdir(), 'nitless-test-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
const inFolder = (name) => join(folder, name);

function certify(name, extra) {
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name}`;
  const args = `${request} -keyout ${name}.key -out ${name}.pem ${extra}`.trim().split(' ');
  execFileSync('openssl', args, { cwd: folder, stdio: 'pipe' });
}
certify('ca', '');
certify('server', '-CA ca.pem -CAkey ca.key -addext subjectAltName=DNS:inside.test,IP:127.0.0.1');
const identity = { key: readFileSync(inFolder('server.key')), cert: readFileSync(inFolder('server.pem')) };
writeFileSync(inFolder('ca.der'), new X509Certificate(readFileSync(inFolder('ca.pem'))).raw);

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return server.address().port;
}

function forward(request, response, port, path) {
  const options = { host: '127.0.0.1', port, path, method: request.method, headers: request.headers };
  request.pipe(httpRequest(options, (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers))));
}

/** Takes every host for this machine, so only a request that goes through it can reach `inside.test`. */
async function startProxy() {
  const seen = [];
  const admits = (request) => {
    seen.push(`${request.method} ${request.headers.host}`);
    return request.headers['proxy-authorization'] === `Basic ${btoa('team:p@ss')}`;
  };
  const server = createServer((request, response) => {
    const { port, pathname } = new URL(request.url);
    if (admits(request)) forward(request, response, port, pathname);
    else response.writeHead(407).end();
  }).on('connect', (request, client) => {
    if (!admits(request)) return client.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
    const upstream = connect(request.url.split(':')[1], '127.0.0.1');
    onTestFinished(() => void upstream.destroy());
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    // Git hangs up with a reset.
    client.on('error', () => upstream.destroy());
    client.pipe(upstream).pipe(client);
  });
  return { seen, url: `http://team:p%40ss@127.0.0.1:${await listen(server)}` };
}

const SERVERS = {
  async GitLab() {
    const gitlab = await startStandIn();
    const { token } = gitlab.addUser('bot');
    const reach = async (url, network) => (await new GitLab({ url, token, network, retryDelaysMs: [] }).self()).id;
    return { server: gitlab, reach };
  },
  async Ollama() {
    const reach = async (url, network) => {
      const [[model]] = modelsByServer(loadSettings({ ...network, OLLAMA_HOST: url }));
      return (await createModel(model, { onProgress() {}, retryDelaysMs: [] }).prepare()).billions;
    };
    return { server: await startScriptedOllama(), reach };
  },
};

describe.each(Object.keys(SERVERS))('the way to %s', (name) => {
  async function start() {
    const { server, reach } = await SERVERS[name]();
    onTestFinished(() => server.close());
    const { port } = new URL(server.url);
    const tls = createTlsServer(identity, (request, response) => forward(request, response, port, request.url));
    return { reach, port, tlsPort: await listen(tls), proxy: await startProxy() };
  }

  it('trusts a private CA, as PEM or DER, and names the setting without one', async () => {
    const { reach, tlsPort } = await start();
    const url = `https://127.0.0.1:${tlsPort}`;
    await expect(reach(url, {})).rejects.toThrow('NODE_EXTRA_CA_CERTS');
    for (const file of ['ca.pem', 'ca.der'])
      expect(await reach(url, { NODE_EXTRA_CA_CERTS: inFolder(file) })).toBeGreaterThan(0);
    for (const file of ['ca.key', 'missing.pem'])
      await expect(reach(url, { NODE_EXTRA_CA_CERTS: inFolder(file) })).rejects.toThrow('Cannot read a certificate');
  });

  it('tunnels HTTPS, forwards HTTP, and keeps loopback away from the proxy', async () => {
    const { reach, port, tlsPort, proxy } = await start();
    const network = { HTTP_PROXY: proxy.url, HTTPS_PROXY: proxy.url, NODE_EXTRA_CA_CERTS: inFolder('ca.pem') };
    await reach(`http://127.0.0.1:${port}`, network);
    expect(proxy.seen).toEqual([]);
    await reach(`https://inside.test:${tlsPort}`, network);
    await reach(`http://inside.test:${port}`, network);
    expect(proxy.seen).toContain(`CONNECT inside.test:${tlsPort}`);
    expect(proxy.seen).toContain(`GET inside.test:${port}`);
    await expect(reach(`https://other.test:${tlsPort}`, network)).rejects.toThrow(/altname/i);
  });

  it.each(['http', 'https'])('names a proxy that refuses %s, but not its password', async (scheme) => {
    const { reach, port, proxy } = await start();
    const setting = `${scheme.toUpperCase()}_PROXY`;
    const network = { [setting]: proxy.url.replace('p%40ss', 'hunter2') };
    const { message } = await reach(`${scheme}://inside.test:${port}`, network).catch((error) => error);
    expect(message).toContain(`through ${setting}`);
    expect(message).toContain('NO_PROXY');
    expect(message).not.toContain('hunter2');
  });
});

it('gives git the same CA and proxy', async () => {
  const gitlab = await startStandIn();
  onTestFinished(() => gitlab.close());
  const bot = gitlab.addUser('bot');
  gitlab.addProject({ path: 'team/app', files: { a: '1' }, members: [[bot, ACCESS.developer]] });
  const { port } = new URL(gitlab.url);
  const tlsPort = await listen(
    createTlsServer(identity, (request, response) => forward(request, response, port, request.url)),
  );
  const proxy = await startProxy();
  const reach = (url, network) =>
    askRemote(
      { url, token: bot.token, network },
      'team/app',
      folder,
      (address) => ['ls-remote', address],
      AbortSignal.timeout(50_000),
    );
  await expect(reach(`https://127.0.0.1:${tlsPort}`, {})).rejects.toThrow(/certificate/);
  const network = { HTTPS_PROXY: proxy.url, NODE_EXTRA_CA_CERTS: inFolder('ca.der') };
  await reach(`https://127.0.0.1:${tlsPort}`, network);
  expect(proxy.seen).toEqual([]);
  await reach(`https://inside.test:${tlsPort}`, network);
  expect(proxy.seen).toContain(`CONNECT inside.test:${tlsPort}`);
});

it.each([
  ['http://localhost:8000', '', false],
  ['http://127.8.0.1', '', false],
  ['http://[::1]:8000', '', false],
  ['http://git.example.com', '', true],
  ['http://git.example.com', '*', false],
  ['http://git.example.com', 'other.org, .Example.com', false],
  ['http://git.example.com', '*.example.com:80', false],
  ['http://git.example.com', 'example.com:8080', true],
  ['http://notexample.com', 'example.com', true],
  ['http://10.1.2.3:11434', '10.0.0.0/8', false],
  ['http://10.1.2.3', '10.1.2.30,2.3,10.0.0.0/99', true],
  ['http://[fd00::5]', 'fd00::/8', false],
])('%s with NO_PROXY=%s is proxied: %s', (url, NO_PROXY, isProxied) => {
  expect(proxyFor(new URL(url), { HTTP_PROXY: 'proxy:3128', NO_PROXY }) !== undefined).toBe(isProxied);
});

it('minds a proxy of another kind only where it would be used', () => {
  const settings = { HTTP_PROXY: 'socks5h://proxy:1080' };
  expect(proxyFor(new URL('http://localhost'), settings)).toBeUndefined();
  expect(() => proxyFor(new URL('http://gpu'), settings)).toThrow('add gpu to NO_PROXY');
});

it('reads lower-case proxy names, with the environment still over .env', () => {
  writeFileSync(inFolder('.env'), 'HTTPS_PROXY=file:1\nno_proxy=gpu\n');
  expect(loadSettings(readEnvironment({ https_proxy: 'shell:1' }, inFolder('.env')))).toMatchObject({
    HTTPS_PROXY: 'shell:1',
    NO_PROXY: 'gpu',
  });
});
