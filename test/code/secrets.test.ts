import { createHash, generateKeyPairSync } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { addedSecrets, MASK, maskSecrets, scanForSecrets } from '../../src/code/secret-scan.js';

/** The same letters and digits on every run. */
function random(length: number, seed = 'a', encoding: 'base64' | 'hex' = 'base64'): string {
  const bytes = createHash('shake256', { outputLength: length * 2 }).update(seed);
  return bytes.digest(encoding).replace(/\W/g, '').slice(0, length);
}
const hex = (length: number): string => random(length, 'a', 'hex');
const base64 = (text: string): string => Buffer.from(text).toString('base64');
const url = (scheme: string, login: string, host: string): string => `${scheme}://${login}@${host}`;

async function reported(path: string, text: string): Promise<number[]> {
  const all = new Set(text.split('\n').map((_, index) => index + 1));
  return addedSecrets(await scanForSecrets(path, text), all).map(({ line }) => line);
}

const PASSWORD = random(18);
const TOKEN = `glrt-${random(20)}`;

describe('a token with a prefix', () => {
  const gitlab = 'pat rt rtr dt cbt ptt oas ft imt agent wt soat ffct'.split(' ');
  it.each([
    ...gitlab.map((kind) => [`gl${kind}-`, random(20)]),
    ['glpat-', `${random(40)}.01.${hex(9)}`],
    ['GR1348941', random(20)],
    ['ghp_', random(36)],
    ['github_pat_', `${random(22)}_${random(59, 'b')}`],
    ['AKIA', random(16).toUpperCase()],
    ['AIza', random(35)],
    ['GOCSPX-', random(28)],
    ['dop_v1_', hex(64)],
    ['sk_live_', random(24)],
    ['whsec_', random(32)],
    ['shpat_', hex(32)],
    ['xoxb-', `2718281828-3141592653-${random(24)}`],
    ['SG.', `${random(22)}.${random(43, 'b')}`],
    ['sk-ant-api03-', `${random(93)}AA`],
    ['sk-proj-', random(156)],
    ['sk-', random(48)],
    ['gsk_', random(52)],
    ['hf_', random(34)],
    ['npm_', random(36)],
    ['hvs.', random(95)],
  ])('%s is reported and masked, in a test too', async (prefix, rest) => {
    const code = `start();\nuse("${prefix}${rest}");`;
    expect(await reported('test/a.test.js', code)).toEqual([2]);
    expect(await maskSecrets('a.js', code)).toBe(`start();\nuse("${MASK}");`);
  });

  it('is seldom taken for a made-up one', async () => {
    const lines = Array.from({ length: 500 }, (_, seed) => `glpat-${random(20, `${seed}`)}`);
    expect((await reported('a.txt', lines.join('\n'))).length).toBeGreaterThanOrEqual(495);
  });

  it('is reported only on an added line, and once', async () => {
    const secrets = await scanForSecrets('a.txt', [TOKEN, TOKEN, TOKEN].join('\n'));
    expect(addedSecrets(secrets, new Set([2, 3]))).toEqual([{ line: 2, sort: 'GITLAB_RUNNER_TOKEN' }]);
    expect(addedSecrets(secrets, new Set([4]))).toEqual([]);
  });
});

describe('a private key', () => {
  const ed25519 = generateKeyPairSync('ed25519');
  const curve = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey;
  const pem = ed25519.privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
  const body = [random(64), random(64, 'b'), random(20, 'c')].join('\n');
  const armoured = (label: string, headers = ''): string =>
    `-----BEGIN ${label}-----\n${headers}${body}\n-----END ${label}-----\n`;

  it.each([
    ['Ed25519', pem],
    ['SEC 1', curve.export({ type: 'sec1', format: 'pem' }).toString()],
    ['encrypted', curve.export({ type: 'pkcs8', format: 'pem', cipher: 'aes-128-cbc', passphrase: 'a' }).toString()],
    ['OpenSSH', armoured('OPENSSH PRIVATE KEY')],
    ['PGP', armoured('PGP PRIVATE KEY BLOCK', 'Version: 2\n\n')],
    ['PuTTY', `PuTTY-User-Key-File-3: ssh-ed25519\nPrivate-Lines: 3\n${body}\n`],
    ['with CRLF', pem.replaceAll('\n', '\r\n')],
    ['without armour', pem.split('\n')[1] ?? ''],
    ['in JSON', JSON.stringify({ key: pem })],
    ['in JSON in JSON', JSON.stringify(JSON.stringify({ key: pem }))],
    ['in XML', `<key>${pem.replaceAll('\n', '&#10;')}</key>`],
    ['in a URL', encodeURIComponent(pem)],
    ['in base64', `tls.key: ${base64(pem)}`],
    ['as a JSON Web Key', JSON.stringify({ kty: 'OKP', d: random(43) })],
  ])('%s is reported once, and masked within its lines', async (_, text) => {
    const masked = await maskSecrets('key', text);
    expect(await reported('key', text)).toHaveLength(1);
    expect(masked).not.toMatch(/[A-Za-z\d+/]{20}/);
    expect(masked.split('\n')).toHaveLength(text.split('\n').length);
  });

  it('leaves the code between its pieces as it is', async () => {
    const joined = (text: string): string => text.replace(/.+/g, '  "$&\\n" +');
    const key = armoured('RSA PRIVATE KEY');
    expect(await maskSecrets('A.java', joined(key))).toBe(joined(key.replace(body, body.replace(/.+/g, MASK))));
  });

  it('is not a public key, nor code that looks for a header', async () => {
    const text = `${ed25519.publicKey.export({ type: 'spki', format: 'pem' })}pem.startsWith("${pem.split('\n')[0]}")`;
    expect(await scanForSecrets('a.js', text)).toEqual([]);
  });
});

