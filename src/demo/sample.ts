import { randomBytes } from 'node:crypto';

export const SAMPLE_TITLE = 'Let customers search and export their orders';

const ORDERS_BEFORE = `import { db } from './db.js';

const PAGE_SIZE = 20;

export async function countOrders(customerId) {
  const result = await db.query('SELECT count(*) FROM orders WHERE customer_id = $1', [customerId]);
  return Number(result.rows[0].count);
}
`;

const ORDERS_AFTER = `${ORDERS_BEFORE.replace('countOrders', 'orderCount')}
export async function searchOrders(req, res) {
  const sql = \`SELECT * FROM orders WHERE note LIKE '%\${req.query.text}%' AND customer_id = $1 LIMIT $2\`;
  const result = await db.query(sql, [req.user.id, PAGE_SIZE]);
  res.json(result.rows);
}

export function totalCents(orders) {
  let total = 0;
  for (let i = 0; i <= orders.length; i++) {
    total += orders[i].cents;
  }
  return total;
}

export function priceRange(orders) {
  let lowest = Infinity;
  let highest = 0;
  for (const order of orders) {
    lowest = Math.min(lowest, order.cents);
    highest = Math.max(lowest, order.cents);
  }
  return { lowest, highest };
}
`;

const ACCOUNT = `import { countOrders } from './orders.js';

export async function showAccount(req, res) {
  res.json({ name: req.user.name, orders: await countOrders(req.user.id) });
}
`;

const PRICE_BEFORE = `export function formatPrice(cents) {
  return (cents / 100).toFixed(2);
}
`;

const PRICE_AFTER = `export function formatPrice(cents, currency = 'EUR') {
  return (cents / 100).toLocaleString('en', { style: 'currency', currency });
}
`;

const INVOICE = `import { formatPrice } from './price.js';

export function invoiceLine(order) {
  return [order.id, formatPrice(order.cents)].join(' ');
}
`;

const PRICE_TEST = `import assert from 'node:assert';
import { formatPrice } from '../src/price.js';

assert.match(formatPrice(1250), /12.50/);
`;

export const SAMPLE_PROJECT: Record<string, string> = {
  'src/orders.js': ORDERS_BEFORE,
  'src/account.js': ACCOUNT,
  'src/price.js': PRICE_BEFORE,
  'src/invoice.js': INVOICE,
  'test/price.test.js': PRICE_TEST,
  'src/db.js': "import pg from 'pg';\n\nexport const db = new pg.Pool();\n",
};

/**
 * Five planted defects: an SQL injection, a loop one step too long, a wrong variable, a made-up token,
 * and a renamed function that an untouched file still imports. The edit of `formatPrice` is sound, and is for the guide.
 */
export function sampleChange(): Record<string, string> {
  return {
    'src/orders.js': ORDERS_AFTER,
    'src/price.js': PRICE_AFTER,
    'config/export.yml': `export:\n  project: shop/reports\n  token: glpat-${randomBytes(10).toString('hex')}\n`,
  };
}
