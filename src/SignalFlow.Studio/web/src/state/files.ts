import { create } from 'zustand';
import type { Example, FolderListing, GraphDocument } from '../wire';
import { isEdited, load, useGraph } from './graph';
import { ask, Refusal, report } from './server';

export const BLANK: GraphDocument = {
  path: null,
  version: null,
  text: '{\n  "version": 1,\n  "nodes": {\n    "eeg": { "type": "source", "input": "sim:ssvep" }\n  }\n}\n',
};

const NOTHING: FolderListing = { graphs: [], recordings: [], models: [], isComplete: true };

/** What the user must answer before a file is opened or saved. */
type Question = { about: 'name' } | { about: 'conflict'; path: string; message: string } | { about: 'discard'; proceed: () => void };

export const useFiles = create(() => ({
  folder: '',
  examples: [] as Example[],
  listing: NOTHING,
  question: null as Question | null,
}));

export const pose = (question: Question | null) => useFiles.setState({ question });

export async function start(): Promise<void> {
  try {
    const { folder, types, examples, document, input, inputs } = await ask('start', null);
    useFiles.setState({ folder, examples });
    useGraph.setState({ types, input, inputs });
    load(document ?? examples.find((example) => example.name === 'ssvep-cca')?.document ?? BLANK);
  } catch (error) {
    report(error);
  }
}

export async function refreshListing(): Promise<void> {
  await ask('files', null).then((listing) => useFiles.setState({ listing }), report);
}

/** Does what closes the open graph, once the user has agreed to lose any changes. */
export function confirmClosing(proceed: () => void): void {
  if (isEdited(useGraph.getState())) pose({ about: 'discard', proceed });
  else proceed();
}

export function switchTo(next: GraphDocument): void {
  confirmClosing(() => load(next));
}

export async function open(path: string): Promise<void> {
  await ask('open', { path }).then(switchTo, report);
}

/** Takes the file as it is on disk. Undo brings the edits back. */
export async function takeFromDisk(path: string): Promise<void> {
  const { text, past } = useGraph.getState();
  await ask('open', { path }).then((document) => useGraph.setState({ document, text: document.text, past: [...past, text] }), report);
}

export async function save(path = useGraph.getState().document.path, overwrite = false): Promise<void> {
  pose(path === null ? { about: 'name' } : null);
  if (path === null) return;
  const { text, document, opened } = useGraph.getState();
  try {
    const saved = await ask('save', { path, text, version: path === document.path ? document.version : null, overwrite });
    if (useGraph.getState().opened === opened) useGraph.setState({ document: saved });
  } catch (error) {
    if (error instanceof Refusal && error.status === 409) pose({ about: 'conflict', path, message: error.message });
    else report(error);
  }
}
