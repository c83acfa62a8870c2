import { createRequire } from 'node:module';
import { getSystemErrorName } from 'node:util';

/** The C library's socket calls. They return -1 on failure, and `errorName` then says why. */
export interface Libc {
  socket(domain: number, type: number, protocol: number): number;
  setsockopt(fd: number, level: number, name: number, value: Uint8Array, length: number): number;
  getsockopt(fd: number, level: number, name: number, value: Uint32Array, size: Int32Array): number;
  sendmmsg(fd: number, messages: bigint, count: number, flags: number): number;
  recvmmsg(fd: number, messages: bigint, count: number, flags: number, timeout: null): number;
  close(fd: number): number;
  clockGettime(clock: number, time: BigInt64Array): number;
  interfaceIndex(name: string): number;
  errorName(): string;
  addressOf(memory: Uint8Array): bigint;
}

export const AF_INET = 2;
export const AF_INET6 = 10;
export const SOL_SOCKET = 1;
export const SOL_IP = 0;
export const SOL_IPV6 = 41;
export const SO_TIMESTAMPNS = 35;
export const IP_RECVERR = 11;
export const IPV6_RECVERR = 25;

/** Those on which the structure layouts and constants in this folder hold. */
const ARCHITECTURES = ['x64', 'arm64', 'riscv64', 'loong64'];

function load(): Libc {
  if (process.platform !== 'linux' || !ARCHITECTURES.includes(process.arch)) {
    throw new Error(`ping needs 64-bit Linux, and this is ${process.platform} on ${process.arch}`);
  }
  const koffi: typeof import('koffi') = createRequire(import.meta.url)('koffi');
  const library = koffi.load(null);
  return {
    socket: library.func('int socket(int, int, int)'),
    setsockopt: library.func('int setsockopt(int, int, int, void *, uint32_t)'),
    getsockopt: library.func('int getsockopt(int, int, int, void *, void *)'),
    sendmmsg: library.func('int sendmmsg(int, void *, uint32_t, int)'),
    recvmmsg: library.func('int recvmmsg(int, void *, uint32_t, int, void *)'),
    close: library.func('int close(int)'),
    clockGettime: library.func('int clock_gettime(int, void *)'),
    interfaceIndex: library.func('uint32_t if_nametoindex(const char *)'),
    errorName: () => getSystemErrorName(-koffi.errno()),
    addressOf: (memory) => koffi.address(memory),
  };
}

let loaded: Libc | undefined;

/** Loaded on first use, so that what never pings runs on any platform. */
export function libc(): Libc {
  loaded ??= load();
  return loaded;
}
