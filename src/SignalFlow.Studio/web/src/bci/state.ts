import { useMemo } from 'react';
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import { useGraph } from '../state/graph';
import type { Evaluation, Trained } from '../wire';
import type { Outcome } from './Session';
import { BOARDS, frequenciesOf, squares, tunedNodes, type Board } from './targets';

/** The browser keeps these between visits. A null board follows the graph's frequencies. */
export const useSetup = create(
  persist(() => ({ board: null as Board | null, rounds: 5, cueSeconds: 1 }), { name: 'signalflow-bci', version: 1 }),
);

export const useLoop = create(() => ({
  recording: null as string | null,
  outcome: null as Outcome | null,
  evaluation: null as Evaluation | null,
  trained: null as Trained | null,
}));

// Results say nothing about a graph that has changed since.
useGraph.subscribe((now, before) => {
  if (now.text !== before.text) useLoop.setState({ evaluation: null, trained: null });
});

// Nor do a calibration and its model hold for targets that flicker differently.
useSetup.subscribe((now, before) => {
  const flickerOf = (board: Board | null) => board?.targets.map(({ frequency, phase }) => `${frequency} ${phase}`).join();
  if (flickerOf(now.board) === flickerOf(before.board)) return;
  useLoop.setState(useLoop.getInitialState());
  useGraph.setState({ model: null });
});

export function useBoard(): Board {
  const chosen = useSetup((state) => state.board);
  const tuned = useGraph((state) => tunedNodes(state.nodes)[0]);
  return useMemo(() => {
    const frequencies = frequenciesOf(tuned);
    return chosen ?? (frequencies ? squares(frequencies) : BOARDS['Four squares']);
  }, [chosen, tuned]);
}
