import { isIP } from 'node:net';
import { durationSchema } from '@netverdict/proto';
import ipaddr from 'ipaddr.js';
import { z } from 'zod';
import type { PingOptions } from './options.ts';

const DAY_MS = 86_400_000;

const periodSchema = durationSchema.refine(
  (milliseconds) => milliseconds >= 1_000 && milliseconds <= 7 * DAY_MS,
  'expected between 1s and 7d',
);

const rangeSchema = z
  .string()
  .refine(
    (text) =>
      isIP(text.split('/')[0] ?? '') !== 0 && (!text.includes('/') || ipaddr.isValidCIDR(text)),
    'expected an address or a range, such as 192.0.2.0/24',
  );

/** The `collectors.ping` section of the configuration. */
export const pingOptionsSchema = z.strictObject({
  attempts: z
    .int()
    .min(3)
    .max(50)
    .default(10)
    .describe('Unanswered echoes in one round that make an address down; doubled on a lossy path'),
  maxPerSecond: z
    .int()
    .min(1)
    .max(200_000)
    .default(20_000)
    .describe('The most echoes that one agent sends in a second, retries included'),
  resolveEvery: periodSchema.prefault('5m').describe('How often host names are looked up again'),
  tracePaths: z
    .union([periodSchema, z.literal('off')])
    .prefault('10m')
    .describe('How often the path to each device is traced for the topology, or off'),
  linkState: z
    .strictObject({
      answer: z
        .array(rangeSchema)
        .max(256)
        .default([])
        .describe('Addresses and ranges whose link-state requests are answered; none by default'),
      maxPerSecond: z.int().min(1).max(1_000).default(10).describe('The most answers in a second'),
    })
    .prefault({})
    .describe('Lets `netverdict trace` read the port, speed and load of the machine of an agent'),
}) satisfies z.ZodType<PingOptions>;
