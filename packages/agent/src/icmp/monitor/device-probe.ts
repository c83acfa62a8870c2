import type { Device, PingError, PingSweep } from '@netverdict/proto';
import { AddressProbe, type RoundRules } from './address-probe.ts';

/** Where devices put their rows. */
export interface RowSink {
  rows: Required<PingSweep>;
  /** Counts up with each sweep. */
  sweepNumber: number;
  /** A device went down or came back, so the rows should not wait. */
  hasNews: boolean;
}

/** Turns the rounds of a device's addresses into one row a sweep: down only when all are. */
export class DeviceProbe {
  readonly name: string;
  readonly addresses: AddressProbe[];
  /** A fresh trace, which goes out with the next row. */
  unreportedHops: string[] | undefined;
  readonly #sink: RowSink;
  #isDown = false;
  #answeredSweep = -1;

  constructor(device: Device, rules: RoundRules, sink: RowSink) {
    this.name = device.name;
    this.#sink = sink;
    const onRoundEnd = (probe: AddressProbe): void => {
      if (probe.state === 'up') this.#reportAnswer(probe);
      else this.#reportFailure();
    };
    this.addresses = device.addresses.map((text) => new AddressProbe(text, rules, onRoundEnd));
  }

  #reportAnswer(probe: AddressProbe): void {
    const hasSeveral = this.addresses.length > 1;
    if (hasSeveral && !this.#isDown && this.#answeredSweep === this.#sink.sweepNumber) return;
    this.#answeredSweep = this.#sink.sweepNumber;
    this.#setDown(false);
    this.#addRow(probe.sent, probe);
    if (hasSeveral) this.#addErrors();
  }

  #reportFailure(): void {
    const { addresses } = this;
    if (addresses.some(({ state }) => state === 'up' || state === 'new')) return;
    // An address that could not be probed leaves doubt, unless the device is only known by others.
    const answeredOnce = addresses.filter(({ history }) => history.hasAnswered);
    const deciding = answeredOnce.length > 0 ? answeredOnce : addresses;
    const isDown = deciding.every(({ state }) => state === 'down');
    if (isDown === this.#isDown && addresses.some(({ isOpen }) => isOpen)) return;
    if (isDown) this.#setDown(true);
    this.#addRow(isDown ? addresses.reduce((sum, { sent }) => sum + sent, 0) : 0, undefined);
    this.#addErrors();
  }

  #setDown(isDown: boolean): void {
    if (isDown !== this.#isDown) this.#sink.hasNews = true;
    this.#isDown = isDown;
  }

  #addRow(sent: number, answered: AddressProbe | undefined): void {
    const { rows } = this.#sink;
    rows.devices.push(this.name);
    rows.sent.push(sent);
    rows.received.push(answered === undefined ? 0 : 1);
    rows.rttMs.push(answered === undefined ? Number.NaN : answered.history.rttMs);
    rows.jitterMs.push(answered === undefined ? Number.NaN : answered.history.jitterMs);
    rows.lossPercent.push(answered === undefined ? Number.NaN : answered.history.lossPercent);
    if (this.unreportedHops !== undefined) {
      rows.paths.push({ device: this.name, hops: this.unreportedHops });
      this.unreportedHops = undefined;
    }
  }

  #addErrors(): void {
    const hasSeveral = this.addresses.length > 1;
    for (const { state, reason, reportedBy, address } of this.addresses) {
      if (state === 'up' || state === 'new' || (reason === undefined && !hasSeveral)) continue;
      const error: PingError = { device: this.name, reason: reason ?? 'no reply' };
      if (reportedBy !== undefined) error.from = reportedBy;
      if (hasSeveral) error.address = address;
      this.#sink.rows.errors.push(error);
    }
  }
}
