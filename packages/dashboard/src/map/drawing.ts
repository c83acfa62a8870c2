import cytoscape, { type Core, type ElementDefinition } from 'cytoscape';
import { mapStyle } from './style.ts';

const PADDING_PX = 32;
const READABLE_ZOOM = 0.8;
const BOOST_STEP = 1.25;
/** Restyling is slow on a large map, so it waits for the wheel to stop. */
const SETTLE_MS = 120;
const MAX_FITTED_ZOOM = 1.25;

/** A map on a canvas. It stays fitted to its frame until the user moves it. */
export class Drawing {
  readonly #graph: Core;
  /** What each element was last drawn from. */
  #drawn = new Map<string, string>();
  #isMoved = false;
  #boost = 1;
  #settling: number | undefined;

  constructor(container: HTMLElement, isMovable: boolean, onTap: (id?: string) => void) {
    this.#graph = cytoscape({
      container,
      minZoom: 0.02,
      maxZoom: 3,
      autoungrabify: true,
      boxSelectionEnabled: false,
      userZoomingEnabled: isMovable,
      userPanningEnabled: isMovable,
    });
    this.#graph.on('tap', ({ target }) => onTap(target.isNode?.() ? target.id() : undefined));
    this.#graph.on('dragpan scrollzoom pinchzoom', () => {
      this.#isMoved = true;
    });
    this.#graph.on('zoom', () => {
      clearTimeout(this.#settling);
      this.#settling = window.setTimeout(() => this.#adaptToZoom(), SETTLE_MS);
    });
    this.#graph.on('resize', () => this.#isMoved || this.fit());
  }

  restyle(): void {
    this.#graph.style(mapStyle(this.#boost));
  }

  #adaptToZoom(): void {
    const steps = Math.round(Math.log(READABLE_ZOOM / this.#graph.zoom()) / Math.log(BOOST_STEP));
    const boost = BOOST_STEP ** Math.max(0, steps);
    if (boost === this.#boost) return;
    this.#boost = boost;
    this.restyle();
  }

  /** Touches only the elements that changed. */
  show(elements: ElementDefinition[]): void {
    const graph = this.#graph;
    const wanted = new Map(elements.map((each) => [each.data.id ?? '', each]));
    const before = this.#drawn;
    this.#drawn = new Map([...wanted].map(([id, each]) => [id, JSON.stringify(each)]));
    graph.batch(() => {
      const isObsolete = (id: string, parent?: string): boolean =>
        !wanted.has(id) || wanted.get(id)?.data.parent !== parent;
      graph.remove(graph.elements().filter((each) => isObsolete(each.id(), each.data('parent'))));
      const added: ElementDefinition[] = [];
      for (const [id, definition] of wanted) {
        const element = graph.getElementById(id);
        if (element.empty()) added.push(definition);
        else if (before.get(id) !== this.#drawn.get(id)) element.json(definition);
      }
      graph.add(added);
    });
    if (!this.#isMoved && before.size !== wanted.size) this.fit();
  }

  /** Marks a node, and brings it close if it cannot be read from here. */
  select(id: string | undefined): void {
    const graph = this.#graph;
    graph.elements(':selected').unselect();
    const node = graph.getElementById(id ?? '').select();
    if (node.empty()) return;
    const { x, y } = node.position();
    const { x1, x2, y1, y2 } = graph.extent();
    if (graph.zoom() >= READABLE_ZOOM && x > x1 && x < x2 && y > y1 && y < y2) return;
    this.#isMoved = true;
    graph.zoom(1).center(node);
  }

  fit(): void {
    this.#isMoved = false;
    this.#graph.fit(undefined, PADDING_PX);
    if (this.#graph.zoom() > MAX_FITTED_ZOOM) this.#graph.zoom(MAX_FITTED_ZOOM).center();
  }

  zoomBy(factor: number): void {
    const graph = this.#graph;
    const renderedPosition = { x: graph.width() / 2, y: graph.height() / 2 };
    this.#isMoved = true;
    graph.zoom({ level: graph.zoom() * factor, renderedPosition });
  }

  destroy(): void {
    clearTimeout(this.#settling);
    this.#graph.destroy();
  }
}
