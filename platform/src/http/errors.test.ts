import Fastify from 'fastify';
import { expect, test } from 'vitest';
import { answerError } from './errors.ts';

test.each([
  [undefined, 'SERVER_ERROR'],
  ['INTERNAL_ERROR', 'INTERNAL_ERROR'],
])('a failure on a route whose code is %s is a 500 that tells nothing of it', async (failedAs, code) => {
  const app = Fastify().setErrorHandler(answerError);
  app.get('/', { config: { failedAs } }, () => Promise.reject(new Error('Ida Marsh')));
  const answer = await app.inject('/');
  expect([answer.statusCode, answer.json().error.code, answer.body.includes('Ida')]).toEqual([500, code, false]);
});
