import { ReactFlowProvider } from '@xyflow/react';
import { X } from 'lucide-react';
import { useEffect, useState } from 'react';
import { EvaluatePage } from '../analysis/EvaluatePage';
import { InspectPage } from '../analysis/InspectPage';
import { BciPage } from '../bci/BciPage';
import { Canvas } from '../editor/Canvas';
import { Inspector } from '../editor/Inspector';
import { Palette } from '../editor/Palette';
import { Monitor } from '../monitor/Monitor';
import { save } from '../state/files';
import { isEdited, redo, sourcesIn, undo, useGraph } from '../state/graph';
import { useRun } from '../state/run';
import { STOPPED, useServer } from '../state/server';
import { FileQuestion } from './FileDialogs';
import { Tabs } from './Tabs';
import { TopBar } from './TopBar';

const PAGES = ['Inspect', 'Graph', 'Evaluate', 'BCI'] as const;

export function App() {
  const [page, setPage] = useState<(typeof PAGES)[number]>('Graph');
  const opened = useGraph((state) => state.opened);
  useShortcuts();
  return (
    <>
      <TopBar>
        <Tabs names={PAGES} current={page} onChange={setPage} />
      </TopBar>
      <Banners />
      {page === 'Inspect' && <InspectPage onOpen={() => setPage('Graph')} />}
      {page === 'Evaluate' && <EvaluatePage />}
      {page === 'BCI' && <BciPage />}
      {page === 'Graph' && (
        <main className="workbench">
          <Palette />
          <ReactFlowProvider key={opened}>
            <Canvas />
          </ReactFlowProvider>
          <Monitor />
          <Inspector />
        </main>
      )}
      <FileQuestion />
    </>
  );
}

function Banners() {
  const { isStopped, notice } = useServer();
  const lost = useRun((state) => state.status?.lost.join(' and '));
  const hasSeveral = useGraph((state) => sourcesIn(state.nodes).length > 1);
  const edited = useGraph(isEdited);
  if (isStopped) {
    return (
      <p className="banner error" role="alert">
        {STOPPED} {edited && 'Copy your unsaved changes from the JSON tab first.'}
      </p>
    );
  }
  return (
    <>
      {lost && (
        <p className="banner warn" role="alert">
          The stream {hasSeveral && `of ${lost} `}has stopped sending. The run carries on if it comes back. Check the headset and its LSL
          app.
        </p>
      )}
      {notice && (
        <p className="banner error" role="alert">
          <span>{notice}</span>
          <button className="icon" aria-label="Dismiss" onClick={() => useServer.setState({ notice: null })}>
            <X />
          </button>
        </p>
      )}
    </>
  );
}

function useShortcuts() {
  useEffect(() => {
    function onKey(event: KeyboardEvent) {
      if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector('dialog[open]')) return;
      const key = event.key.toLowerCase();
      // Fields that are not part of the graph's text keep the browser's own undo.
      const isOwnField = event.target instanceof HTMLInputElement && !event.target.closest('.field');
      if (key === 's') void save();
      else if (isOwnField) return;
      else if (key === 'y' || (key === 'z' && event.shiftKey)) redo();
      else if (key === 'z') undo();
      else return;
      event.preventDefault();
    }
    const gone = new AbortController();
    addEventListener('keydown', onKey, gone);
    addEventListener('beforeunload', (event) => isEdited(useGraph.getState()) && event.preventDefault(), gone);
    return () => gone.abort();
  }, []);
}
