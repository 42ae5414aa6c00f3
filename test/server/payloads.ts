export const BOT_ID = 99;

export const mergeRequestEvent = (attributes = {}, changes = {}) => ({
  object_kind: 'merge_request',
  project: { id: 7 },
  object_attributes: { iid: 3, action: 'open', ...attributes },
  changes,
});

export const noteEvent = (note, attributes = {}) => ({
  object_kind: 'note',
  project: { id: 7 },
  merge_request: { iid: 3 },
  object_attributes: { id: 41, note, author_id: 5, action: 'create', ...attributes },
});

export const reviewJob = { version: 1, kind: 'review', mode: 'automatic', projectId: 7, iid: 3 };
export const commandJob = { version: 1, kind: 'command', projectId: 7, iid: 3, noteId: 41 };
