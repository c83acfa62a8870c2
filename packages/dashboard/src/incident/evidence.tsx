import type { Evidence } from '@netverdict/proto';
import { type ReactElement, type ReactNode, useState } from 'react';
import { formatNumber } from '../format/numbers.ts';
import { capitalized } from '../format/text.ts';
import { Time } from '../ui/time.tsx';
import { readUtterance } from './kqml.ts';

const SHOWN_AT_FIRST = 12;

const SOURCES: Record<string, string> = { kqml: 'Question', snmp: 'SNMP', propagation: 'Path' };

const VERBS: Record<string, string> = {
  'ask-all': 'asks',
  'ask-one': 'asks',
  'ask-if': 'asks',
  tell: 'answers',
  sorry: 'cannot answer',
  error: 'reports an error to',
};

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

function Conversation({ messages = [] }: Details): ReactNode {
  if (messages.length === 0) return null;
  return (
    <details>
      <summary>KQML conversation</summary>
      <ol className="inset">
        {[...new Set(messages)].map((message) => {
          const { sender, receiver, verb, content } = readUtterance(message);
          return (
            <li key={message} title={message}>
              <strong>{sender}</strong> {VERBS[verb] ?? verb} <strong>{receiver}</strong>
              <pre>{content.replaceAll(') (', ')\n (')}</pre>
            </li>
          );
        })}
      </ol>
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

function Fact({ fact }: { fact: Evidence }): ReactElement {
  const details: Details = fact.details ?? {};
  // A rule's sentence ends in its comparisons, which the trace shows more readably.
  const isTraced = details.rule !== undefined && Boolean(details.checks?.length);
  const text = isTraced ? fact.text.replace(/(, as seen by .*?): .*/s, '$1.') : fact.text;
  return (
    <li className="fact">
      <div>
        <strong>{SOURCES[fact.type] ?? capitalized(fact.type)}</strong>
        <small>
          <Time at={fact.at} />
        </small>
      </div>
      <div>
        <p>{text}</p>
        <Trace {...details} />
        <Conversation {...details} />
        <Paths {...details} />
      </div>
    </li>
  );
}

export function EvidenceList({ evidence }: { evidence: Evidence[] }): ReactElement {
  const [showsAll, setShowsAll] = useState(false);
  const facts = [...new Map(evidence.map((fact) => [`${fact.at} ${fact.text}`, fact]))];
  if (facts.length === 0) return <p className="none">None was recorded.</p>;
  const shown = showsAll ? facts : facts.slice(0, SHOWN_AT_FIRST);
  return (
    <ol className="card lines">
      {shown.map(([key, fact]) => (
        <Fact key={key} fact={fact} />
      ))}
      {shown.length < facts.length && (
        <li>
          <button type="button" className="link" onClick={(): void => setShowsAll(true)}>
            Show all {facts.length}
          </button>
        </li>
      )}
    </ol>
  );
}
