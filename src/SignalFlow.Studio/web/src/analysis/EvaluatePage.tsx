import { ExternalLink } from 'lucide-react';
import { Scores } from '../bci/Results';
import { FileSelect } from '../shell/FileSelect';
import { useFiles } from '../state/files';
import { typeOf, useGraph } from '../state/graph';
import { ask } from '../state/server';
import type { Breakdown, EvaluateRequest } from '../wire';
import { Bench } from './Bench';
import { inputsFor, useAnalysis, useDraftOnRecordings } from './state';

const SPLITS = {
  trial: 'folds of whole trials',
  consecutive: 'folds of consecutive trials',
  file: 'each file by the others',
  first: 'the first trials train',
};

const percent = (share: number) => `${(100 * share).toFixed(1)} %`;

export function EvaluatePage() {
  const { split, firstTrials, node, usesModel, writesReport, evaluation, recordings, drafted } = useAnalysis();
  const { nodes, types, model, opened } = useGraph();
  const models = useFiles((state) => state.listing.models);
  const learns = nodes.some((each) => typeOf(types, each)?.learns);
  const deciders = nodes.filter((each) => each.kind === 'decisions').map((each) => each.id);
  const last = deciders.findLast((id) => !nodes.some((other) => other.kind !== null && other.inputs.includes(id)));
  const scored = deciders.find((id) => id === node) ?? last ?? null;
  const scoresModel = learns && usesModel && model !== null;
  const isSplit = learns && !scoresModel;
  const chosenSplit = split === 'first' ? `first:${firstTrials}` : split;
  const request: EvaluateRequest = {
    draft: useDraftOnRecordings(),
    node: scored,
    split: isSplit ? chosenSplit : 'trial',
    usesModel: scoresModel,
  };

  async function evaluate(signal: AbortSignal) {
    const isOptimistic = drafted?.opened === opened && inputsFor(recordings).some((input) => drafted.inputs.includes(input));
    const result = await ask('evaluate', { ...request, writesReport }, signal);
    useAnalysis.setState({ evaluation: { request: JSON.stringify(request), result, isOptimistic } });
  }

  function pickModel(picked: string | null) {
    useAnalysis.setState({ usesModel: picked !== null });
    if (picked !== null) useGraph.setState({ model: picked });
  }

  const options = (
    <>
      {deciders.length > 1 && (
        <label className="row">
          <span>Score</span>
          <select aria-label="Score" value={scored ?? ''} onChange={(event) => useAnalysis.setState({ node: event.target.value })}>
            {deciders.map((id) => (
              <option key={id}>{id}</option>
            ))}
          </select>
        </label>
      )}
      {learns && (
        <FileSelect label="Model" empty="fitted in each fold" files={models} value={scoresModel ? model : null} onChange={pickModel} />
      )}
      {isSplit && (
        <label className="row">
          <span>Split</span>
          <select aria-label="Split" value={split} onChange={(event) => useAnalysis.setState({ split: event.target.value })}>
            {Object.entries(SPLITS).map(([value, name]) => (
              <option key={value} value={value}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
      {isSplit && split === 'first' && (
        <label className="row">
          <span>Trials</span>
          <input
            type="number"
            min={1}
            value={firstTrials || ''}
            onChange={(event) => useAnalysis.setState({ firstTrials: Number(event.target.value) })}
          />
        </label>
      )}
      <label className="row">
        <input type="checkbox" checked={writesReport} onChange={(event) => useAnalysis.setState({ writesReport: event.target.checked })} />
        Write a report to reports/
      </label>
    </>
  );
  const result = evaluation?.result;
  return (
    <Bench
      action="Evaluate"
      work={evaluate}
      options={options}
      hint="Scores the open graph on the recordings that you tick. Whatever learns is fitted inside each fold."
      isStale={evaluation !== null && evaluation.request !== JSON.stringify(request)}
    >
      {result && (
        <>
          {evaluation.isOptimistic && (
            <p className="callout warn">
              The graph was drafted from some of these recordings, so this score is too high. Tick others, or see the score on the Inspect
              page.
            </p>
          )}
          <Scores evaluation={result} />
          {result.report && (
            <a href={result.report.address} target="_blank">
              {result.report.path} <ExternalLink />
            </a>
          )}
          {result.breakdowns.map((breakdown) => (
            <ScoreTable key={breakdown.heading} breakdown={breakdown} chance={result.chance} />
          ))}
        </>
      )}
    </Bench>
  );
}

function ScoreTable({ breakdown: { heading, scores }, chance }: { breakdown: Breakdown; chance: number }) {
  return (
    <section className="breakdown">
      <h2>By {heading}</h2>
      <p className="help">The line is chance over all, {percent(chance)}.</p>
      <table aria-label={`By ${heading}`}>
        <tbody>
          {scores.map(({ name, correct, total }, index) => (
            <tr key={index}>
              <th>{name}</th>
              <td>
                {correct} of {total}
              </td>
              <td>{total === 0 ? '–' : percent(correct / total)}</td>
              <td className="meter">
                <i style={{ width: `${(100 * correct) / (total || 1)}%` }} />
                <hr style={{ left: `${100 * chance}%` }} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
