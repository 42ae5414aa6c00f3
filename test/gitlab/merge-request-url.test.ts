import { expect, it } from 'vitest';
import { parseMergeRequestUrl } from '../../src/gitlab/merge-request-url.js';

it.each([
  ['https://example.com/a/b/c/-/merge_requests/7/diffs?x=1#note_2', 'https://example.com', 'a/b/c'],
  ['http://example.com:8929/git/a/b/-/merge_requests/7', 'http://example.com:8929/git', 'a/b'],
  ['https://example.com/a/b/merge_requests/7', 'https://example.com', 'a/b'],
])('reads %s', (url, base, project) => {
  expect(parseMergeRequestUrl(url, base)).toEqual({ project, iid: 7 });
});

it.each([
  ['https://other.example.com/git/a/b/-/merge_requests/7', 'not on GITLAB_URL'],
  ['https://example.com/github/a/-/merge_requests/7', 'not on GITLAB_URL'],
  ['https://example.com/git/a/b/-/issues/7', 'no merge request URL'],
  ['7', 'no merge request URL'],
])('refuses %s', (url, message) => {
  expect(() => parseMergeRequestUrl(url, 'https://example.com/git')).toThrow(message);
});
