import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { mac, pcapFile, udpFrame } from '../../packages/agent/src/flows/testing/frames.ts';
import { eventually, freePort, needsPrograms, run, tempDir, tempFile } from '../kit/index.ts';
import { startProbe } from './start-probe.ts';

const HOST = '127.0.0.1';
const listenOn = (port: number) =>
  startProbe({ flowExport: [{ listen: { host: HOST, port }, segment: 'wan' }] });

async function exportWithSoftflowd(port: number, options: string[]) {
  const frames = [
    ...Array(300).fill(udpFrame(mac(1), mac(2), { from: '192.0.2.7', toPort: 2_049 })),
    ...Array(100).fill(udpFrame(mac(1), mac(2), { from: '192.0.2.8', toPort: 53 })),
  ];
  const file = tempFile('traffic.pcap', pcapFile(frames));
  const own = ['-d', '-c', 'none', '-p', join(tempDir(), 'pid')];
  const outcome = await run(['softflowd', ...own, '-r', file, '-n', `${HOST}:${port}`, ...options]);
  expect(outcome).toMatchObject({ code: 0 });
}

describe.runIf(needsPrograms('softflowd'))('flows from softflowd', () => {
  it.each(['-v 5', '-v 9', '-v 10', '-v 5 -s 10', '-v 9 -s 10', '-v 10 -s 10'])(
    'arrive with %s',
    async (options) => {
      const port = await freePort('udp');
      const probe = await listenOn(port);
      await exportWithSoftflowd(port, options.split(' '));
      await eventually(() =>
        expect([probe.total('packets'), probe.total('bytes')]).toEqual([400, 400 * 46]),
      );
      expect(probe.windows()[0]).toMatchObject({ segment: 'wan', source: 'netflow', dropped: 0 });
      const [talker] = await probe.ask('top-talker', 'wan', 'bytes');
      expect(talker).toEqual(['192.0.2.7', null, expect.any(Number), 75]);
      expect(await probe.ask('host-service', 'wan', 'bytes', '192.0.2.7')).toEqual([
        ['nfs', 100, 100],
      ]);
    },
  );
});

it('says that the port is taken, listens once it is free, and outlives junk', async () => {
  const port = await freePort('udp');
  const squatter = createSocket('udp4').bind(port, HOST).unref();
  await once(squatter, 'listening');
  const probe = await listenOn(port);
  await eventually(() => expect(probe.problem()).toContain('another program has that port'));
  squatter.close();
  await eventually(() => expect(probe.problem()).toBeNull());

  const sender = createSocket('udp4').unref();
  sender.send('junk', port, HOST, () => sender.close());
  await probe.process.waitFor(/ignored what is not NetFlow/);
  expect(await probe.process.stop('SIGTERM')).toMatchObject({ code: 0 });
});
