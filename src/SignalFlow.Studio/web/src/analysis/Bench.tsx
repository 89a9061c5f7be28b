import { LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import { useWork } from '../shell/useWork';
import { Recordings } from './Recordings';

interface Props {
  action: string;
  work: (signal: AbortSignal) => Promise<void>;
  options: ReactNode;
  /** What is shown until there is a result. */
  hint: string;
  /** True where the result is not for what is set now. */
  isStale: boolean;
  children: ReactNode;
}

/** A page with recordings and options on the left, and what the work made of them on the right. */
export function Bench({ action, work, options, hint, isStale, children }: Props) {
  const { isBusy, error, toggle } = useWork(work);
  return (
    <main className="bench">
      <aside>
        <Recordings />
        <div className="options">{options}</div>
        <button className={isBusy ? undefined : 'primary'} onClick={toggle}>
          {isBusy && <LoaderCircle className="spin" />}
          {isBusy ? 'Cancel' : action}
        </button>
      </aside>
      <div className="findings" aria-busy={isBusy}>
        {error && (
          <p className="callout error" role="alert">
            {error}
          </p>
        )}
        {isStale && !isBusy && <p className="callout warn">Something has changed since this result. Press {action} to renew it.</p>}
        {children ?? <p className="empty">{isBusy ? 'Working…' : hint}</p>}
      </div>
    </main>
  );
}
