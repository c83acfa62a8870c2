import { describe, expect, it } from 'vitest';
import {
  arp,
  BROADCAST,
  mac,
  pcapFile,
  udpFrame,
} from '../../packages/agent/src/flows/testing/frames.ts';
import {
  eventually,
  isRunning,
  needsPrograms,
  needsRoot,
  run,
  startProcess,
  tempFile,
} from '../kit/index.ts';
import { startProbe } from './start-probe.ts';

const CABLE = 'ip link add tap type veth peer name far; ip link set tap up; ip link set far up';
const STORM = udpFrame(mac(7), BROADCAST, { from: '192.0.2.7' });

/** A silent namespace with no way out. Frames sent on `far` arrive at `tap`. */
async function openNamespace(setup = CABLE) {
  const quiet = 'echo 1 > /proc/sys/net/ipv6/conf/default/disable_ipv6';
  const script = `${quiet}; ${setup}; echo ready; exec sleep 300`;
  const holder = startProcess(['unshare', '--net', 'sh', '-c', script]);
  await holder.waitFor(/ready/);
  const prefix = ['nsenter', `--net=/proc/${holder.pid}/ns/net`];
  const replayCommand = (frames: Buffer[], options: string[], port = 'far') => {
    const file = tempFile('frames.pcap', pcapFile(frames));
    return [...prefix, 'tcpreplay', '-qK', '-i', port, ...options, file];
  };
  return {
    prefix,
    replayCommand,
    shell: async (command: string) =>
      expect(await run([...prefix, 'sh', '-ec', command])).toMatchObject({ code: 0 }),
    replay: async (frames: Buffer[], loops = 1, port = 'far') =>
      expect(await run(replayCommand(frames, ['-t', `--loop=${loops}`], port))).toMatchObject({
        code: 0,
      }),
  };
}

async function watch(prefix: string[], capture = {}, flows = {}) {
  const probe = await startProbe(
    { capture: [{ interface: 'tap', segment: 'users', ...capture }] },
    { prefix, flows },
  );
  await eventually(() => probe.windows().length > 0);
  return probe;
}

describe.runIf(needsRoot() && needsPrograms('ip', 'tcpreplay', 'unshare', 'nsenter'))(
  'live capture',
  () => {
    it('closes windows on an idle link, counts exactly, and leaves no process behind', async () => {
      const { prefix, replay } = await openNamespace();
      const probe = await watch(prefix, { filter: 'not udp port 53' });
      expect(probe.windows()[0]).toMatchObject({ segment: 'users', packets: 0, durationMs: 300 });

      const large = udpFrame(mac(8), mac(9), { payload: Buffer.alloc(1_000) });
      await replay([udpFrame(mac(8), mac(9), { toPort: 53 }), STORM, large], 1_000);
      await eventually(() => probe.total('packets') >= 2_000);
      expect([probe.total('bytes'), probe.total('broadcast')]).toEqual([1_102_000, 1_000]);

      const capturePid = probe.capturePid();
      expect(await probe.process.stop('SIGTERM')).toMatchObject({ code: 0, stderr: '' });
      expect(isRunning(capturePid)).toBe(false);
    });

    it('goes on closing windows in a storm, names its sender, and sees no loop in it', async () => {
      const { prefix, replayCommand } = await openNamespace();
      const probe = await watch(prefix);
      startProcess(replayCommand(Array(1_000).fill(STORM), ['-t', '--loop=0', '--duration=60']));
      await eventually(
        () => probe.windows().filter((window) => window.broadcast > 1_000).length > 2,
      );

      const [host] = await probe.ask('top-host', 'users', 'broadcast');
      expect(host).toEqual([mac(7), '192.0.2.7', expect.any(Number), 100]);
      const services = await probe.ask('host-service', 'users', 'broadcast', mac(7));
      expect(services).toEqual([['udp/9999', 100, 100]]);
      expect(probe.windows().filter((window) => window.repeatedFrames !== 0)).toEqual([]);

      const capturePid = probe.capturePid();
      await probe.process.stop('SIGKILL');
      await eventually(() => !isRunning(capturePid));
    });

    it('sees a real bridge loop', async () => {
      const ring = 'ip link add one type veth peer name two; ip link add sw0 type bridge';
      const ports = 'for port in one two tap; do ip link set $port master sw0 up; done';
      const { prefix, replay, shell } = await openNamespace(`${CABLE}; ${ring}; ${ports}`);
      // A shaper keeps the loop from taking a whole processor.
      await shell(
        'for port in one two; do tc qdisc add dev $port root tbf rate 1mbit burst 2k limit 9k; done',
      );
      await shell('ip link set sw0 type bridge mcast_snooping 0; ip link set sw0 up');
      const probe = await watch(prefix);
      await replay([1, 2].map((host) => arp('request', mac(host), `192.0.2.${host}`, '192.0.2.9')));
      await eventually(() => probe.windows().some((window) => window.repeatedSources === 2));
      await shell('ip link del one');
    });

    it('reports what the kernel dropped, so that nothing goes unaccounted', async () => {
      const { prefix, replay } = await openNamespace();
      const probe = await watch(prefix, {}, { bufferMegabytes: 2 });
      const capturePid = probe.capturePid();
      process.kill(capturePid, 'SIGSTOP');
      await replay(Array(1_000).fill(STORM), 50).finally(() => process.kill(capturePid, 'SIGCONT'));
      await eventually(() => expect(probe.total('packets') + probe.total('dropped')).toBe(50_000));
      expect(probe.total('dropped')).toBeGreaterThan(10_000);
    });

    it('resumes after a crash, and after the interface was down or gone', async () => {
      const { prefix, shell } = await openNamespace();
      const probe = await watch(prefix);
      const expectProblem = (text: string) =>
        eventually(() => expect(probe.problems().join()).toContain(text));
      const expectRecovery = () => eventually(() => expect(probe.problem()).toBeNull());

      process.kill(probe.capturePid(), 'SIGKILL');
      await expectProblem('the capture process ended (SIGKILL)');
      await expectRecovery();
      await shell('ip link set tap down');
      await expectProblem('interface tap is down');
      await shell('ip link set tap up');
      await expectRecovery();
      await shell('ip link del tap');
      await expectProblem('there is no interface tap');
      await shell(CABLE);
      await expectRecovery();
    });

    it('adds up the interfaces of a segment, while another segment has a bad filter', async () => {
      const second = CABLE.replaceAll('tap', 'tap2').replaceAll('far', 'far2');
      const { prefix, replay } = await openNamespace(`${CABLE}; ${second}`);
      const capture = [
        { interface: 'tap', segment: 'users' },
        { interface: 'tap2', segment: 'users' },
        { interface: 'tap', segment: 'other', filter: 'prot 80' },
      ];
      const probe = await startProbe({ capture }, { prefix });
      await eventually(() => probe.windows().length > 0);
      await replay([STORM], 10);
      await replay([STORM], 5, 'far2');
      await eventually(() => expect(probe.total('packets')).toBe(15));
      await eventually(() => expect(probe.problem()).toMatch(/filter "prot 80": .*syntax error/));
    });

    it('says what to grant', async () => {
      const { prefix } = await openNamespace();
      const unprivileged = [...prefix, 'setpriv', '--bounding-set=-net_raw', '--inh-caps=-net_raw'];
      const capture = [{ interface: 'tap', segment: 'users' }];
      const probe = await startProbe({ capture }, { prefix: unprivileged });
      await eventually(() => expect(probe.problem()).toContain('grant CAP_NET_RAW'));
      expect(probe.windows()).toEqual([]);
    });
  },
);
