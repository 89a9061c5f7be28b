import type { NodeReport } from '../wire';

export interface Target {
  label: string;
  frequency: number;
  /** In multiples of pi. */
  phase: number;
}

export interface Board {
  columns: number;
  targets: Target[];
}

export const SPACE = '␣';
export const BACKSPACE = '⌫';
export const MAX_TARGETS = 60;

// Neighbouring frequencies are a quarter of a cycle apart in phase, which makes them easier to tell apart.
const phaseOf = (rank: number) => (rank % 4) / 2;

// Frequencies rise by one step down each column, and go on at the top of the next.
function keyboard(labels: string[], columns: number, lowest: number, step: number): Board {
  const rows = labels.length / columns;
  const targets = labels.map((label, index) => {
    const rank = (index % columns) * rows + Math.floor(index / columns);
    return { label, frequency: Number((lowest + rank * step).toFixed(2)), phase: phaseOf(rank) };
  });
  return { columns, targets };
}

/** A square for each frequency. */
export function squares(frequencies: number[]): Board {
  const targets = frequencies.slice(0, MAX_TARGETS).map((frequency, index) => ({
    label: index < 26 ? String.fromCharCode(65 + index) : String(index - 25),
    frequency,
    phase: 0,
  }));
  return { columns: targets.length === 4 ? 2 : Math.ceil(Math.sqrt(targets.length * 1.3)), targets };
}

export const BOARDS = {
  'Four squares': squares([8.57, 10, 12, 15]),
  Keypad: keyboard(Array.from(`123456789${SPACE}0${BACKSPACE}`), 3, 9.25, 0.5),
  Speller: keyboard(Array.from(`ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789,.${SPACE}${BACKSPACE}`), 8, 8, 0.2),
};

export function frequenciesOf(node: NodeReport | undefined): number[] | undefined {
  const value = node?.settings?.frequencies;
  return Array.isArray(value) && value.length > 0 && value.every((each) => typeof each === 'number') ? value : undefined;
}

/** The nodes that are told the flicker frequencies. */
export const tunedNodes = (nodes: NodeReport[]) => nodes.filter(frequenciesOf);

/** Whether a class or a decision's label means this target. */
const stands = (name: string | null, target: Target) => name !== null && Math.abs(Number(name) - target.frequency) < 1e-6;

export function targetOf(name: string | null, targets: Target[]): Target | undefined {
  return targets.find((target) => stands(name, target)) ?? targets.find((target) => target.label === name);
}

/** The marker that the graph's epoch node turns into a target's class; undefined where its "labels" have none. */
export function markerFor(target: Target, nodes: NodeReport[]): string | undefined {
  const labels = nodes.find((node) => node.type === 'epoch')?.settings?.labels;
  if (!labels) return String(target.frequency);
  return Object.entries(labels).find(([, name]) => typeof name === 'string' && targetOf(name, [target]))?.[0];
}

export function typed(text: string, { label }: Target): string {
  return label === BACKSPACE ? Array.from(text).slice(0, -1).join('') : text + (label === SPACE ? ' ' : label);
}

/** Each round shows every target once, in an order of its own. */
export function shuffled(targets: Target[]): Target[] {
  return targets
    .map((target) => ({ target, place: Math.random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ target }) => target);
}
