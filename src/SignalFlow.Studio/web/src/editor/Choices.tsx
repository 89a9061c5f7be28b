// The input's own channels and markers, as buttons that fill a setting in.
import { getNodeValue } from 'jsonc-parser';
import { useEffect, useState } from 'react';
import { messageOf } from '../format';
import { draft, inputsOf, sourcesIn, sourcesOf, useGraph } from '../state/graph';
import { ask, pause } from '../state/server';
import type { Json, MarkerSurvey, NodeReport, Setting } from '../wire';
import { parse, same, write } from './text';

const LIVE_MS = 1000;

interface Props {
  node: NodeReport;
  setting: Setting;
  /** What the setting holds now, as JSON. */
  json: string;
  onChange: (json: string | undefined) => void;
}

interface Option {
  name: string;
  count?: number;
}

export function Choices(props: Props) {
  if (props.setting.picks === 'markers') return <Markers {...props} />;
  const options = props.setting.picks === 'channels' ? props.node.channels?.map((name) => ({ name })) : undefined;
  return options && <Chips {...props} options={options} />;
}

function Markers(props: Props) {
  const { survey, error } = useMarkers(props.node.id);
  if (!survey) return <p className="help">{error ?? 'Reading the markers…'}</p>;
  return (
    <>
      <Chips {...props} options={survey.markers.map(({ text, count }) => ({ name: text, count }))} />
      {survey.markers.length === 0 && (
        <p className="help">{survey.isLive ? 'Press Run, and the stream’s markers appear here as they come.' : 'No markers were found.'}</p>
      )}
      {!survey.isComplete && <p className="help">There may be more: the input is too large to list them all.</p>}
    </>
  );
}

function Chips({ setting, json, options, onChange }: Props & { options: Option[] }) {
  // The first channel of a pair, until its second is clicked.
  const [half, setHalf] = useState<string | null>(null);
  const { kind, element } = setting.shape;
  const isPairs = element?.kind === 'list';
  const root = parse(json);
  const value = root ? (getNodeValue(root) as Json) : null;
  const items = value === null ? [] : [value].flat();
  const labels = kind === 'map' && value !== null && typeof value === 'object' ? Object.entries(value) : [];
  const means = (item: Json, name: string) => typeof item === 'string' && (setting.picks === 'markers' ? item === name : same(item, name));

  function isPicked(name: string): boolean {
    if (isPairs) return name === half;
    return kind === 'map' ? labels.some(([marker]) => marker === name) : items.some((item) => means(item, name));
  }

  function toggled(name: string): Json | undefined {
    if (kind === 'map') {
      const next = isPicked(name) ? labels.filter(([marker]) => marker !== name) : [...labels, [name, name] as const];
      return next.length === 0 ? undefined : Object.fromEntries(next);
    }
    if (kind !== 'list') return isPicked(name) ? undefined : name;
    const next = isPicked(name) ? items.filter((item) => !means(item, name)) : [...items, name];
    return next.length === 0 ? undefined : next;
  }

  function pick(name: string) {
    if (isPairs) {
      if (half !== null && half !== name) onChange(write([...items, [half, name]]));
      setHalf(half === null ? name : null);
      return;
    }
    const next = toggled(name);
    onChange(next === undefined ? undefined : write(next));
  }

  return (
    <div className="chips" role="group" aria-label={`Choices for ${setting.name}`}>
      {options.map(({ name, count }, index) => (
        <button key={index} title={name} aria-pressed={isPicked(name)} onClick={() => pick(name)}>
          <span>{name}</span> {count !== undefined && <small>×{count}</small>}
        </button>
      ))}
      {isPairs && <span className="help">Click two for each pair.</span>}
    </div>
  );
}

// A node's fields ask together, and a recording should be read for them only once.
const underWay = new Map<string, Promise<MarkerSurvey>>();

function surveyOf(source: string, key: string): Promise<MarkerSurvey> {
  const survey = underWay.get(key) ?? ask('markers', { draft: draft(), source }).finally(() => underWay.delete(key));
  underWay.set(key, survey);
  return survey;
}

function useMarkers(id: string): { survey?: MarkerSurvey; error?: string } {
  const source = useGraph((state) => sourcesOf(state.nodes, id)[0]);
  const key = useGraph((state) => JSON.stringify([source, inputsOf(state), sourcesIn(state.nodes).map((node) => node.settings)]));
  const [found, setFound] = useState<{ key: string; survey?: MarkerSurvey; error?: string } | null>(null);
  useEffect(() => {
    if (source === undefined) return;
    const gone = new AbortController();
    const isWanted = () => !gone.signal.aborted;
    async function follow(name: string) {
      while (isWanted()) {
        const survey = await surveyOf(name, key);
        if (isWanted()) setFound({ key, survey });
        if (!survey.isLive) return;
        await pause(LIVE_MS);
      }
    }
    follow(source).catch((error: unknown) => {
      if (isWanted()) setFound({ key, error: messageOf(error) });
    });
    return () => gone.abort();
  }, [source, key]);
  if (source === undefined) return { error: 'Wire this node to a source to see its markers.' };
  return found?.key === key ? found : {};
}
