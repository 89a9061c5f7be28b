import { Activity, Maximize2, Minimize2, TriangleAlert } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { count } from '../format';
import { Tabs } from '../shell/Tabs';
import { sourcesIn, sourcesOf, useGraph } from '../state/graph';
import { isActive, useRun } from '../state/run';
import type { ChannelHealth, Kind } from '../wire';
import { Bars } from './Bars';
import { Decisions } from './Decisions';
import { Quality } from './Quality';
import { Spectrum } from './Spectrum';
import { Traces } from './Traces';

type View = 'Traces' | 'Spectrum' | 'Features' | 'Decisions' | 'Quality' | 'Warnings';

const VIEWS: Record<Kind, [View, ...View[]]> = {
  signal: ['Traces', 'Spectrum'],
  epochs: ['Traces', 'Spectrum'],
  features: ['Features'],
  decisions: ['Decisions'],
};

/** Shows what the selected node gives, or else the source. */
export function Monitor() {
  const node = useGraph(
    (state) => state.nodes.find((each) => each.id === state.selected) ?? state.nodes.find((each) => each.type === 'source'),
  );
  const source = useGraph((state) => (sourcesIn(state.nodes).length > 1 ? sourcesOf(state.nodes, node?.id ?? null)[0] : undefined));
  const judged = useRun((state) => state.quality);
  const quality = judged && (source === undefined || judged.source === source) ? judged.channels : null;
  const qualityTitle = source === undefined ? 'Input' : `Input of ${source}`;
  const warnings = useRun((state) => state.status?.warnings.length ?? 0);
  const [choice, setChoice] = useState<{ view: View; node?: string }>({ view: 'Traces' });
  const [isLarge, setLarge] = useState(false);
  const own = VIEWS[node?.kind ?? 'signal'];
  const views: View[] = [...own, 'Quality', ...(warnings > 0 ? (['Warnings'] as const) : [])];
  // Clicking another node asks for its output, so only a view of that carries over.
  const view = (choice.node === node?.id ? views : own).includes(choice.view) ? choice.view : own[0];
  const id = node?.id ?? null;
  const show = (chosen: View) => setChoice({ view: chosen, node: node?.id });

  useEffect(() => {
    useRun.setState({ wanted: { node: id, spectrum: view === 'Spectrum', quality: true } });
    return () => useRun.setState({ wanted: { node: null, spectrum: false, quality: false } });
  }, [id, view]);

  const poor = quality?.filter((channel) => channel.health !== 'good').length ?? 0;
  return (
    <section className="monitor" aria-label="Output" data-kind={node?.kind} data-large={isLarge || undefined}>
      <div className="bar">
        <h2>{view === 'Quality' ? qualityTitle : view === 'Warnings' ? 'Run' : id}</h2>
        <Tabs names={views} current={view} onChange={show} />
        <span className="spacer" />
        {warnings > 0 && (
          <button className="quiet warn" onClick={() => show('Warnings')}>
            <TriangleAlert /> {count(warnings, 'warning')}
          </button>
        )}
        {quality && (
          <button className="quiet health" data-health={poor > 0 ? 'mains' : 'good'} onClick={() => show('Quality')}>
            {quality.length - poor} of {count(quality.length, 'channel')} good
          </button>
        )}
        <button
          className="icon"
          aria-label={isLarge ? 'Make the output smaller' : 'Make the output larger'}
          onClick={() => setLarge(!isLarge)}
        >
          {isLarge ? <Minimize2 /> : <Maximize2 />}
        </button>
      </div>
      <Output id={id} view={view} quality={view === 'Quality' ? quality : null} />
    </section>
  );
}

function Output({ id, view, quality }: { id: string | null; view: View; quality: ChannelHealth[] | null }) {
  const feed = useRun((state) => (state.feed?.node === id ? state.feed : null));
  const status = useRun((state) => state.status);
  const last = feed?.items.at(-1);
  if (!status) return <Empty>Press Run, then click any node to see what it gives.</Empty>;
  if (view === 'Warnings') return <Notes notes={status.warnings} style="warn" />;
  if (status.error !== null) return <Notes notes={[status.error]} style="error" />;
  if (quality) return <Quality channels={quality} />;
  if (feed) {
    const key = `${feed.run} ${feed.node}`;
    if (view === 'Traces' && feed.buffer) return <Traces key={key} feed={feed} buffer={feed.buffer} />;
    if (view === 'Spectrum' && feed.spectrum) return <Spectrum key={key} feed={feed} spectrum={feed.spectrum} />;
    if (view === 'Features' && last) return <Bars names={feed.names} item={last} />;
    if (view === 'Decisions' && last) return <Decisions feed={feed} last={last} />;
  }
  if (status.state === 'opening') return <Empty>Opening the input…</Empty>;
  if (status.progress?.nodes.every((load) => load.id !== id)) return <Empty>This node is not part of the run.</Empty>;
  return <Empty>{isActive(status) ? 'Waiting for this node to give something…' : 'There is nothing to show for this node.'}</Empty>;
}

function Notes({ notes, style }: { notes: string[]; style: string }) {
  return (
    <div className="notes">
      {notes.map((note, index) => (
        <p key={index} className={`callout ${style}`}>
          {note}
        </p>
      ))}
    </div>
  );
}

function Empty({ children }: { children: ReactNode }) {
  return (
    <p className="empty">
      <Activity />
      {children}
    </p>
  );
}
