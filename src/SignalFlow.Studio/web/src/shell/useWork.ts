import { useEffect, useRef, useState } from 'react';
import { messageOf } from '../format';

/** Work that takes a while and can be given up. It is given up too when its component goes. */
export function useWork(work: (signal: AbortSignal) => Promise<void>) {
  const [state, setState] = useState<{ isBusy?: boolean; error?: string }>({});
  const running = useRef<AbortController>(null);
  useEffect(() => () => running.current?.abort(), []);
  function begin() {
    const { signal } = (running.current = new AbortController());
    setState({ isBusy: true });
    work(signal).then(
      () => setState({}),
      (error: unknown) => setState(signal.aborted ? {} : { error: messageOf(error) }),
    );
  }
  return { ...state, toggle: state.isBusy ? () => running.current?.abort() : begin };
}
