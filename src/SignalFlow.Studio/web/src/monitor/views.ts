import type { Kind } from '../wire';

export type View = 'Traces' | 'Spectrum' | 'Features' | 'Decisions' | 'History' | 'Quality' | 'Warnings';

export const VIEWS: Record<Kind, [View, ...View[]]> = {
  signal: ['Traces', 'Spectrum'],
  epochs: ['Traces', 'Spectrum'],
  features: ['Features', 'History'],
  decisions: ['Decisions', 'History'],
};

/** A view that stays on screen whichever node is selected. */
export interface Pin {
  node: string;
  view: View;
}
