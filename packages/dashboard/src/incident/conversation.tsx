import type { ReactElement, ReactNode } from 'react';
import { formatNumber } from '../format/numbers.ts';
import { UNKNOWN } from '../format/text.ts';
import { type Column, Table } from '../ui/table.tsx';
import { type Answers, type AnswerValue, answersOf, readUtterance } from './kqml.ts';

const VERBS: Record<string, string> = {
  'ask-all': 'asks',
  'ask-one': 'asks',
  'ask-if': 'asks',
  tell: 'answers',
  sorry: 'cannot answer',
  error: 'reports an error to',
};

function columnOf(title: string, index: number, { rows }: Answers): Column<AnswerValue[]> {
  const numbers = rows.map((row) => row[index]).filter((value) => typeof value === 'number');
  // Whole numbers may be ports or process ids, which take no separators.
  const format = numbers.every(Number.isInteger) ? String : formatNumber;
  function cell(row: AnswerValue[]): string {
    const value = row[index];
    return typeof value === 'number' ? format(value) : (value ?? UNKNOWN);
  }
  return { title, cell, numeric: numbers.length > 0 || undefined };
}

function AnswerTable({ answers, label }: { answers: Answers; label: string }): ReactElement {
  const { variables, rows } = answers;
  const columns = variables.map((title, index) => columnOf(title, index, answers));
  return <Table label={label} rows={rows} columns={columns} />;
}

/** Who said what. An answer that fills in the question's variables is a table. */
export function Conversation({ messages = [] }: { messages?: string[] }): ReactNode {
  if (messages.length === 0) return null;
  const distinct = [...new Set(messages)];
  const utterances = distinct.map(readUtterance);
  const question = utterances.find(({ verb }) => verb.startsWith('ask'))?.content ?? '';
  return (
    <details>
      <summary>KQML conversation</summary>
      <ol className="inset">
        {utterances.map(({ sender, receiver, verb, content }, index) => {
          const answers = verb === 'tell' ? answersOf(question, content) : undefined;
          return (
            <li key={distinct[index]} title={distinct[index]}>
              <strong>{sender}</strong> {VERBS[verb] ?? verb} <strong>{receiver}</strong>
              {answers ? (
                <AnswerTable answers={answers} label={`Answers of ${sender} to ${question}`} />
              ) : (
                <pre>{content.replaceAll(') (', ')\n (')}</pre>
              )}
            </li>
          );
        })}
      </ol>
    </details>
  );
}
