import { create } from 'zustand';
import { draft, inputsOf, useGraph } from '../state/graph';
import type { DecoderView, Draft, Evaluation, InspectionView } from '../wire';

interface Inspected extends InspectionView {
  /** What was asked, to tell when that has changed. */
  request: string;
  inputs: string[];
  decoder: DecoderView | null;
  isDrafting: boolean;
}

/** What the Inspect and Evaluate pages work on and have found. It lasts while other pages are shown. */
export const useAnalysis = create(() => ({
  /** None means the input that is picked in the top bar. */
  recordings: [] as string[],
  split: 'trial',
  firstTrials: 20,
  node: null as string | null,
  usesModel: false,
  writesReport: false,
  evaluation: null as { request: string; result: Evaluation; isOptimistic: boolean } | null,
  inspection: null as Inspected | null,
  frequencies: '',
  /** Which opened graph is a draft, however it has been edited since, and the inputs that it was drafted from. */
  drafted: null as { opened: number; inputs: string[] } | null,
}));

/** The ticked recordings, or else the graph's inputs. */
export const inputsFor = (recordings: string[]) => (recordings.length > 0 ? recordings : inputsOf(useGraph.getState()));

export function useDraftOnRecordings(): Draft {
  useGraph();
  return { ...draft(), recordings: useAnalysis((state) => state.recordings) };
}
