import { create } from 'zustand';
import { messageOf } from '../format';
import type { Draft, GraphDocument, NodeReport, NodeType, Problem } from '../wire';
import { ask, useServer } from './server';

const MAX_UNDO = 200;
const TYPING_PAUSE_MS = 1000;

/** The graph being edited. Its text is the only truth: the nodes and problems are what the engine makes of that. */
interface GraphState {
  types: NodeType[];
  /** As it was opened or last saved. */
  document: GraphDocument;
  /** Counts the documents opened. */
  opened: number;
  text: string;
  past: string[];
  future: string[];
  input: string | null;
  model: string | null;
  selected: string | null;
  /** The last that could be read. */
  nodes: NodeReport[];
  isReadable: boolean;
  problems: Problem[];
  isPending: boolean;
  inheritedIds: string[];
  trialSeconds: number | null;
}

export const useGraph = create<GraphState>(() => ({
  types: [],
  document: { path: null, text: '', version: null },
  opened: 0,
  text: '',
  past: [],
  future: [],
  input: null,
  model: null,
  selected: null,
  nodes: [],
  isReadable: true,
  problems: [],
  isPending: false,
  inheritedIds: [],
  trialSeconds: null,
}));

let lastEdit = { field: '', at: 0 };

export function load(document: GraphDocument): void {
  const opened = useGraph.getState().opened + 1;
  useGraph.setState({ document, opened, text: document.text, past: [], future: [], selected: null, model: null, nodes: [], problems: [] });
}

/** @param field Names what is being typed in, so that a burst of typing is undone as one. */
export function edit(change: (text: string) => string, field = ''): void {
  const { text, past } = useGraph.getState();
  const next = change(text);
  if (next === text) return;
  const continues = field !== '' && field === lastEdit.field && past.length > 0 && Date.now() - lastEdit.at < TYPING_PAUSE_MS;
  lastEdit = { field, at: Date.now() };
  useGraph.setState({ text: next, past: continues ? past : [...past.slice(-MAX_UNDO), text], future: [] });
}

function step(from: 'past' | 'future', to: 'past' | 'future'): void {
  const state = useGraph.getState();
  const text = state[from].at(-1);
  lastEdit = { field: '', at: 0 };
  if (text !== undefined) useGraph.setState({ text, [from]: state[from].slice(0, -1), [to]: [...state[to], state.text] });
}

export const undo = () => step('past', 'future');
export const redo = () => step('future', 'past');
export const select = (selected: string | null) => useGraph.setState({ selected });
export const isEdited = (state: GraphState) => state.text !== state.document.text;
export const typeOf = (types: NodeType[], node: NodeReport | undefined) => types.find((type) => type.type === node?.type);

/** The input that a run would read. */
export function inputOf(state: GraphState): string | null {
  const own = state.nodes.find((node) => node.type === 'source')?.settings?.input;
  return state.input ?? (typeof own === 'string' ? own : null);
}

export function draft(): Draft {
  const { text, document, input, model } = useGraph.getState();
  return { text, path: document.path, input, model };
}

/** Has the engine check the graph after every change. */
export function keepChecking(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let latest = 0;

  function schedule(milliseconds: number) {
    const number = ++latest;
    clearTimeout(timer);
    timer = setTimeout(() => void check(number), milliseconds);
  }

  async function check(number: number) {
    try {
      const { nodes, ...rest } = await ask('check', draft());
      if (number !== latest) return;
      useGraph.setState(nodes ? { ...rest, nodes, isReadable: true } : { problems: rest.problems, isReadable: false });
      if (rest.isPending) schedule(200);
      // A stream or file that is missing now may turn up.
      else if (rest.problems.some((problem) => problem.setting === 'input')) schedule(4000);
    } catch (error) {
      const problem = { message: messageOf(error), node: null, setting: null, line: null, file: null };
      if (number === latest && !useServer.getState().isStopped) useGraph.setState({ problems: [problem], isReadable: false });
    }
  }

  useServer.subscribe((now, before) => before.isStopped && !now.isStopped && schedule(0));
  useGraph.subscribe((now, before) => {
    if (now.text !== before.text || now.input !== before.input || now.document !== before.document) schedule(lastEdit.field ? 100 : 0);
  });
}
