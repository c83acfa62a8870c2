import { z } from 'zod';

export const hostSchema = z
  .string()
  .regex(/^[\w.:%-]{1,253}$/, 'expected a host name or an IP address');

export const portSchema = z.int().min(1).max(65_535);
