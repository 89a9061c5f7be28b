import { messageOf } from '../format';
import { draft, useGraph } from '../state/graph';
import { follow, useRun } from '../state/run';
import { ask, STOPPED, useServer } from '../state/server';
import type { ItemView } from '../wire';
import { eachFrame, firstRefusal, framesDropped, greyLevel, measureRefresh } from './frames';
import { markerFor, shuffled, targetOf, typed, type Board, type Target } from './targets';

const SETTLE_SECONDS = 1.5;
const FEEDBACK_SECONDS = 0.8;
const DECISION_PATIENCE_SECONDS = 3;
const UNCUED_GAZE_SECONDS = 30;

export type Mode = 'try' | 'calibrate' | 'use';

export interface Plan {
  mode: Mode;
  board: Board;
  rounds: number;
  cueSeconds: number;
  /** Null for a graph that decides without cues. */
  trialSeconds: number | null;
  isSimulated: boolean;
}

/** What the stage shows, apart from the flicker. */
export interface Scene {
  message: string;
  cue?: Target;
  chosen?: Target;
  text?: string;
  progress?: number;
  refresh?: number;
  dropped?: number;
}

export interface Outcome {
  mode: Mode;
  trials: number;
  text: string;
  refresh: number | null;
  frames: number;
  dropped: number;
  /** The trials in which a frame was dropped. */
  spoiled: number;
  recording: string | null;
  warnings: string[];
  error: string | null;
}

/** One sitting in front of the targets, from measuring the screen to saving the recording. */
export class Session {
  /** What the simulated subject is to look at next. */
  readonly wishes: Target[] = [];
  private readonly abort = new AbortController();
  private readonly outcome: Outcome;
  private unfollow?: () => void;
  private run: number | null = null;
  private clockOffset = 0;

  /** @param lights An element for each target, whose opacity is its grey level. */
  constructor(
    private readonly plan: Plan,
    private readonly lights: HTMLElement[],
    private readonly show: (scene: Scene) => void,
  ) {
    this.outcome = {
      mode: plan.mode,
      trials: 0,
      text: '',
      refresh: null,
      frames: 0,
      dropped: 0,
      spoiled: 0,
      recording: null,
      warnings: [],
      error: null,
    };
  }

  /** The flicker ends before this returns. */
  stop(error: string | null = null): void {
    if (this.abort.signal.aborted) return;
    this.outcome.error = error;
    this.abort.abort();
    this.rest();
    this.say({ message: 'Stopping…' });
  }

  async play(): Promise<Outcome> {
    const unsubscribe = [useRun.subscribe(() => this.watch()), useServer.subscribe(() => this.watch())];
    try {
      await this.checkScreen();
      if (this.plan.mode === 'try') {
        this.say({ message: 'Nothing is being recorded.' });
        await this.flicker(Infinity);
      } else {
        await this.connect(this.plan.mode);
        await (this.plan.mode === 'calibrate' ? this.calibrate() : this.select());
      }
      this.stop();
    } catch (error) {
      this.stop(messageOf(error));
    }
    for (const each of unsubscribe) each();
    this.unfollow?.();
    const isOurs = this.run !== null && (useRun.getState().status?.run ?? 0) <= this.run;
    const view = isOurs ? await ask('stop', null).catch(() => null) : null;
    return {
      ...this.outcome,
      recording: view?.recording ?? null,
      warnings: view?.warnings ?? [],
      error: this.outcome.error ?? view?.error ?? null,
    };
  }

  // Nobody should sit through flicker that is not being measured.
  private watch(): void {
    const status = useRun.getState().status;
    if (this.run === null || !status || status.run < this.run) return;
    if (useServer.getState().isStopped) this.stop(STOPPED);
    else if (status.run > this.run) this.stop('Another run was started, so the flicker was stopped.');
    else if (status.state === 'lost')
      this.stop('The stream stopped sending, so the flicker was stopped. Check the headset and its LSL app.');
    else if (status.state === 'failed' || status.state === 'ended') this.stop(status.error ?? 'The input has ended.');
  }

  // Measured here, because full screen may be on another monitor than the window was.
  private async checkScreen(): Promise<void> {
    this.say({ message: 'Measuring the screen…' });
    await this.wait(0.4);
    this.outcome.refresh = await measureRefresh(this.abort.signal);
    const refused = firstRefusal(this.plan.board.targets, this.outcome.refresh);
    if (refused) throw new Error(refused);
  }

  private async connect(purpose: 'calibrate' | 'use'): Promise<void> {
    this.say({ message: 'Connecting to the input…' });
    this.run = await ask('run', { draft: draft(), purpose });
    const status = () => (useRun.getState().status?.run === this.run ? useRun.getState().status : null);
    await eachFrame(this.abort.signal, () => (status()?.progress?.seconds ?? 0) < SETTLE_SECONDS);
    const decider = status()?.decider;
    if (decider != null) this.unfollow = follow({ node: decider });
    this.clockOffset = await measureClockOffset();
  }

