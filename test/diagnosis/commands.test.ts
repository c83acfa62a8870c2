import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { runCaseFile } from '../../packages/cli/src/commands/rules/run-tests.ts';
import { runCli, tempDir } from '../kit/index.ts';

const SHIPPED_CASES = fileURLToPath(new URL('../../packages/manager/rules/tests', import.meta.url));

const FILES = {
  'netverdict.yaml': `
rules:
  files: [own.yaml]
  overrides: [{ rule: memory-full, labels: { role: db }, limits: { percent: 99 } }]
notify:
  - { name: noc, type: webhook, url: "http://127.0.0.1:9/" }
  - { name: boss, type: webhook, url: "http://127.0.0.1:9/", after: 10m }
`,
  'own.yaml': `
rules:
  - name: memory-full
    on: device
    limits: { percent: 95 }
    when: memoryPercent >= limit.percent
    conclude: { kind: memory-full, summary: "\${device} is at \${memoryPercent}%", advice: Add some. }
`,
  'cases.yaml': `
tests:
  - name: escalates
    scenario: &scenario
      devices: [web, { name: db, labels: { role: db } }]
      links: [[web, db]]
      agents: [{ name: p1, at: web }]
      events:
        - { at: 0, device: web, metrics: { memoryPercent: 97 } }
        - { at: 0, device: db, metrics: { memoryPercent: 97 } }
      until: 900
    expect:
      notifications:
        - { event: opened, receiver: noc, at: 120 }
        - { event: opened, receiver: boss, at: [720, 750] }
  - name: wrong on purpose
    scenario: *scenario
    expect:
      incidents: [{ cause: { kind: memory-full, device: db }, openedAt: 60 }, { cause: { kind: other } }]
`,
};

function project(): string {
  const folder = tempDir();
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  return folder;
}

describe('the shipped rules', () => {
  it.each(readdirSync(SHIPPED_CASES))('pass the cases in %s', (file) => {
    expect(
      runCaseFile(join(SHIPPED_CASES, file), undefined).filter(({ passed }) => !passed),
    ).toEqual([]);
  });
});

describe('netverdict rules', () => {
  it("tests an operator's rules through to notification, and shows what differs", async () => {
    const { code, stdout } = await runCli(['rules', 'test', 'cases.yaml'], { cwd: project() });
    expect(stdout.split('\n').map((line) => line.trim())).toEqual([
      'cases.yaml',
      'ok    escalates',
      'FAIL  wrong on purpose',
      'incident 1 differs (memory-full: web is at 97%)',
      'cause.device: expected "db", got "web"',
      'openedAt: expected 60 s, got 120 s',
      'incident 2 is missing: {"cause":{"kind":"other"}}',
      '',
      '1 passed, 1 failed',
      '',
    ]);
    expect(code).toBe(1);
  });

  it('explains a rule with its overrides', async () => {
    const { stdout } = await runCli(['rules', 'list', 'memory-full'], { cwd: project() });
    expect(stdout).toMatch(/when +memoryPercent >= limit.percent/);
    expect(stdout).toMatch(/overrides +labels role=db: percent 99/);
  });

  it('names the line of a mistake in a rule file', async () => {
    const cwd = project();
    writeFileSync(
      join(cwd, 'own.yaml'),
      FILES['own.yaml'].replace('limit.percent', 'limit.percnt'),
    );
    const { code, stderr } = await runCli(['check'], { cwd });
    expect([code, stderr]).toEqual([
      2,
      expect.stringContaining('own.yaml:6:5: rules[0].when: unknown limit'),
    ]);
  });
});
