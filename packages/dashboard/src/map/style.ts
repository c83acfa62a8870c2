import type { Css, StylesheetJson } from 'cytoscape';
import { themeColor } from '../app/theme.ts';

const BUSY_PERCENT = 70;

type Rules = Record<string, Css.Node | Css.Edge>;

function labelStyle(): Css.Node & Css.Edge {
  return {
    label: 'data(label)',
    color: themeColor('ink'),
    'font-family': getComputedStyle(document.body).fontFamily,
    'font-size': 12,
    'min-zoomed-font-size': 8,
    'text-wrap': 'wrap',
    'text-background-color': themeColor('surface'),
    'text-background-opacity': 0.9,
    'text-background-padding': '1px',
  };
}

function haloRules(): Rules {
  const rules = ['critical', 'major', 'minor', 'warning', 'unknown'].map((tone) => [
    `node[halo = "${tone}"]`,
    {
      'underlay-color': themeColor(tone),
      'underlay-opacity': 0.25,
      'underlay-padding': 11,
      'underlay-shape': 'ellipse',
      'font-weight': 'bold',
      'text-margin-y': 13,
      'z-index': 2,
    },
  ]);
  return Object.fromEntries(rules);
}

function nodeRules(): Rules {
  const size = (px: number): Css.Node => ({ width: px, height: px });
  const hollow = (tone: string): Css.Node => ({
    'background-color': themeColor('surface'),
    'border-color': themeColor(tone),
    'border-width': 2.5,
  });
  return {
    node: {
      ...labelStyle(),
      ...size(16),
      'background-color': themeColor('good'),
      'text-valign': 'bottom',
      'text-margin-y': 5,
    },
    'node[kind = "agent"]': { ...size(18), shape: 'round-rectangle' },
    'node[state = "unknown"]': { ...size(18), ...hollow('unknown'), shape: 'diamond' },
    'node[state = "unreachable"]': { ...size(18), ...hollow('major'), shape: 'triangle' },
    'node[state = "down"]': {
      ...size(26),
      shape: 'octagon',
      'background-color': themeColor('critical'),
    },
    'node[kind = "segment"]': {
      shape: 'round-rectangle',
      width: 26,
      height: 7,
      'background-color': themeColor('edge'),
      'border-width': 0,
      color: themeColor('muted'),
    },
    ...haloRules(),
    'node:selected': {
      'outline-color': themeColor('accent'),
      'outline-width': 3,
      'outline-offset': 3,
    },
    ':parent': {
      shape: 'round-rectangle',
      padding: '20px',
      events: 'no',
      'background-opacity': 0,
      'border-color': themeColor('line'),
      'border-width': 2,
      'font-size': 17,
      'font-weight': 'bold',
      'min-zoomed-font-size': 0,
      'text-valign': 'top',
      'text-margin-y': -4,
    },
  };
}

function edgeRules(): Rules {
  const line = (tone: string): Css.Edge => ({ 'line-color': themeColor(tone), 'line-opacity': 1 });
  return {
    edge: {
      ...labelStyle(),
      'curve-style': 'bezier',
      width: 'mapData(load, 0, 100, 1.25, 6)',
      'line-color': themeColor('edge'),
      'line-opacity': 0.55,
    },
    [`edge[load >= ${BUSY_PERCENT}]`]: line('major'),
    'edge[state = "unknown"], edge[state = "disabled"]': {
      ...line('edge'),
      'line-style': 'dotted',
      width: 1.75,
    },
    'edge[state = "down"]': { ...line('critical'), 'line-style': 'dashed', width: 3 },
    'edge[hop]': {
      ...line('second'),
      width: 1.5,
      'curve-style': 'unbundled-bezier',
      'target-arrow-shape': 'triangle',
      'target-arrow-color': themeColor('second'),
    },
    'edge[hop = "best"]': { width: 3.5 },
  };
}

/** What must stay visible from afar grows as the map shrinks. */
function distanceRules(boost: number): Rules {
  const growth = Math.min(2.2, Math.sqrt(boost));
  return {
    'node[state][kind != "segment"][state != "up"]': {
      width: 20 * growth,
      height: 20 * growth,
      'border-width': 2.5 * growth,
    },
    'node[landmark = 1]': { 'font-size': 12 * boost, 'min-zoomed-font-size': 0, 'z-index': 1 },
    'node[landmark = 1][halo != "none"]': { 'underlay-padding': 11 * boost, 'z-index': 2 },
    'node:parent': { 'font-size': 17 * boost },
    'edge[hop = "best"], edge[state = "down"]': { width: 3 * boost },
  };
}

/** The look of the map in the present theme. `boost` is 1 close up, and more from afar. */
export function mapStyle(boost: number): StylesheetJson {
  const groups = [nodeRules(), edgeRules(), boost > 1 ? distanceRules(boost) : {}];
  const rules = groups.flatMap((group) => Object.entries(group));
  return rules.map(([selector, style]) => ({ selector, style }));
}
