export { type Responder, type ResponderOptions, startResponder } from './responder.ts';
