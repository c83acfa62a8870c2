import { createRequire } from 'node:module';
import { endianness } from 'node:os';
import type { Capture } from '@netverdict/proto';
import { viewOf } from '../../bytes.ts';
import type { FlowOptions } from '../options.ts';
import { Frame } from '../packet/frame.ts';
import { LINK } from '../packet/link-types.ts';

const SNAP_BYTES = 128;
const MEGABYTE = 1 << 20;
/** The kernel hands over a block of packets when it is full, or after this long. */
export const BLOCK_TIMEOUT_MS = 20;
const LITTLE_ENDIAN = endianness() === 'LE';

const LINK_TYPES: Record<string, number> = {
  LINKTYPE_NULL: LINK.null,
  LINKTYPE_ETHERNET: LINK.ethernet,
  LINKTYPE_IEEE802_11_RADIO: LINK.radiotap,
  LINKTYPE_RAW: LINK.rawIp,
  LINKTYPE_LINUX_SLL: LINK.linuxSll,
};

/** The native half of the `pcap` package. Its JavaScript half allocates for every packet. */
interface NativeSession {
  open_live(
    device: string,
    filter: string,
    bufferBytes: number,
    snapBytes: number,
    dumpFile: string,
    onPacket: () => void,
    monitorMode: boolean,
    timeoutMs: number,
    onWarning: () => void,
    promiscuous: boolean,
  ): string;
  /** Returns only once the kernel's buffer is empty; below zero on failure. */
  dispatch(data: Buffer, header: Buffer): number;
  stats(): { ps_drop: number; ps_ifdrop: number };
  /** Takes effect in the next `dispatch`. */
  close(): void;
}

function createNativeSession(): NativeSession {
  try {
    const binding = createRequire(import.meta.url)('pcap/build/Release/pcap_binding.node');
    return new binding.PcapSession();
  } catch (error) {
    const [reason] = (error as Error).message.split('\n');
    throw new Error(
      'live capture needs the optional pcap package: run "apt-get install libpcap-dev ' +
        `build-essential python3", then install Netverdict again (${reason})`,
    );
  }
}

function explainFailure({ interface: name, filter }: Capture, reason: string): string {
  if (/permi(ssion|tted)/i.test(reason)) {
    return (
      `no right to capture on ${name}: grant CAP_NET_RAW, with AmbientCapabilities=CAP_NET_RAW ` +
      `under systemd or "setcap cap_net_raw+ep ${process.execPath}"`
    );
  }
  if (/no such device/i.test(reason)) {
    return `there is no interface ${name}: "ip link" lists the names; capture starts if it appears`;
  }
  if (/not up|is down/i.test(reason)) {
    return `interface ${name} is down: capture starts after "ip link set ${name} up"`;
  }
  const what = filter ? `${name} with the filter "${filter}"` : name;
  return `cannot capture on ${what}: ${reason}`;
}

/** One open interface. Whatever it throws tells the operator what to grant or mend. */
export class PcapSession {
  private readonly capture: Capture;
  private readonly native = createNativeSession();
  private readonly data = Buffer.alloc(SNAP_BYTES);
  private readonly header = Buffer.alloc(16);
  private droppedBefore = 0;

  constructor(
    capture: Capture,
    options: Pick<FlowOptions, 'bufferMegabytes' | 'promiscuous'>,
    onFrame: (frame: Frame) => void,
  ) {
    this.capture = capture;
    const header = viewOf(this.header);
    const frame = new Frame();
    frame.view = viewOf(this.data);
    const onPacket = (): void => {
      frame.timeMs =
        header.getUint32(0, LITTLE_ENDIAN) * 1_000 + header.getUint32(4, LITTLE_ENDIAN) / 1_000;
      frame.end = Math.min(header.getUint32(8, LITTLE_ENDIAN), SNAP_BYTES);
      frame.wireBytes = header.getUint32(12, LITTLE_ENDIAN);
      onFrame(frame);
    };
    try {
      const linkName = this.native.open_live(
        capture.interface,
        capture.filter ?? '',
        options.bufferMegabytes * MEGABYTE,
        SNAP_BYTES,
        '',
        onPacket,
        false,
        BLOCK_TIMEOUT_MS,
        () => undefined, // It warns of interfaces without an address, as mirror ports are.
        options.promiscuous && capture.interface !== 'any',
      );
      frame.linkType = LINK_TYPES[linkName] ?? Number(/ (\d+)$/.exec(linkName)?.[1] ?? -1);
    } catch (error) {
      throw new Error(explainFailure(capture, (error as Error).message));
    }
  }

  /** Calls `onFrame` until no packet is waiting, which in a storm may be never. */
  drain(): void {
    if (this.native.dispatch(this.data, this.header) >= 0) return;
    this.checkInterface();
    throw new Error(`capture on ${this.capture.interface} was interrupted; starting it again`);
  }

  /** Packets that the kernel or the card lost since the last call. */
  takeDropped(): number {
    const stats = this.native.stats();
    const total = stats.ps_drop + stats.ps_ifdrop;
    const dropped = (total - this.droppedBefore) >>> 0;
    this.droppedBefore = total;
    return dropped;
  }

  /** An open session does not tell an interface that is down from a quiet one; a new one does. */
  checkInterface(): void {
    const options = { bufferMegabytes: 1, promiscuous: false };
    const probe = new PcapSession(this.capture, options, () => undefined);
    probe.native.close();
    probe.native.dispatch(probe.data, probe.header);
  }
}