  private async calibrate(): Promise<void> {
    const { board, rounds, cueSeconds, trialSeconds } = this.plan;
    const cues = Array.from({ length: rounds }, () => shuffled(board.targets)).flat();
    for (const [index, cue] of cues.entries()) {
      this.say({ message: `Trial ${index + 1} of ${cues.length}: look at the marked target`, cue, progress: index / cues.length });
      await this.wait(cueSeconds);
      const marker = markerFor(cue, useGraph.getState().nodes) ?? null;
      await this.flicker(trialSeconds ?? 0, (time) => this.mark(time, marker, cue));
      this.outcome.trials++;
    }
    // The last trial's samples may still be on their way.
    this.say({ message: 'Saving…', progress: 1 });
    await this.wait(1 + Math.max(0, useRun.getState().status?.progress?.lag ?? 0));
  }

  private async select(): Promise<never> {
    const { board, cueSeconds, trialSeconds, isSimulated } = this.plan;
    for (;;) {
      const gaze = isSimulated ? (this.wishes.shift() ?? shuffled(board.targets)[0]) : undefined;
      this.say({
        message: gaze ? 'The simulated subject looks at the marked target. Click to choose its next.' : 'Look at a target',
        cue: gaze,
      });
      await this.wait(cueSeconds);
      let onset = Infinity;
      const decision = () => decisionSince(onset);
      const hasChosen = () => decision()?.label != null;
      await this.flicker(trialSeconds ?? Infinity, (time) => this.mark((onset = time), null, gaze), hasChosen);
      const deadline = performance.now() + 1000 * DECISION_PATIENCE_SECONDS;
      // A decision without a label is final only if it covers the whole trial.
      const isFinal = () => hasChosen() || (decision()?.time ?? 0) > onset + (trialSeconds ?? 0) - 0.05;
      await eachFrame(this.abort.signal, (stamp) => !isFinal() && stamp < deadline);

      const chosen = targetOf(decision()?.label ?? null, board.targets);
      if (chosen) this.outcome.text = typed(this.outcome.text, chosen);
      this.outcome.trials++;
      this.say({ message: chosen ? `Selected ${chosen.label}` : 'Nothing was selected', chosen, cue: gaze });
      await this.wait(FEEDBACK_SECONDS);
    }
  }

  private mark(time: number, marker: string | null, target: Target | undefined): void {
    const seconds = this.plan.trialSeconds ?? UNCUED_GAZE_SECONDS;
    const gaze = target ? { frequency: target.frequency, phase: target.phase, seconds } : null;
    ask('cue', { time, marker, gaze }).catch((error: unknown) => this.stop(messageOf(error)));
  }

  // Each frame's level comes from its time stamp, not from a count of frames, so a dropped frame does not shift the phase.
  private async flicker(seconds: number, onOnset?: (time: number) => void, isDone?: () => boolean): Promise<void> {
    const { outcome, lights } = this;
    const [refresh, droppedBefore] = [outcome.refresh ?? NaN, outcome.dropped];
    let [first, before, reported] = [NaN, NaN, 0];
    await eachFrame(this.abort.signal, (stamp) => {
      if (Number.isNaN(first)) {
        first = before = stamp;
        // What is drawn now reaches the screen at the next refresh at the earliest.
        onOnset?.(stamp / 1000 + 1 / refresh + this.clockOffset);
      }
      const [elapsed, dropped] = [(stamp - first) / 1000, framesDropped(stamp - before, refresh)];
      if (dropped > 0 && outcome.dropped === droppedBefore) outcome.spoiled++;
      outcome.dropped += dropped;
      outcome.frames += 1 + dropped;
      before = stamp;
      this.plan.board.targets.forEach((target, index) =>
        lights[index]?.style.setProperty('opacity', greyLevel(target, elapsed).toFixed(4)),
      );
      if (this.plan.mode === 'try' && elapsed > reported + 1) {
        reported = elapsed;
        this.say({ message: 'Nothing is being recorded.' });
      }
      return elapsed < seconds && !isDone?.();
    });
    this.rest();
  }

  private rest(): void {
    for (const light of this.lights) light.style.removeProperty('opacity');
  }

  private wait(seconds: number): Promise<void> {
    const until = performance.now() + 1000 * seconds;
    return eachFrame(this.abort.signal, (stamp) => stamp < until);
  }

  private say(scene: Scene): void {
    const { refresh, dropped, text } = this.outcome;
    this.show({ ...scene, refresh: refresh ?? undefined, dropped, text: this.plan.mode === 'use' ? text : undefined });
  }
}

/** The first decision of the trial that names a class, or else its last. */
function decisionSince(onset: number): ItemView | undefined {
  const { feeds, status } = useRun.getState();
  const feed = feeds.get(status?.decider ?? '');
  const items = feed?.run === status?.run ? (feed?.items.filter((item) => item.start >= onset - 0.1) ?? []) : [];
  return items.find((item) => item.label !== null) ?? items.at(-1);
}

/** From the page's clock to the LSL clock, in seconds. The quickest of several exchanges leaves the least doubt. */
async function measureClockOffset(): Promise<number> {
  let best = { roundTrip: Infinity, offset: 0 };
  for (let exchange = 0; exchange < 12; exchange++) {
    const sent = performance.now();
    const time = await ask('clock', null);
    const received = performance.now();
    if (received - sent < best.roundTrip) best = { roundTrip: received - sent, offset: time - (sent + received) / 2000 };
  }
  return best.offset;
}
