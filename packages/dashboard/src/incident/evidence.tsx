import type { Evidence } from '@netverdict/proto';
import { type ReactElement, type ReactNode, useState } from 'react';
import { formatNumber } from '../format/numbers.ts';
import { capitalized, counted } from '../format/text.ts';
import { Time } from '../ui/time.tsx';
import { Conversation } from './conversation.tsx';
import { inWords } from './kqml.ts';

const SHOWN_AT_FIRST = 12;

const SOURCES: Record<string, string> = { kqml: 'Question', snmp: 'SNMP', propagation: 'Path' };

interface Check {
  expression: string;
  value: unknown;
  operator: string;
  threshold: unknown;
  holds: boolean;
}

/** The fields of `details` that get a form of their own. */
interface Details {
  rule?: string;
  source?: string;
  checks?: Check[];
  messages?: string[];
  paths?: { nodes: string[] }[];
}

function formatOperand(value: unknown): string {
  return typeof value === 'number' ? formatNumber(value) : (JSON.stringify(value) ?? 'unknown');
}

function Trace({ checks = [], source }: Details): ReactNode {
  if (checks.length === 0) return null;
  const distinct = new Map(checks.map((check) => [JSON.stringify(check), check]));
  return (
    <details>
      <summary>Rule trace, from {source}</summary>
      <ul className="inset">
        {[...distinct].map(([key, { expression, value, operator, threshold, holds }]) => (
          <li key={key} className="spread">
            <code>{expression}</code>
            <span>
              {formatOperand(value)} {operator} {formatOperand(threshold)}:{' '}
              <strong>{holds ? 'yes' : 'no'}</strong>
            </span>
          </li>
        ))}
      </ul>
    </details>
  );
}

function Paths({ paths = [] }: Details): ReactNode {
  if (paths.length === 0) return null;
  return (
    <details>
      <summary>Paths, the likeliest first</summary>
      <ol className="inset">
        {paths.map(({ nodes }) => (
          <li key={nodes.join()}>{nodes.join(' → ')}</li>
        ))}
      </ol>
    </details>
  );
}

function Statement({ fact: { type, text, details = {} } }: { fact: Evidence }): ReactElement {
  const { rule, checks }: Details = details;
  // A rule's sentence ends in its comparisons, which the trace shows more readably.
  const isTraced = rule !== undefined && Boolean(checks?.length);
  const plain = isTraced ? text.replace(/(, as seen by .*?): .*/s, '$1.') : text;
  return (
    <>
      <p>{type === 'kqml' ? inWords(text) : plain}</p>
      <Trace {...details} />
      <Conversation {...details} />
      <Paths {...details} />
    </>
  );
}

function keyOf({ at, text }: Evidence): string {
  return `${at} ${text}`;
}

/** A fact, and those after it in which the same rule held somewhere else. */
type Run = [Evidence, ...Evidence[]];

function runsOf(evidence: Evidence[]): Run[] {
  const runs: Run[] = [];
  for (const fact of new Map(evidence.map((each) => [keyOf(each), each])).values()) {
    const last = runs.at(-1);
    const rule = fact.details?.rule;
    if (rule !== undefined && last && last[0].details?.rule === rule) last.push(fact);
    else runs.push([fact]);
  }
  return runs;
}

function Fact({ run: [fact, ...alike] }: { run: Run }): ReactElement {
  const source = fact.details?.diagnosis ? 'Diagnosis' : (SOURCES[fact.type] ?? fact.type);
  return (
    <li className="fact">
      <div>
        <strong>{capitalized(source)}</strong>
        <small>
          <Time at={fact.at} />
        </small>
      </div>
      <div>
        <Statement fact={fact} />
        {alike.length > 0 && (
          <details>
            <summary>The same rule in {counted(alike.length, 'more place')}</summary>
            <ul className="lines">
              {alike.map((each) => (
                <li key={keyOf(each)}>
                  <Statement fact={each} />
                </li>
              ))}
            </ul>
          </details>
        )}
      </div>
    </li>
  );
}

export function EvidenceList({ evidence }: { evidence: Evidence[] }): ReactElement {
  const [showsAll, setShowsAll] = useState(false);
  const runs = runsOf(evidence);
  if (runs.length === 0) return <p className="none">None was recorded.</p>;
  const shown = showsAll ? runs : runs.slice(0, SHOWN_AT_FIRST);
  return (
    <ol className="card lines">
      {shown.map((run) => (
        <Fact key={keyOf(run[0])} run={run} />
      ))}
      {shown.length < runs.length && (
        <li>
          <button type="button" className="link" onClick={(): void => setShowsAll(true)}>
            Show all {runs.length}
          </button>
        </li>
      )}
    </ol>
  );
}
