export type { Answer, AnswerRow, Question } from './question.ts';
