import { useRun } from '../state/run';
import { ask } from '../state/server';
import { Bench } from './Bench';
import { useAnalysis, useDraftOnRecordings } from './state';

export function InspectPage() {
  const inspection = useAnalysis((state) => state.inspection);
  const draft = useDraftOnRecordings();
  const markers = useRun((state) => state.options.markers);

  async function inspect(signal: AbortSignal) {
    useAnalysis.setState({ inspection: await ask('inspect', { draft, markers }, signal) });
  }

  return (
    <Bench action="Inspect" work={inspect} options={null} hint="Shows what is in recordings or a stream." isStale={false}>
      {inspection && <iframe title="Inspection" sandbox="" src={inspection.report} />}
    </Bench>
  );
}