describe('a password', () => {
  it.each([
    ['a.yml', `broker: ${url('amqps', 'app:§', 'mq.corp.example.net')}`],
    ['a.py', `cache = "${url('rediss', ':§', 'cache.corp.net:6380/0')}"`],
    ['a.json', `{"url":"${url('mongodb+srv', 'app:§', 'db.corp.net').replaceAll('/', '\\/')}"}`],
    ['a.txt', url('sftp', 'app:§', 'files.corp.net').replace(/[:/@]/g, encodeURIComponent)],
    ['a.sh', `git clone ${url('https', '§:x-oauth-basic', 'github.com/a/b')}`],
    ['a.ts', 'const password: string = "§";'],
    ['a.go', 'dbPassword := "§"'],
    ['a.go', 'sql.Open("mysql", "app:§@tcp(db.corp.net:3306)/app")'],
    ['a.rb', "{ :api_key => '§' }"],
    ['a.js', "const key = process.env.CLIENT_SECRET || '§';"],
    ['A.java', 'source.setPassword("§");'],
    ['A.cs', 'var db = "Server=db;User Id=app;Password=§;Encrypt=true";'],
    ['a.properties', 'url=jdbc:oracle:thin:app/§@//db.corp.net:1521/app'],
    ...'DB_PASSWORD SECRET_KEY SECRET_KEY_BASE ELASTICSEARCH_PASSWORD PAGERDUTY_TOKEN NEXT_AUTH_SECRET'
      .split(' ')
      .map((name) => ['.env', `${name}=§`]),
    ['.npmrc', '//registry.corp.net/:_authToken=§'],
    ['a.xml', '<password>§</password>'],
    ['a.json', JSON.stringify({ config: JSON.stringify({ password: '§' }) })],
    ['a.sh', 'curl -H "Authorization: Bearer §" "$API"'],
    ['a.sh', 'curl -u app:§ "$API"'],
  ])('in %s is reported, and nothing else is masked: %s', async (path, form) => {
    expect(await reported(path, form.replace('§', PASSWORD))).toEqual([1]);
    expect(await maskSecrets(path, form.replace('§', PASSWORD))).toBe(form.replace('§', MASK));
  });
});

describe('what is no secret', () => {
  it.each([
    ['README.md', url('postgres', '<user>:<password>', 'db.example.com/app')],
    ['a.sh', `"${url('postgres', '$user:$password', '$host')}"`],
    ['a.yml', url('postgres', 'app:{{ db_password }}', 'db.corp.net')],
    ['.gitlab-ci.yml', url('postgres', 'postgres:postgres', 'postgres:5432/test')],
    ['a.yml', url('mysql', 'app:change-me', 'db.corp.net')],
    ['a.json', `{"nextPageToken": "${random(24)}"}`],
    ['a.yml', url('amqp', 'guest:guest', 'mq.corp.net')],
    ['a.yml', url('mysql', `app:${PASSWORD}`, 'localhost')],
    ['a.js', `"glpat-${'x'.repeat(20)}"`],
    ['a.js', `"ghp_${'abcdefghijklmnopqrstuvwxyz'}0123456789"`],
    ['a.js', `"glpat-${'put-your-own-token-here'}"`],
    ['a.ini', `id = AKIA${'IOSFODNN7'}EXAMPLE`],
    ['a.test.js', `"${url('https', 'reader:hunter2', 'feeds.corp.net')}"`],
    ['a.json', `"https://files.corp.net/a?se=2020-01-01T00%3A00Z&sig=${random(43)}%3D"`],
    ['a.py', `mixpanel_token = "${hex(32)}"`],
    ['a.test.js', 'login({ password: "s3cr3t-pw" })'],
  ])('is masked, and not reported: %s %s', async (path, text) => {
    expect(await reported(path, text)).toEqual([]);
    expect(await maskSecrets(path, text)).toContain(MASK);
  });

  it.each([
    ['a.py', `f"${url('postgres', '{user}:{quote(password)}', '{host}')}"`],
    ['a.py', 'colours = {"pass": "\\033[102;30mpass\\033[0m"}'],
    ['A.java', 'if (pem.contains("-----BEGIN PRIVATE KEY-----")) return Keys.fromPKCS8RSA2048DER(pem);'],
    ['A.java', 'enum Region { ASIAPACIFICSOUTHEAST }'],
    ['a.js', "get('?token='+t.q9(e,n)+r.xz(k,7)+'&page=2')"],
    ['a.js', 'const password = readPassword2(input);'],
    ['a.js', 'const labels = { password: "Password", token: "auth.tokenExpiredMessage" };'],
    ['a.go', `fmt.Sprintf("${url('postgres', '%s:%s', '%s')}", user, password, host)`],
    ['a.yml', `image: docker://alpine:3@sha256:${hex(64)}`],
    ['a.yml', `password: $2b$12$${random(53)}`],
    ['a.yml', `commit: ${hex(40)}`],
    ['a.py', "MODELS = [('VENDOR_API_KEY', 'helper-4-1-large-20250314')]"],
    ['a.js', 'fetch("http://registry:4873/@scope/name")'],
  ])('is left as it is: %s %s', async (path, text) => {
    expect(await scanForSecrets(path, text)).toEqual([]);
  });

  it('masks a common word only where it is the password', async () => {
    const file = (password: string): string => `image: postgres\nurl: ${url('postgres', `postgres:${password}`, 'db')}`;
    expect(await maskSecrets('a.yml', file('postgres'))).toBe(file(MASK));
  });
});
