export * from './network-view.ts';
