import { type Hit, type Setting, type Span, spanAt } from './hit.js';
import { isPlaceholder, isWordy } from './randomness.js';

// A routable token ends in a version, a length and a checksum. A job token may be a JWT.
const GITLAB = /[\w-]{20,}(?:\.[0-9a-z]{2}\.[0-9a-z]{9}|\.[0-9a-z]{9}(?!\w)|\.eyJ[\w-]+\.[\w-]+)?/;

/** The sort, what announces it, and the random rest. */
const FORMS: [sort: string, prefix: RegExp, rest: RegExp][] = [
  ['GITLAB_PERSONAL_ACCESS_TOKEN', /glpat-/, GITLAB],
  ['GITLAB_RUNNER_TOKEN', /glrtr?-(?:t\d_)?|GR1348941/, GITLAB],
  ['GITLAB_DEPLOY_TOKEN', /gldt-/, GITLAB],
  ['GITLAB_JOB_TOKEN', /glcbt-/, GITLAB],
  ['GITLAB_TRIGGER_TOKEN', /glptt-/, GITLAB],
  ['GITLAB_TOKEN', /gl(?:oas|ft|imt|agent|wt|soat|ffct|sat|iamat)-/, GITLAB],
  ['GITLAB_SESSION', /(?<=_gitlab_session=)/, /(?:[\w-]{1,20}-)?[0-9a-f]{32}/],
  ['GITHUB_TOKEN', /gh[pousr]_/, /[A-Za-z\d]{36,}/],
  ['GITHUB_TOKEN', /github_pat_/, /\w{60,}/],
  ['ATLASSIAN_TOKEN', /AT[AC]TT3|ATBB/, /[\w=-]{32,}/],

  ['AWS_ACCESS_KEY_ID', /AKIA|ASIA|ABIA|ACCA/, /[A-Z\d]{16}(?![A-Za-z\d+/])/],
  ['AWS_BEDROCK_KEY', /ABSK|bedrock-api-key-/, /[A-Za-z\d+/]{100,}=*/],
  ['GOOGLE_API_KEY', /AIza/, /[\w-]{35}(?![\w+/])/],
  ['GOOGLE_OAUTH_SECRET', /GOCSPX-|ya29\./, /[\w-]{28,}/],
  ['AZURE_KEY', /(?<=(?:Account|SharedAccess)Key=)/, /[A-Za-z\d+/]{40,}=*/],
  ['AZURE_KEY', /(?=[A-Za-z\d]{52}JQQJ99)/, /[A-Za-z\d]{84}/],
  ['AZURE_CLIENT_SECRET', /[\w~.]{3}\dQ~/, /[\w~.-]{31,34}/],
  ['AZURE_SIGNATURE', /(?<=[?&]sig=)/, /[A-Za-z\d+/]{43}=/],
  ['ALIBABA_ACCESS_KEY', /LTAI/, /[A-Za-z\d]{16,20}(?![\w+/])/],
  ['DIGITALOCEAN_TOKEN', /do[opr]_v1_/, /[0-9a-f]{64}/],
  ['HEROKU_TOKEN', /HRKU-/, /[\w-]{36,}/],
  ['VERCEL_TOKEN', /vc[piark]_/, /[A-Za-z\d]{20,}/],
  ['SUPABASE_KEY', /sbp_|sb_secret_/, /[\w-]{30,}/],
  ['DATABRICKS_TOKEN', /dapi/, /[0-9a-fA-F]{32}(?:-\d)?/],
  ['VAULT_TOKEN', /hv[sbr]\./, /[\w-]{24,}/],
  ['TERRAFORM_TOKEN', /[A-Za-z\d]{14}\.atlasv1\./, /[\w=-]{60,}/],
  ['TAILSCALE_KEY', /tskey-[a-z]{3,8}-/, /[\w-]{24,}/],
  ['DOPPLER_TOKEN', /dp\.(?:pt|st|sa|ct)\.(?:[\w-]{2,35}\.)?/, /[A-Za-z\d]{40,}/],
  ['ONEPASSWORD_TOKEN', /ops_ey/, /[\w+/-]{100,}=*/],
  ['GRAFANA_TOKEN', /glc_|glsa_/, /[\w+/]{32,}=*/],
  ['SENTRY_TOKEN', /sntry[su]_/, /[\w+/=]{60,}/],
  ['NEW_RELIC_KEY', /NRAK-/, /[A-Z\d]{27}/],

  ['STRIPE_KEY', /[sr]k_(?:live|test|prod)_/, /[A-Za-z\d]{20,}/],
  ['STRIPE_WEBHOOK_SECRET', /whsec_/, /[A-Za-z\d+/]{24,}=*/],
  ['SQUARE_TOKEN', /sq0(?:atp|csp)-/, /[\w-]{22,}/],
  ['BRAINTREE_TOKEN', /access_token\$production\$/, /[a-z\d]{16}\$[0-9a-f]{32}/],
  ['SHOPIFY_TOKEN', /shp(?:at|ca|pa|ss)_/, /[A-Za-z\d]{32,}/],

  ['SLACK_TOKEN', /(?:xox[abeoprs]|xapp)-(?:\d{1,15}-){0,4}/, /[A-Za-z\d-]{16,}/],
  ['SLACK_WEBHOOK', /(?<=hooks\.slack\.com\/(?:services|workflows|triggers)\/)(?:\w{1,20}\/){2,3}/, /\w{20,}/],
  ['DISCORD_WEBHOOK', /(?<=discord(?:app)?\.com\/api\/webhooks\/)\d{1,20}\//, /[\w-]{40,}/],
  ['DISCORD_TOKEN', /[MNO][A-Za-z\d]{23,25}\.[\w-]{6}\./, /[\w-]{27,38}(?![\w-])/],
  ['TEAMS_WEBHOOK', /(?<=\/IncomingWebhook\/)/, /[0-9a-f]{32}\/[\w/-]{36,}/],
  ['TELEGRAM_TOKEN', /(?:bot)?\d{8,12}:A/, /[\w-]{34}(?![\w-])/],
  ['TWILIO_KEY', /SK/, /[0-9a-f]{32}(?!\w)/],
  ['SENDGRID_KEY', /SG\./, /[\w-]{16,32}\.[\w-]{32,}/],
  ['MAILGUN_KEY', /(?<!-)key-/, /[0-9a-f]{32}(?![\w.-])/],
  ['MAILCHIMP_KEY', /(?=[0-9a-f]{32}-us\d)/, /[0-9a-f]{32}-us\d\d?(?!\w)/],
  ['BREVO_KEY', /xkeysib-/, /[\w-]{64,}/],

  ['ANTHROPIC_API_KEY', /sk-ant-(?:[a-z]{3,5}\d\d-)?/, /[\w-]{32,}/],
  ['OPENROUTER_API_KEY', /sk-or-v1-/, /[A-Za-z\d]{32,}/],
  ['OPENAI_API_KEY', /sk-(?:proj|svcacct|admin|None)-/, /[\w-]{32,}/],
  ['MODEL_API_KEY', /(?<!-)sk-/, /[A-Za-z\d]{32,}/],
  ['MODEL_API_KEY', /gsk_|xai-|pplx-|r8_|csk-|pcsk_\w{5,6}_/, /[A-Za-z\d]{36,}/],
  ['MODEL_API_KEY', /nvapi-|tgp_v1_|lsv2_(?:pt|sk)_/, /[\w-]{40,}/],
  ['HUGGINGFACE_TOKEN', /hf_|api_org_/, /[A-Za-z\d]{34,}/],

  ['NPM_TOKEN', /npm_/, /[A-Za-z\d]{36,}/],
  ['PYPI_TOKEN', /pypi-AgE/, /[\w-]{50,}/],
  ['RUBYGEMS_TOKEN', /rubygems_/, /[0-9a-f]{48}/],
  ['DOCKER_TOKEN', /dckr_[po]at_/, /[\w-]{27,}/],
  ['SONAR_TOKEN', /sq[apu]_/, /[0-9a-f]{40}/],
  ['LINEAR_TOKEN', /lin_api_/, /[A-Za-z\d]{32,}/],
  ['NOTION_TOKEN', /ntn_/, /[A-Za-z\d]{40,}/],
  ['FIGMA_TOKEN', /figd_/, /[\w-]{40,}/],
  ['PRIVATE_KEY', /AGE-SECRET-KEY-(?:PQ-)?1/, /[A-Z\d]{58,}/],
];

const PATTERNS = FORMS.map(([sort, prefix, rest]) => ({
  sort,
  pattern: new RegExp(`(?<![A-Za-z\\d])(?:${prefix.source})(${rest.source})`, 'g'),
}));

// How the keys in Stripe's and GitHub's manuals start, which people copy.
const DOCUMENTED = /^(?:4eC39HqLyjWD|BQokikJOvBiI|26PHem9AhJZv|16C7e42F292c|1B4a2e77838347a7)/;
// The prefix is strong evidence, so it takes more words than usual to make a token a made-up one.
const WORDY_SHARE = 0.75;
const QUERY_LENGTH = 500;

/** Tokens that their issuer marks with a prefix. */
export function findTokens(text: string, { program }: Setting): Hit[] {
  return PATTERNS.flatMap(({ sort, pattern }) =>
    [...text.matchAll(pattern)].flatMap(({ 0: token, 1: rest = '', index }) => {
      const span = spanAt(index, token);
      const madeUp = isPlaceholder(rest) || isWordy(rest, WORDY_SHARE) || DOCUMENTED.test(rest);
      if (madeUp && program && couldBeIdentifier(text, span)) return [];
      const spent = sort === 'AZURE_SIGNATURE' && hasExpired(text, span);
      return [{ ...span, sort, real: !madeUp && !spent && !text.startsWith('...', span.end) }];
    }),
  );
}

/** Such as `ASIAPACIFICSOUTHEAST`. Code with a mask in its place would not parse. */
function couldBeIdentifier(text: string, { start, end }: Span): boolean {
  return /^[\w.]+$/.test(text.slice(start, end)) && !/["'`]/.test(text.charAt(start - 1) + text.charAt(end));
}

/** A signed URL names its last day in `se`. */
function hasExpired(text: string, { start, end }: Span): boolean {
  const before = text
    .slice(Math.max(0, start - QUERY_LENGTH), start)
    .split(/[\s?]/)
    .at(-1);
  const after = text.slice(end, end + QUERY_LENGTH).split(/[\s?]/)[0];
  const day = /(?:^|&)se=(\d{4}-\d\d-\d\d)/.exec(`${before}${after}`)?.[1];
  return day !== undefined && Date.parse(`${day}T23:59:59Z`) < Date.now();
}
