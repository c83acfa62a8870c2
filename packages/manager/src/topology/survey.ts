import type { Catalog } from '../pipeline/catalog.ts';
import type { Directory } from './directory.ts';
import type { Graph } from './graph.ts';
import type { Knowledge } from './knowledge.ts';

/** What each step of building the graph works with. */
export interface Survey {
  catalog: Catalog;
  knowledge: Knowledge;
  directory: Directory;
  graph: Graph;
}
