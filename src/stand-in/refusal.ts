/** A request that GitLab turns down, with the status and body it answers. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly body: { message: string } | { error: string },
  ) {
    super('message' in body ? body.message : body.error);
    this.name = 'Refusal';
  }
}

export function notFound(what?: string): Refusal {
  return new Refusal(404, { message: what ? `404 ${what} Not Found` : '404 Not found' });
}

export function forbidden(): Refusal {
  return new Refusal(403, { message: '403 Forbidden' });
}

export function badRequest(reason: string): Refusal {
  return new Refusal(400, { message: `400 Bad request - ${reason}` });
}

/** GitLab reports a note that fails validation as a dump of a Ruby hash. */
export function invalidNote(field: string, ...problems: string[]): Refusal {
  return badRequest(`Note {:${field}=>[${problems.map((problem) => `"${problem}"`).join(', ')}]}`);
}

export function serverError(): Refusal {
  return new Refusal(500, { message: '500 Internal Server Error' });
}
