import { expect, test } from 'vitest';
import { needsLab, needsPrograms } from '../kit/index.ts';
import { runWithoutFencing } from './suite.ts';

test.runIf(needsLab() && needsPrograms('openssl'))(
  'without fencing, the checker catches the manager that wakes',
  { timeout: 600_000 },
  async () => {
    expect((await runWithoutFencing()).join('\n')).toMatch(/was written by a former owner/);
  },
);
