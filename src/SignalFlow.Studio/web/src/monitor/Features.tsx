import { useMemo } from 'react';
import { figure } from '../format';
import type { ItemView } from '../wire';
import { Bars } from './Bars';
import { Lines } from './Lines';
import { curvesOf, spectraOf } from './spectra';

const HERTZ = { xLabel: (hertz: number) => `${figure(hertz)} Hz` };

/** The last feature vector: over a frequency axis where it is a spectrum, and otherwise as bars. */
export function Features({ names, item }: { names: string[]; item: ItemView }) {
  const { length } = item.values;
  const spectra = useMemo(() => spectraOf(names.slice(0, length)), [names, length]);
  if (!spectra) return <Bars names={names} item={item} />;
  return (
    <Lines
      label="Features by frequency"
      names={spectra.channels}
      data={[spectra.hertz, ...curvesOf(spectra, item.values)]}
      axis={HERTZ}
      describe={(index) => HERTZ.xLabel(spectra.hertz[index] ?? 0)}
      note={length < names.length ? `The first ${length} of ${names.length} values` : undefined}
    />
  );
}
