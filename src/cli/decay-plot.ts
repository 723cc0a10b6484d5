import type { DecayAnswer } from '../answers/similarity.js';
import { element, escapeXml } from '../formats/xml-text.js';
import { append } from '../platform/collections.js';

type Step = DecayAnswer['steps'][number];

const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
const [WIDTH, HEIGHT, LEFT, TOP] = [340, 280, 70, 50];

/** Two panels, of the best match's score and expect score as more of each query is replaced. */
export function decayPlot({ steps, corpus }: DecayAnswer): string {
  const panels = [
    panel(steps, 'Score of the best match', ({ score }) => score, 0),
    panel(
      steps,
      'Its expect score, as log10',
      ({ expect }) => Math.log10(Math.max(expect, Number.MIN_VALUE)),
      1,
    ),
  ];
  const note = text(
    LEFT,
    TOP + HEIGHT + 68,
    `One line for each query, among ${corpus}. A filled point is where the best match is still the query's origin.`,
    'start',
  );
  const size = { width: String(2 * (WIDTH + LEFT) + 20), height: String(TOP + HEIGHT + 85) };
  const paper = element('rect', { ...size, fill: '#fff' });
  return `${element('svg', { xmlns: 'http://www.w3.org/2000/svg', ...size, 'font-family': 'sans-serif', 'font-size': '13' }, `\n${[paper, ...panels, note].join('\n')}\n`)}\n`;
}

function panel(
  steps: readonly Step[],
  title: string,
  valueOf: (step: Step) => number,
  column: number,
): string {
  const left = LEFT + column * (WIDTH + LEFT);
  const across = ticks(0, Math.max(...steps.map(({ replaced }) => replaced)), 1);
  const up = ticks(Math.min(0, ...steps.map(valueOf)), Math.max(...steps.map(valueOf)), 0.01);
  const share = (value: number, all: readonly number[]): number =>
    (value - all[0]!) / (all.at(-1)! - all[0]!);
  const x = (value: number): number => left + WIDTH * share(value, across);
  const y = (value: number): number => TOP + HEIGHT * (1 - share(value, up));

  const byTrial = new Map<number, Step[]>();
  for (const step of steps) append(byTrial, step.trial, step);
  const lines = [...byTrial].flatMap(([trial, own]) => {
    const stroke = COLOURS[(trial - 1) % COLOURS.length];
    const points = own.map((step) => [x(step.replaced).toFixed(1), y(valueOf(step)).toFixed(1)]);
    return [
      element('polyline', { points: points.join(' '), fill: 'none', stroke }),
      ...own.map(({ match, origin }, at) =>
        element('circle', {
          cx: points[at]![0],
          cy: points[at]![1],
          r: '3.5',
          stroke,
          fill: match.id === origin.id ? stroke : '#fff',
        }),
      ),
    ];
  });
  return [
    text(left, TOP - 18, title, 'start'),
    ...up.flatMap((value) => [
      element('path', { d: `M${left} ${y(value).toFixed(1)}h${WIDTH}`, stroke: '#ddd' }),
      text(left - 8, y(value) + 4, String(value), 'end'),
    ]),
    ...across.map((value) => text(x(value), TOP + HEIGHT + 20, String(value), 'middle')),
    text(left + WIDTH / 2, TOP + HEIGHT + 42, 'Annotations replaced', 'middle'),
    ...lines,
  ].join('\n');
}

/** Round numbers that span a range, at least two of them. */
function ticks(low: number, high: number, leastStep: number): number[] {
  const rough = Math.max((high - low) / 6, leastStep);
  const step = [1, 2, 5, 10]
    .map((times) => times * 10 ** Math.floor(Math.log10(rough)))
    .find((size) => size >= rough)!;
  const first = Math.floor(low / step);
  return Array.from({ length: Math.max(Math.ceil(high / step) - first, 1) + 1 }, (_, at) =>
    Number(((first + at) * step).toPrecision(6)),
  );
}

function text(x: number, y: number, content: string, anchor: string): string {
  return element(
    'text',
    { x: x.toFixed(1), y: y.toFixed(1), 'text-anchor': anchor },
    escapeXml(content),
  );
}
