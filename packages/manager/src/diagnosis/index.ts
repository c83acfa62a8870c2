export { createDiagnosis, type DiagnosisDependencies } from './diagnosis.ts';
export { type Answer, type AnswerRow, camelCase, type Question } from './question.ts';
export type { OperatorAnswer } from './roles/ask-operator.ts';
export { type KqmlRoles, startKqmlRoles } from './roles/roles.ts';
