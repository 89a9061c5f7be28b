import { create } from 'zustand';
import { draft, useGraph } from '../state/graph';
import type { Draft, Evaluation, InspectionView } from '../wire';

/** What the Inspect and Evaluate pages work on and have found. It lasts while other pages are shown. */
export const useAnalysis = create(() => ({
  /** None means the input that is picked in the top bar. */
  recordings: [] as string[],
  split: 'trial',
  firstTrials: 20,
  node: null as string | null,
  usesModel: false,
  writesReport: false,
  evaluation: null as { request: string; result: Evaluation } | null,
  inspection: null as InspectionView | null,
}));

export function useDraftOnRecordings(): Draft {
  useGraph();
  return { ...draft(), recordings: useAnalysis((state) => state.recordings) };
}
