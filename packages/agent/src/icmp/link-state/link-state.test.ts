import { expect, test } from 'vitest';
import { parseEndpoint } from '../endpoint.ts';
import { pingOptionsSchema } from '../options-schema.ts';
import { encodeLinkStateRequest, stampLinkState } from '../wire/link-state.ts';
import { loadPercent } from './local-ports.ts';
import { RequestGate } from './responder.ts';

const request = encodeLinkStateRequest(4, 1, 1, Buffer.from('ping'));
const from = (ip, bytes = request) => ({ from: parseEndpoint(ip), bytes });

test('only requests from listed sources are answered, and only so many', () => {
  const gate = new RequestGate({ answer: ['192.0.2.0/25', '2001:db8::1'], maxPerSecond: 10 }, 0);
  expect(gate.admits(from('192.0.2.200'), 0)).toBe(false);
  expect(gate.admits(from('192.0.2.1', stampLinkState(4, request, { device: 'x' })), 0)).toBe(
    false,
  );
  const admitted = Array.from({ length: 1000 }, (_, ms) => gate.admits(from('192.0.2.1'), ms));
  expect(admitted.filter(Boolean).length).toBe(19);
});

test('nobody is answered by default, and a range must be written in full', () => {
  expect(pingOptionsSchema.parse({}).linkState.answer).toEqual([]);
  for (const range of ['10/8', '192.0.2.0/33', 'any']) {
    expect(pingOptionsSchema.safeParse({ linkState: { answer: [range] } }).success).toBe(false);
  }
});

test('load is that of the busier direction, capped, and unknown over a reset', () => {
  const sample = (atMs, inOctets, outOctets) => ({
    atMs,
    ports: new Map([['eth0', { inOctets, outOctets }]]),
  });
  const loadAfter = (later) => loadPercent('eth0', 1e6, sample(0, 1000, 1000), later);
  expect(loadAfter(sample(2000, 26_000, 101_000))).toBe(40);
  expect(loadAfter(sample(2000, 1e9, 1000))).toBe(100);
  expect(loadAfter(sample(2000, 5, 101_000))).toBeUndefined();
});
