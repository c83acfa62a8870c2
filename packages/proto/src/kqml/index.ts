export * from './endpoint.ts';
export * from './message.ts';
export * from './ontology.ts';
export * from './sentence.ts';
export * from './subscribers.ts';
export * from './term.ts';
