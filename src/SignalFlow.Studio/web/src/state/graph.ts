import { create } from 'zustand';
import { messageOf } from '../format';
import type { Pin } from '../monitor/views';
import type { Draft, GraphDocument, NodeReport, NodeType, Problem, SourceInputs } from '../wire';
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
  /** For every source that has none in `inputs`. */
  input: string | null;
  inputs: SourceInputs;
  model: string | null;
  selected: string | null;
  pins: Pin[];
  /** The last that could be read. */
  nodes: NodeReport[];
  isReadable: boolean;
  problems: Problem[];
  warnings: Problem[];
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
  inputs: {},
  model: null,
  selected: null,
  pins: [],
  nodes: [],
  isReadable: true,
  problems: [],
  warnings: [],
  isPending: false,
  inheritedIds: [],
  trialSeconds: null,
}));

let lastEdit = { field: '', at: 0 };

export function load(document: GraphDocument): void {
  const opened = useGraph.getState().opened + 1;
  useGraph.setState({
    document,
    opened,
    text: document.text,
    past: [],
    future: [],
    selected: null,
    model: null,
    nodes: [],
    problems: [],
    warnings: [],
    pins: [],
  });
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

export const sourcesIn = (nodes: NodeReport[]) => nodes.filter((node) => node.type === 'source');

/** The ids of the sources that a node reads, in the order of the graph. */
export function sourcesOf(nodes: NodeReport[], id: string | null): string[] {
  const upstream = new Set([id]);
  for (const each of upstream) nodes.find((node) => node.id === each)?.inputs.forEach((input) => upstream.add(input));
  return sourcesIn(nodes)
    .map((source) => source.id)
    .filter((source) => upstream.has(source));
}

/** What was picked for this source alone. */
export const pickedFor = ({ inputs }: GraphState, id: string) => (Object.hasOwn(inputs, id) ? (inputs[id] ?? null) : null);

/** Picks the input of one source, or with a null id of all. */
export function pickInput(id: string | null, input: string | null): void {
  if (id === null) {
    useGraph.setState({ input, inputs: {} });
    return;
  }
  const others = Object.entries(useGraph.getState().inputs).filter(([other]) => other !== id);
  useGraph.setState({ inputs: Object.fromEntries(input === null ? others : [...others, [id, input]]) });
}

/** The input that a run would give a source. */
export function inputOf(state: GraphState, source: NodeReport): string | null {
  const own = typeof source.settings?.input === 'string' ? source.settings.input : null;
  // Only the engine knows which of several sources a shared input goes to.
  const assigned = sourcesIn(state.nodes).length > 1 ? source.reads : null;
  return pickedFor(state, source.id) ?? assigned ?? state.input ?? own;
}

/** Each input that a run would read, once. */
export function inputsOf(state: GraphState): string[] {
  const sources = sourcesIn(state.nodes);
  const inputs = sources.length === 0 ? [state.input] : sources.map((source) => inputOf(state, source));
  return [...new Set(inputs.filter((input) => input !== null))];
}

export function draft(): Draft {
  const { text, document, input, inputs, model } = useGraph.getState();
  return { text, path: document.path, input, inputs, model };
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
      useGraph.setState(nodes ? { ...rest, nodes, isReadable: true } : { problems: rest.problems, warnings: [], isReadable: false });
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
    const isRepicked = now.input !== before.input || now.inputs !== before.inputs;
    if (now.text !== before.text || isRepicked || now.document !== before.document) schedule(lastEdit.field ? 100 : 0);
  });
}
