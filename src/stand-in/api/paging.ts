import { z } from 'zod';
import type { Call, Reply } from './call.js';

export const pagingSchema = z.object({
  page: z.coerce.number().int().default(1),
  per_page: z.coerce.number().int().positive().default(20),
});

export function paged<Item>(call: Call, items: Item[], present: (item: Item) => unknown = (item) => item): Reply {
  const requested = call.parameters(pagingSchema);
  const page = Math.max(requested.page, 1);
  const perPage = Math.min(requested.per_page, 100);
  const last = Math.max(Math.ceil(items.length / perPage), 1);
  const prev = page > 1 && page <= last ? page - 1 : undefined;
  const next = page < last ? page + 1 : undefined;

  const links = Object.entries({ prev, next, first: 1, last }).flatMap(([relation, target]) => {
    if (target === undefined) return [];
    const { url } = call;
    url.searchParams.set('page', String(target));
    url.searchParams.set('per_page', String(perPage));
    return [`<${url}>; rel="${relation}"`];
  });
  return {
    body: items.slice((page - 1) * perPage, page * perPage).map(present),
    headers: {
      Link: links.join(', '),
      'X-Page': String(page),
      'X-Per-Page': String(perPage),
      'X-Prev-Page': String(prev ?? ''),
      'X-Next-Page': String(next ?? ''),
      'X-Total': String(items.length),
      'X-Total-Pages': String(last),
    },
  };
}
