import type { Feed } from '../state/run';
import type { ItemView } from '../wire';
import { Bars } from './Bars';

const MAX_LISTED = 60;

const verdict = ({ truth, label }: ItemView) => (truth === null ? undefined : truth === label ? 'right' : 'wrong');

export function Decisions({ feed, last }: { feed: Feed; last: ItemView }) {
  const items = feed.items.slice(-MAX_LISTED);
  const cued = items.filter((item) => item.truth !== null);
  return (
    <div className="decisions">
      <div className="latest">
        <h2>Latest decision</h2>
        <output aria-label="Latest decision">{last.label ?? 'none'}</output>
        {last.truth !== null && <span data-verdict={verdict(last)}>The cue was {last.truth}</span>}
      </div>
      <Bars names={feed.names} item={last} chosen={last.label} />
      <footer>
        <ol aria-label="Decisions, newest first">
          {items.toReversed().map((item, index) => (
            <li key={index} data-verdict={verdict(item)} title={item.truth === null ? undefined : `The cue was ${item.truth}`}>
              {item.label ?? '–'}
            </li>
          ))}
        </ol>
        {cued.length > 0 && (
          <span>
            {cued.filter((item) => verdict(item) === 'right').length} of the last {cued.length} match their cue
          </span>
        )}
      </footer>
    </div>
  );
}
