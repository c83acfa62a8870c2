import { libc, SOL_SOCKET } from './libc.ts';

/** A classic BPF load instruction and the value that it must yield. */
export interface FilterTest {
  load: number;
  offset: number;
  value: number;
}

/** Opcodes. `halfAfterIpv4` counts its offset from the end of the IPv4 header. */
export const LOAD = { byte: 0x30, half: 0x28, halfAfterIpv4: 0x48 };
const MEASURE_IPV4_HEADER = 0xb1;
const JUMP_IF_EQUAL = 0x15;
const RETURN = 0x06;
const SO_ATTACH_FILTER = 26;
/** The size of `struct sock_fprog`. */
const HEADER_BYTES = 16;

function instruction(code: number, operand: number, skipIfFalse = 0): number[] {
  return [code | (skipIfFalse << 24), operand];
}

/** Has the kernel keep out of the socket's buffer every packet that fails one of the tests. */
export function attachFilter(fd: number, tests: FilterTest[]): void {
  const program = [
    instruction(MEASURE_IPV4_HEADER, 0),
    ...tests.flatMap(({ load, offset, value }, index) => [
      instruction(load, offset),
      instruction(JUMP_IF_EQUAL, value, 2 * (tests.length - index) - 1),
    ]),
    instruction(RETURN, 0xffff),
    instruction(RETURN, 0),
  ];
  const memory = new ArrayBuffer(HEADER_BYTES + program.length * 8);
  const header = new Uint8Array(memory);
  const programAddress = libc().addressOf(header) + BigInt(HEADER_BYTES);
  new BigUint64Array(memory).set([BigInt(program.length), programAddress]);
  new Uint32Array(memory, HEADER_BYTES).set(program.flat());
  libc().setsockopt(fd, SOL_SOCKET, SO_ATTACH_FILTER, header, HEADER_BYTES);
}
