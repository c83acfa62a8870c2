import { BoundedMap } from '../bounded-map.ts';
import { DataRecord, type Template } from './elements.ts';
import { readFlow, readReverseFlow, samplerOf, samplingRateOf } from './flow-fields.ts';
import type { Datagram, FlowRecord, RecordSink } from './flow-record.ts';
import { FIRST_TEMPLATE_ID, readTemplates } from './templates.ts';

export const MAX_TEMPLATES = 4_096;
const MAX_SAMPLING_RATES = 4_096;
const IPFIX = 10;
const SET_HEADER_BYTES = 4;
const NETFLOW_V9_LAYOUT = { headerBytes: 20, sequenceAt: 12, templateSet: 0, optionsSet: 1 };
const IPFIX_LAYOUT = { headerBytes: 16, sequenceAt: 8, templateSet: 2, optionsSet: 3 };

interface RecordSet {
  id: number;
  at: number;
  end: number;
}

/** The sets from `start` on, or undefined if one runs past the end. */
function splitSets(view: DataView, start: number): RecordSet[] | undefined {
  const sets: RecordSet[] = [];
  let at = start;
  // Some exporters pad the datagram with zeros.
  while (at + SET_HEADER_BYTES <= view.byteLength && view.getUint32(at) !== 0) {
    const end = at + view.getUint16(at + 2);
    if (end < at + SET_HEADER_BYTES || end > view.byteLength) return undefined;
    sets.push({ id: view.getUint16(at), at: at + SET_HEADER_BYTES, end });
    at = end;
  }
  return sets.length > 0 ? sets : undefined;
}

/** NetFlow v9 and IPFIX, with the templates and sampling rates that each exporter has sent. */
export class TemplateDecoder {
  private readonly templates = new BoundedMap<string, Template>(MAX_TEMPLATES);
  private readonly samplingRates = new BoundedMap<string, number>(MAX_SAMPLING_RATES);
  private readonly data = new DataRecord();
  private readonly record: FlowRecord;
  private readonly sink: RecordSink;

  constructor(record: FlowRecord, sink: RecordSink) {
    this.record = record;
    this.sink = sink;
  }

  /** Undefined, with no record given, if the datagram is malformed. */
  decode(view: DataView, exporter: string): Datagram | undefined {
    const version = view.getUint16(0);
    const isIpfix = version === IPFIX;
    const layout = isIpfix ? IPFIX_LAYOUT : NETFLOW_V9_LAYOUT;
    if (isIpfix && view.getUint16(2) !== view.byteLength) return undefined;
    const sets = splitSets(view, layout.headerBytes);
    if (sets === undefined) return undefined;

    const datagram: Datagram = {
      protocol: isIpfix ? 'ipfix' : 'netflow',
      version,
      domain: view.getUint32(layout.sequenceAt + 4),
      sequence: view.getUint32(layout.sequenceAt),
      sequenceStep: 1,
      flowRecords: 0,
      otherRecords: 0,
      setsWithoutTemplate: 0,
    };
    const stream = `${exporter} ${version} ${datagram.domain}`;
    for (const set of sets) {
      if (set.id >= FIRST_TEMPLATE_ID) {
        this.readData(view, set, [stream, exporter], datagram);
      } else if (set.id === layout.templateSet || set.id === layout.optionsSet) {
        const isOptions = set.id === layout.optionsSet;
        readTemplates({ view, ...set, isIpfix, isOptions }, (id, template) => {
          if (template) this.templates.set(`${stream} ${id}`, template);
          else this.templates.delete(`${stream} ${id}`);
        });
      }
    }
    if (isIpfix) datagram.sequenceStep = datagram.flowRecords + datagram.otherRecords;
    return datagram;
  }

  /** `scopes` are the stream and then its exporter, whose rate serves a stream that states none. */
  private readData(view: DataView, set: RecordSet, scopes: string[], datagram: Datagram): void {
    const template = this.templates.get(`${scopes[0]} ${set.id}`);
    if (template === undefined) {
      datagram.setsWithoutTemplate++;
      return;
    }
    let at: number | undefined = set.at;
    while (at + template.minRecordBytes <= set.end) {
      at = this.data.locate(view, at, set.end, template);
      if (at === undefined) return;
      if (template.isOptions) {
        datagram.otherRecords++;
        this.learnSamplingRate(scopes);
      } else {
        datagram.flowRecords++;
        this.giveFlow(scopes);
      }
    }
  }

  private rateKeys(scopes: string[]): string[] {
    const sampler = samplerOf(this.data);
    if (sampler === undefined) return scopes;
    return [...scopes.map((scope) => `${scope} sampler ${sampler}`), ...scopes];
  }

  private learnSamplingRate(scopes: string[]): void {
    const rate = samplingRateOf(this.data);
    if (rate === undefined) return;
    for (const key of this.rateKeys(scopes)) this.samplingRates.set(key, rate);
  }

  private giveFlow(scopes: string[]): void {
    const { data, record } = this;
    readFlow(data, record);
    record.samplingRate = samplingRateOf(data);
    for (const key of this.rateKeys(scopes)) record.samplingRate ??= this.samplingRates.get(key);
    this.sink(record);
    if (readReverseFlow(data, record)) this.sink(record);
  }
}
