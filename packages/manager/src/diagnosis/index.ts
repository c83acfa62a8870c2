export interface Answer {
  questionId: string;
}
